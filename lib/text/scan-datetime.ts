import { daysFromFields, isValidDate, SECONDS_PER_DAY } from "./datetime/calendar.js";
import { POINT, scanDigits } from "./scan-number.js";

const DASH = 0x2d;
const COLON = 0x3a;
const SPACE = 0x20;
const LETTER_T = 0x54;

/** The days since 1970-01-01 of exactly `yyyy-MM-dd`, or NaN. */
export function scanDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== 10 || bytes[start + 4] !== DASH || bytes[start + 7] !== DASH) return NaN;
  const year = scanDigits(bytes, start, start + 4);
  const month = scanDigits(bytes, start + 5, start + 7);
  const day = scanDigits(bytes, start + 8, end);
  return year >= 0 && isValidDate(year, month, day) ? daysFromFields(year, month, day) : NaN;
}

/** The microseconds since 1970 of exactly `yyyy-MM-dd HH:mm:ss[.SSSSSS]`, if a double holds them exactly, or NaN. */
export function scanLocalTime(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 19 || (bytes[start + 10] !== SPACE && bytes[start + 10] !== LETTER_T)) return NaN;
  const seconds = scanDate(bytes, start, start + 10) * SECONDS_PER_DAY + scanSecondOfDay(bytes, start + 11);
  const micros = seconds * 1e6 + scanFraction(bytes, start + 19, end);
  return Number.isSafeInteger(micros) ? micros : NaN;
}

function scanSecondOfDay(bytes: Uint8Array, start: number): number {
  if (bytes[start + 2] !== COLON || bytes[start + 5] !== COLON) return NaN;
  const hour = scanDigits(bytes, start, start + 2);
  const minute = scanDigits(bytes, start + 3, start + 5);
  const second = scanDigits(bytes, start + 6, start + 8);
  if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) return NaN;
  return 3600 * hour + 60 * minute + second;
}

function scanFraction(bytes: Uint8Array, point: number, end: number): number {
  if (point === end) return 0;
  const places = end - point - 1;
  const digits = bytes[point] === POINT && places <= 6 ? scanDigits(bytes, point + 1, end) : -1;
  return digits < 0 ? NaN : digits * 10 ** (6 - places);
}
