import { checkOffset } from "../../../columnar/allocator.js";
import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { encodedIfFew } from "../../../columnar/hashing/distinct.js";
import { inTask } from "../../../columnar/task-memory.js";
import { parseColumn, type Spans } from "../../../columnar/text/parse-column.js";
import { decodeUtf8, isValidUtf8 } from "../../../columnar/utf8.js";
import { bytesVector, type Vector } from "../../../columnar/vector.js";
import type { SqlType } from "../../../types/sql-type.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { converterFor } from "./converters.js";
import type { CsvOptions } from "./options.js";

interface ColumnContext {
  readonly options: CsvOptions;
  readonly timeZone: string;
  /** Whether the whole text is valid UTF-8. */
  readonly isUtf8: boolean;
  /** Called for each record whose field does not parse as the column's type. Its value becomes null. */
  readonly reject: (record: number) => void;
}

/** Converts one field of every record to a vector. */
export function readColumn(spans: Spans, type: SqlType, context: ColumnContext): Vector {
  const { options, timeZone, isUtf8, reject } = context;
  if (type.kind === "string" || type.kind === "binary")
    return (isUtf8 && copiedTexts(spans, type)) || repairedTexts(spans, type);
  const { format, parse } = converterFor(type, options, timeZone);
  return parseColumn(spans, type, format, (row) => {
    const value = parse(decodeUtf8(spans.text, spans.starts[row], spans.ends[row]));
    if (value === undefined) reject(row);
    return value ?? null;
  });
}

function copiedTexts({ text, starts, ends, states }: Spans, type: SqlType): Vector | null {
  const size = totalLength(starts, ends, states);
  const [offsets, data] = [inTask(Int32Array, states.length + 1), inTask(Uint8Array, checkOffset(size))];
  const nulls = runKernel("copySpans", text, starts, ends, states.length, states, filled(offsets), filled(data));
  return nulls === null ? null : encodedIfFew(bytesVector(type, offsets, data, nulls > 0 ? states : null));
}

function totalLength(starts: Int32Array, ends: Int32Array, states: Uint8Array): number {
  let total = 0;
  for (let row = 0; row < states.length; row++) if (states[row]) total += ends[row] - starts[row];
  return total;
}

function repairedTexts({ text, starts, ends, states }: Spans, type: SqlType): Vector {
  const builder = new BytesBuilder(states.length);
  for (let row = 0; row < states.length; row++) {
    if (states[row]) appendRepaired(builder, text, starts[row], ends[row]);
    builder.endRow();
  }
  return builder.finish(type, states.includes(0) ? states : null);
}

/** Bytes that are not UTF-8 become U+FFFD. */
export function appendRepaired(builder: BytesBuilder, bytes: Uint8Array, start: number, end: number): void {
  if (isValidUtf8(bytes, start, end)) builder.appendBytes(bytes, start, end);
  else builder.appendText(decodeUtf8(bytes, start, end));
}
