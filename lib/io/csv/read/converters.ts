import { elementsPerRow, wordsOf, type FixedArray } from "../../../columnar/vector.js";
import { parseInterval } from "../../../text/datetime/interval.js";
import { fixedOffset, localToInstant } from "../../../text/datetime/time-zone.js";
import { parseBoolean, parseInteger, parseUnscaled } from "../../../text/java-parsers.js";
import { parseDouble, parseFloat32 } from "../../../text/number-text.js";
import { scanDate, scanLocalTime } from "../../../text/scan-datetime.js";
import { scanDouble, scanInteger, scanUnscaled } from "../../../text/scan-number.js";
import { typeName, type DecimalSqlType, type SqlType } from "../../../types/sql-type.js";
import type { CsvOptions } from "./options.js";
import { parseFloating, spellingsOf } from "./spellings.js";

/** Parses a field in its common form into a row, without making a string. Returns `false` for any other form. */
type Scan = (bytes: Uint8Array, start: number, end: number, row: number) => boolean;

export const NO_SCAN: Scan = () => false;

/** Converts fields to a fixed-width type. `parse` defines the result, and `scan` is a fast path that must agree. */
export interface Converter {
  readonly scan: Scan;
  readonly parse: (text: string) => number | bigint | undefined;
}

export function converterFor(type: SqlType, values: FixedArray, options: CsvOptions, timeZone: string): Converter {
  const { plainNumber, plainDecimal, date, timestamp, localTime } = spellingsOf(options);
  const hasOtherPoint = options.symbols !== null && options.symbols.decimal !== ".";
  // `nanValue`, `positiveInf` or `negativeInf` may be set to an ordinary number, such as -999.
  const isRenamed = /\d/.test(options.nanValue + options.positiveInfinity + options.negativeInfinity);
  switch (type.kind) {
    case "boolean":
      return { scan: booleanScan(values as Uint8Array), parse: (text) => asNumber(parseBoolean(text)) };
    case "tinyint":
    case "smallint":
    case "int": {
      const bits = 8 * values.BYTES_PER_ELEMENT;
      return {
        scan: integerScan(values as Int32Array),
        parse: (text) => asNumber(parseInteger(plainNumber(text), bits)),
      };
    }
    case "bigint":
      return { scan: longScan(values, scanInteger), parse: (text) => parseInteger(plainNumber(text), 64) };
    case "float":
      return {
        scan: unless(isRenamed, floatScan(values as Float32Array)),
        parse: (text) => parseFloating(text, options, parseFloat32),
      };
    case "double":
      return {
        scan: unless(isRenamed || (hasOtherPoint && options.infersLocalNumbers), doubleScan(values as Float64Array)),
        parse: (text) => parseFloating(plainNumber(text), options, parseDouble),
      };
    case "decimal":
      return {
        scan: unless(hasOtherPoint, decimalScan(type, values)),
        parse: (text) => parseUnscaled(plainDecimal(text), type),
      };
    case "date":
      return { scan: unless(options.dateFormat !== null, dateScan(values as Int32Array)), parse: date };
    case "timestamp":
      return {
        scan: unless(options.timestampFormat !== null, timestampScan(values as BigInt64Array, timeZone)),
        parse: (text) => timestamp(text, timeZone),
      };
    case "timestamp_ntz":
      return { scan: unless(options.localTimeFormat !== null, longScan(values, scanLocalTime)), parse: localTime };
    case "year_month_interval":
    case "day_time_interval":
      return {
        scan: NO_SCAN,
        parse(text) {
          const interval = parseInterval(text, type);
          return typeof interval === "string" ? undefined : interval;
        },
      };
    case "void":
    case "string":
    case "binary":
    case "array":
    case "map":
    case "struct":
      throw new TypeError(`${typeName(type)} is not a fixed-width type of CSV`);
  }
}

function asNumber(value: bigint | boolean | undefined): number | undefined {
  return value === undefined ? undefined : Number(value);
}

function booleanScan(values: Uint8Array): Scan {
  return (bytes, start, end, row) => {
    const word = end - start === 4 ? "true" : "false";
    values[row] = word === "true" ? 1 : 0;
    let at = start;
    // Setting this bit lower-cases an ASCII letter.
    while (at < end && (bytes[at] | 0x20) === word.charCodeAt(at - start)) at++;
    return at === end && end - start === word.length;
  };
}

function integerScan(values: Int32Array): Scan {
  return (bytes, start, end, row) => {
    const value = scanInteger(bytes, start, end);
    values[row] = value;
    // NaN, or a value too large for the array, reads back differently.
    return values[row] === value;
  };
}

function dateScan(values: Int32Array): Scan {
  return (bytes, start, end, row) => !Number.isNaN((values[row] = scanDate(bytes, start, end)));
}

/** Stores a safe integer as two 32-bit words, which avoids allocating a `bigint`. */
function longScan(values: FixedArray, read: (bytes: Uint8Array, start: number, end: number) => number): Scan {
  const words = wordsOf(values);
  return (bytes, start, end, row) => {
    const value = read(bytes, start, end);
    words[2 * row] = value;
    words[2 * row + 1] = Math.floor(value / 2 ** 32);
    return !Number.isNaN(value);
  };
}

function decimalScan(type: DecimalSqlType, values: FixedArray): Scan {
  if (elementsPerRow(type) === 2) return NO_SCAN;
  const limit = Number(`1e${type.precision}`);
  return longScan(values, (bytes, start, end) => {
    const unscaled = scanUnscaled(bytes, start, end, type.scale);
    return Math.abs(unscaled) < limit ? unscaled : NaN;
  });
}

function floatScan(values: Float32Array): Scan {
  const double = new Float64Array(1);
  return (bytes, start, end, row) => {
    if (!scanDouble(bytes, start, end, double, 0)) return false;
    // Rounding twice is safe unless the double lies halfway between two floats.
    values[row] = double[0] * (1 - Number.EPSILON);
    return values[row] === Math.fround(double[0] * (1 + Number.EPSILON));
  };
}

function doubleScan(values: Float64Array): Scan {
  return (bytes, start, end, row) => scanDouble(bytes, start, end, values, row);
}

/** Turns a fast path off when an option changes the meaning of the common form. */
function unless(isRespelled: boolean, scan: Scan): Scan {
  return isRespelled ? NO_SCAN : scan;
}

function timestampScan(values: BigInt64Array, timeZone: string): Scan {
  if (fixedOffset(timeZone) === 0) return longScan(values, scanLocalTime);
  return (bytes, start, end, row) => {
    const local = scanLocalTime(bytes, start, end);
    if (Number.isNaN(local)) return false;
    values[row] = localToInstant(BigInt(local), timeZone);
    return true;
  };
}
