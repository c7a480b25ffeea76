import { firstInvalidUtf8 } from "../../../columnar/utf8.js";
import { bytesVector, type FixedArray, type Vector } from "../../../columnar/vector.js";
import type { SqlType } from "../../../types/sql-type.js";
import { Workspace } from "../../../wasm/workspace.js";
import { LINE_FEED, NONE, type Dialect } from "./dialect.js";
import type { Records } from "./records.js";

/** A third validity value: the fast path did not recognise the field, so the full parser must read it. */
export const UNREAD = 2;

/** Below this, starting WebAssembly costs more than it saves. */
const LEAST_LENGTH = 16 * 2 ** 10;
/** The worst-case memory per byte of text: 8 for field bounds, 6 for its record, 5 in a column, and the byte itself. */
const ROOM_PER_BYTE = 20;

/** Tokenizes in WebAssembly and calls `use`. Returns `null` instead for a short text or an uncommon dialect. */
export function withRecordsInWasm<Result>(
  text: Uint8Array,
  dialect: Dialect,
  use: (records: Records) => Result,
): { result: Result } | null {
  if (text.length < LEAST_LENGTH || !isCommon(dialect) || firstInvalidUtf8(text) >= 0) return null;
  return Workspace.use(ROOM_PER_BYTE * text.length, (workspace) => {
    const records = splitRecords(workspace, text, dialect);
    return records && { result: use(records) };
  });
}

function isCommon({ isPlain, lineSeparator, quote, escape, comment, options }: Dialect): boolean {
  const hasOwnValues = options.nullValue !== "" || options.emptyValue !== "" || options.maxCharacters < Infinity;
  return isPlain && lineSeparator === null && quote !== NONE && escape !== NONE && comment === NONE && !hasOwnValues;
}

function splitRecords(workspace: Workspace, text: Uint8Array, dialect: Dialect): Records | null {
  const { length } = text;
  const bytes = new Uint8Array(workspace.buffer, workspace.reserve(length + 1), length + 1);
  bytes.set(text);
  bytes[length] = LINE_FEED;
  const ints = (count: number) => workspace.ints(workspace.reserve(4 * count), count);
  const [bounds, firstBounds, spans] = [ints(2 * length + 2), ints((length >> 1) + 2), ints(length + 2)];
  const count = workspace.kernels.splitRecords(
    bytes.byteOffset,
    length,
    dialect.separator[0],
    dialect.quote,
    dialect.escape,
    dialect.options.maxColumns,
    bounds.byteOffset,
    firstBounds.byteOffset,
    spans.byteOffset,
  );
  return count < 0 ? null : { bytes, count, bounds, firstBounds, spans, workspace };
}

/** Fills an array of INT, BIGINT or DOUBLE, and returns its validity, which may contain `UNREAD`. */
export function readNumbers(workspace: Workspace, records: Records, field: number, values: FixedArray) {
  const { count } = records;
  const width = values instanceof Float64Array ? 0 : values.BYTES_PER_ELEMENT;
  return workspace.borrow(() => {
    const [target, valid] = [workspace.reserve(values.byteLength), workspace.reserve(count)];
    const lacking = workspace.kernels.readNumbers(...addressesOf(records), field, width, target, valid);
    workspace.read(target, values);
    return lacking > 0 ? workspace.read(valid, new Uint8Array(count)) : null;
  });
}

export function readTexts(workspace: Workspace, records: Records, field: number, type: SqlType): Vector {
  const { count, bytes } = records;
  return workspace.borrow(() => {
    const [ends, valid, data] = [4 * count + 4, count, bytes.length].map((size) => workspace.reserve(size));
    const nulls = workspace.kernels.readTexts(...addressesOf(records), field, ends, data, valid);
    const offsets = workspace.read(ends, new Int32Array(count + 1));
    const validity = nulls > 0 ? workspace.read(valid, new Uint8Array(count)) : null;
    return bytesVector(type, offsets, workspace.read(data, new Uint8Array(offsets[count])), validity);
  });
}

function addressesOf({ bytes, bounds, firstBounds, count }: Records) {
  return [bytes.byteOffset, bounds.byteOffset, firstBounds.byteOffset, count] as const;
}
