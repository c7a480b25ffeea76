import { elementsPerRow, wordsOf, type FixedArray, type Vector } from "../../../columnar/vector.js";
import { fieldsFromDays } from "../../../text/datetime/calendar.js";
import { fixedOffset } from "../../../text/datetime/time-zone.js";
import type { ByteSink } from "./byte-sink.js";
import type { TimeFormats } from "./time-formats.js";

/** A fast path that prints a value without making a string. An unusual value prints nothing and gives `false`. */
export type Shortcut = (row: number) => boolean;

/** Every character that a shortcut may print. */
export const SHORTCUT_CHARACTERS = "0123456789-.:TZtruefals";

const [MINUS, POINT, COLON, LETTER_T, LETTER_Z] = [0x2d, 0x2e, 0x3a, 0x54, 0x5a];
/** 0001-01-01 and 9999-12-31. */
const [FIRST_DAY, LAST_DAY] = [-719_162, 2_932_896];
const MICROS_PER_DAY = 86_400e6;
/** At a larger scale, a small decimal is printed with an exponent. */
const MOST_PLACES = 6;

const none: Shortcut = () => false;

export function shortcutFor(vector: Vector, formats: TimeFormats, sink: ByteSink): Shortcut {
  if (vector.layout !== "fixed") return none;
  const { type, values } = vector;
  switch (type.kind) {
    case "boolean":
      return (row) => (sink.text(values[row] ? "true" : "false"), true);
    case "tinyint":
    case "smallint":
    case "int":
      return (row) => (sink.integer(values[row] as number), true);
    case "bigint":
      return decimalShortcut(values, 0, sink);
    case "decimal":
      return elementsPerRow(type) === 1 && type.scale <= MOST_PLACES ? decimalShortcut(values, type.scale, sink) : none;
    case "double":
      return doubleShortcut(values as Float64Array, sink);
    case "date":
      return formats.dateFormat === undefined ? (row) => printDate(values[row] as number, sink) : none;
    case "timestamp": {
      const isUsual = formats.timestampFormat === undefined && fixedOffset(formats.timeZone) === 0;
      return isUsual ? timeShortcut(values, true, sink) : none;
    }
    case "timestamp_ntz":
      return formats.timestampNtzFormat === undefined ? timeShortcut(values, false, sink) : none;
    default:
      return none;
  }
}

/** A 64-bit integer as a double, which is exact up to `Number.MAX_SAFE_INTEGER`. */
function longAt(words: Int32Array, row: number): number {
  return words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
}

function decimalShortcut(values: FixedArray, scale: number, sink: ByteSink): Shortcut {
  const words = wordsOf(values);
  const unit = 10 ** scale;
  return (row) => {
    const unscaled = longAt(words, row);
    const size = Math.abs(unscaled);
    if (size > Number.MAX_SAFE_INTEGER) return false;
    if (unscaled < 0) sink.byte(MINUS);
    const whole = Math.floor(size / unit);
    sink.integer(whole);
    if (scale > 0) printPart(POINT, size - whole * unit, scale, sink);
    return true;
  };
}

/** At most one decimal of up to 15 digits parses to a given double, so one that round-trips is the shortest form. */
function doubleShortcut(values: Float64Array, sink: ByteSink): Shortcut {
  return (row) => {
    const size = Math.abs(values[row]);
    const millionths = Math.round(size * 1e6);
    if (!(size >= 1e-3 && size < 1e7) || millionths / 1e6 !== size) return false;
    if (values[row] < 0) sink.byte(MINUS);
    const whole = Math.floor(size);
    let fraction = (millionths - whole * 1e6) | 0;
    let places = 6;
    for (; places > 1 && fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
    sink.integer(whole);
    printPart(POINT, fraction, places, sink);
    return true;
  };
}

function printDate(days: number, sink: ByteSink): boolean {
  if (days < FIRST_DAY || days > LAST_DAY) return false;
  const { year, month, day } = fieldsFromDays(days);
  sink.digits(year, 4);
  printPart(MINUS, month, 2, sink);
  printPart(MINUS, day, 2, sink);
  return true;
}

function timeShortcut(values: FixedArray, hasZone: boolean, sink: ByteSink): Shortcut {
  const words = wordsOf(values);
  return (row) => {
    const micros = longAt(words, row);
    if (Math.abs(micros) > 2 ** 52) return false;
    const days = Math.floor(micros / MICROS_PER_DAY);
    const milliseconds = ((micros - days * MICROS_PER_DAY) / 1000) | 0;
    printDate(days, sink);
    printPart(LETTER_T, milliseconds / 3_600_000, 2, sink);
    printPart(COLON, ((milliseconds / 60_000) | 0) % 60, 2, sink);
    printPart(COLON, ((milliseconds / 1000) | 0) % 60, 2, sink);
    printPart(POINT, milliseconds % 1000, 3, sink);
    if (hasZone) sink.byte(LETTER_Z);
    return true;
  };
}

function printPart(mark: number, value: number, digits: number, sink: ByteSink): void {
  sink.byte(mark);
  sink.digits(value, digits);
}
