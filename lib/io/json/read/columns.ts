import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { vectorFromValues } from "../../../columnar/values.js";
import {
  arrayTypeOf,
  elementsPerRow,
  fixedVector,
  wordsOf,
  type FixedArray,
  type Vector,
} from "../../../columnar/vector.js";
import { fixedOffset } from "../../../text/datetime/time-zone.js";
import { scanDate, scanLocalTime } from "../../../text/scan-datetime.js";
import { scanDouble, scanInteger, scanUnscaled } from "../../../text/scan-number.js";
import type { SqlType } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import { JsonConverter } from "../converter.js";
import { TOKEN, type JsonDocument } from "../document.js";
import type { JsonOptions } from "../options.js";

/** Marks a null or missing value. Token 0 is always a record, so it cannot be a field's value. */
export const ABSENT = 0;

const LETTER_Z = 0x5a;

/** A fast path that parses a value in its common form into a row. Returns `false` for any other form. */
type Scan = (token: number, row: number) => boolean;

/** Converts one token per row, and marks in `malformed` each row whose value does not fit the type. */
export function readColumn(
  document: JsonDocument,
  tokens: Int32Array,
  type: SqlType,
  options: JsonOptions,
  malformed: Uint8Array,
): Vector {
  if (type.kind === "string") return stringColumn(document, tokens, type);
  const converter = new JsonConverter(type, options);
  const convert = (row: number): Value => {
    const value = tokens[row] === ABSENT ? null : converter.convert(document, tokens[row]);
    if (value === undefined || (value !== null && converter.isPartial)) malformed[row] = 1;
    return value ?? null;
  };
  if (["binary", "array", "map", "struct"].includes(type.kind) || elementsPerRow(type) === 2) {
    const converted = Array.from(tokens, (_, row) => convert(row));
    return vectorFromValues(type, converted);
  }
  const values = new (arrayTypeOf(type))(tokens.length);
  const scan = scanFor(document, type, values, options);
  let valid: Uint8Array | null = null;
  for (let row = 0; row < tokens.length; row++) {
    if (tokens[row] !== ABSENT && scan(tokens[row], row)) continue;
    const value = convert(row);
    if (value === null) (valid ??= new Uint8Array(tokens.length).fill(1))[row] = 0;
    else values[row] = value as number;
  }
  return fixedVector(type, values, valid);
}

/** Any JSON value can be read as a STRING, which keeps its source text. */
function stringColumn(document: JsonDocument, tokens: Int32Array, type: SqlType): Vector {
  const builder = new BytesBuilder(tokens.length);
  let valid: Uint8Array | null = null;
  for (let row = 0; row < tokens.length; row++) {
    const token = tokens[row];
    if (token === ABSENT) (valid ??= new Uint8Array(tokens.length).fill(1))[row] = 0;
    else if (document.kind(token) === TOKEN.escapedString) builder.appendText(document.text(token));
    else builder.appendBytes(document.bytes, document.start(token), document.end(token));
    builder.endRow();
  }
  return builder.finish(type, valid);
}

function scanFor(document: JsonDocument, type: SqlType, values: FixedArray, options: JsonOptions): Scan {
  const { bytes } = document;
  const integerAt = (token: number) =>
    document.kind(token) === TOKEN.integer ? scanInteger(bytes, document.start(token), document.end(token)) : NaN;
  const isNumber = (token: number) => document.kind(token) === TOKEN.integer || document.kind(token) === TOKEN.fraction;
  switch (type.kind) {
    case "int":
      return numberScan(values, integerAt);
    case "bigint":
      return longScan(values, integerAt);
    case "double":
      return (token, row) =>
        isNumber(token) && scanDouble(bytes, document.start(token), document.end(token), values as Float64Array, row);
    case "decimal":
      return longScan(values, (token) => {
        const unscaled = isNumber(token)
          ? scanUnscaled(bytes, document.start(token), document.end(token), type.scale)
          : NaN;
        return Math.abs(unscaled) < 10 ** type.precision ? unscaled : NaN;
      });
    case "date":
      if (options.dateFormat !== undefined) break;
      return numberScan(values, (token) => scanDate(bytes, document.start(token), document.end(token)));
    case "timestamp":
      if (options.timestampFormat !== undefined) break;
      return longScan(values, instantScan(document, fixedOffset(options.timeZone) === 0));
  }
  return () => false;
}

function instantScan(document: JsonDocument, isUtc: boolean): (token: number) => number {
  const { bytes } = document;
  return (token) => {
    const end = document.end(token);
    if (bytes[end - 1] === LETTER_Z) return scanLocalTime(bytes, document.start(token), end - 1);
    return isUtc ? scanLocalTime(bytes, document.start(token), end) : NaN;
  };
}

function numberScan(values: FixedArray, read: (token: number) => number): Scan {
  return (token, row) => {
    const value = read(token);
    values[row] = value;
    // NaN, or a value too large for the array, reads back differently.
    return values[row] === value;
  };
}

function longScan(values: FixedArray, read: (token: number) => number): Scan {
  const words = wordsOf(values);
  return (token, row) => {
    const value = read(token);
    words[2 * row] = value;
    words[2 * row + 1] = Math.floor(value / 2 ** 32);
    return !Number.isNaN(value);
  };
}
