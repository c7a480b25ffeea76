import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { decodeUtf8, isValidUtf8 } from "../../../columnar/utf8.js";
import { arrayTypeOf, elementsPerRow, fixedVector, type FixedArray, type Vector } from "../../../columnar/vector.js";
import type { SqlType } from "../../../types/sql-type.js";
import { converterFor, NO_SCAN, type Converter } from "./converters.js";
import { readNumbers, readTexts, UNREAD } from "./in-wasm.js";
import type { CsvOptions } from "./options.js";
import { boundOf, fieldText, NULL_FIELD, type Records } from "./records.js";

interface ColumnContext {
  readonly records: Records;
  readonly options: CsvOptions;
  readonly timeZone: string;
  /** Called for each record whose field does not parse as the column's type. Its value becomes null. */
  readonly reject: (record: number) => void;
}

/** Converts one field of every record to a vector. */
export function readColumn(field: number, type: SqlType, context: ColumnContext): Vector {
  const { records, options, timeZone, reject } = context;
  const { workspace } = records;
  if (type.kind === "string" || type.kind === "binary") {
    return workspace ? readTexts(workspace, records, field, type) : textColumn(records, field, type);
  }
  const values = new (arrayTypeOf(type))(records.count * elementsPerRow(type));
  const converter = converterFor(type, values, options, timeZone);
  if (!workspace || !["int", "bigint", "double"].includes(type.kind) || converter.scan === NO_SCAN) {
    return fixedVector(type, values, convertFields(records, field, converter, values, reject));
  }
  const valid = readNumbers(workspace, records, field, values);
  for (let row = valid?.indexOf(UNREAD) ?? -1; valid && row >= 0; row = valid.indexOf(UNREAD, row)) {
    const value = converter.parse(fieldText(records, row, field)!);
    valid[row] = value === undefined ? 0 : 1;
    if (value === undefined) reject(row);
    else values[row] = value;
  }
  return fixedVector(type, values, valid?.includes(0) ? valid : null);
}

/** Fills `values`, and returns their validity. */
function convertFields(
  records: Records,
  field: number,
  { scan, parse }: Converter,
  values: FixedArray,
  reject: ColumnContext["reject"],
): Uint8Array | null {
  const { bytes, bounds, count } = records;
  let valid: Uint8Array | null = null;
  for (let row = 0; row < count; row++) {
    const bound = boundOf(records, row, field);
    if (bound !== NULL_FIELD) {
      if (scan(bytes, bounds[bound], bounds[bound + 1], row)) continue;
      const value = parse(decodeUtf8(bytes, bounds[bound], bounds[bound + 1]));
      if (value !== undefined) {
        if (values.length === count) values[row] = value;
        else (values as BigInt64Array).set([value as bigint, (value as bigint) >> 64n], 2 * row);
        continue;
      }
      reject(row);
    }
    (valid ??= allValid(count))[row] = 0;
  }
  return valid;
}

function textColumn(records: Records, field: number, type: SqlType): Vector {
  const { bytes, bounds, count } = records;
  const builder = new BytesBuilder(count, totalLength(records, field));
  let valid: Uint8Array | null = null;
  for (let row = 0; row < count; row++) {
    const bound = boundOf(records, row, field);
    if (bound === NULL_FIELD) (valid ??= allValid(count))[row] = 0;
    else appendRepaired(builder, bytes, bounds[bound], bounds[bound + 1]);
    builder.endRow();
  }
  return builder.finish(type, valid);
}

/** Bytes that are not UTF-8 become U+FFFD. */
export function appendRepaired(builder: BytesBuilder, bytes: Uint8Array, start: number, end: number): void {
  if (isValidUtf8(bytes, start, end)) builder.appendBytes(bytes, start, end);
  else builder.appendText(decodeUtf8(bytes, start, end));
}

function totalLength(records: Records, field: number): number {
  const { bounds, count } = records;
  let total = 0;
  for (let row = 0; row < count; row++) {
    const bound = boundOf(records, row, field);
    if (bound !== NULL_FIELD) total += bounds[bound + 1] - bounds[bound];
  }
  return total;
}

function allValid(length: number): Uint8Array {
  return new Uint8Array(length).fill(1);
}
