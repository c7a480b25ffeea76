// Each `put` function writes at an address and returns where it ended, or 0 for a value that is not in the common form.
import {
  BOOLEAN_TEXT,
  DATE_TEXT,
  DAY,
  DECIMAL_TEXT,
  DONE,
  FLOATING_TEXT,
  FRACTION,
  HOUR,
  LEFT,
  LITERAL,
  MINUTE,
  MONTH,
  OFFSET,
  SECOND,
  YEAR,
} from "../text-codes";
import { copyOver, intAt, setInt } from "./bytes";
import { digitCount, doublePowerOfTen, EPOCH_DAY, FIELDS, MICROS_PER_DAY, multiplyHigh, powerOfTen } from "./numbers";

/**
 * Prints each row whose state is DONE, and sets the state of those that it cannot. An instant's offset is its element
 * of `zoneOffsets`, if there are any. Returns how many rows it has left.
 */
export function printValues(
  family: i32,
  values: usize,
  width: usize,
  count: usize,
  states: usize,
  scale: u32,
  template: usize,
  templateLength: usize,
  offsetSeconds: i32,
  zoneOffsets: usize,
  offsets: usize,
  data: usize,
): i32 {
  let left = 0;
  let to = data;
  setInt(offsets, 0, 0);
  for (let row: usize = 0; row < count; row++, values += width) {
    if (load<u8>(states + row) === DONE) {
      let end: usize;
      if (family === BOOLEAN_TEXT) end = putBoolean(to, load<u8>(values));
      else if (family <= DECIMAL_TEXT) end = putExact(to, values, width, scale);
      else if (family === FLOATING_TEXT) end = putFloating(to, values, width);
      else {
        const offset = zoneOffsets ? load<i32>(zoneOffsets + 4 * row) : offsetSeconds;
        const local =
          family === DATE_TEXT ? midnightOf(load<i32>(values)) : load<i64>(values) + <i64>offset * 1_000_000;
        end = putTime(to, local, offset, template, template + templateLength);
      }
      if (end) to = end;
      else {
        store<u8>(states + row, <u8>LEFT);
        left++;
      }
    }
    setInt(offsets, row + 1, to - data);
  }
  return left;
}

function putBoolean(to: usize, value: u8): usize {
  store<u64>(to, value ? 0x65757274 : 0x65736c6166);
  return to + (value ? 4 : 5);
}

function putExact(to: usize, at: usize, width: usize, scale: u32): usize {
  const unused = <i64>(64 - 8 * min<usize>(width, 8));
  const value = (load<i64>(at) << unused) >> unused;
  if (width === 16 && load<i64>(at, 8) !== value >> 63) return putWide(to, value, load<i64>(at, 8), scale);
  // Some ways of printing give a decimal under a millionth an exponent.
  if (scale > 6 && scale > digitCount(abs(value)) + 5) return 0;
  store<u8>(to, 0x2d);
  return putScaled(to + <usize>(value < 0), abs(value), scale);
}

/** Room for 45 digits, and for a copy to overshoot. */
const WIDE_DIGITS = memory.data(64);

/** A number of 128 bits gives up nine digits at a time, by long division in 32-bit parts. */
function putWide(to: usize, low: u64, high: u64, scale: u32): usize {
  store<u8>(to, 0x2d);
  if (<i64>high < 0) {
    to++;
    high = ~high + <u64>(low === 0);
    low = 0 - low;
  }
  for (let at = WIDE_DIGITS + 36; at >= WIDE_DIGITS; at -= 9) {
    const middle = ((high % 1_000_000_000) << 32) | (low >> 32);
    const last = ((middle % 1_000_000_000) << 32) | (low & 0xffffffff);
    putDigits(at, last % 1_000_000_000, 9);
    high /= 1_000_000_000;
    low = ((middle / 1_000_000_000) << 32) | (last / 1_000_000_000);
  }
  const point = WIDE_DIGITS + 45 - scale;
  let first = WIDE_DIGITS;
  while (load<u8>(first) === 0x30) first++;
  if (first > point + 5) return 0;
  first = min(first, point - 1);
  copyOver(to, first, point - first);
  to += point - first;
  if (scale === 0) return to;
  store<u8>(to, 0x2e);
  copyOver(to + 1, point, scale);
  return to + 1 + scale;
}

function putScaled(to: usize, size: u64, scale: u32): usize {
  const whole = max<u32>(digitCount(size), scale + 1) - scale;
  if (scale === 0) {
    putDigits(to, size, whole);
    return to + whole;
  }
  putDigits(to, putDigits(to + whole + 1, size, scale), whole);
  store<u8>(to + whole, 0x2e);
  return to + whole + 1 + scale;
}

function putPair(to: usize, pair: u32): void {
  store<u16>(to, <u16>(0x3030 + (pair << 8) - 2559 * ((pair * 103) >> 10)));
}

/** Writes the last `count` digits, two at a time, and returns the number before them. */
function putDigits(to: usize, value: u64, count: u32): u64 {
  for (; count >= 2; count -= 2) {
    const rest = value >> 32 ? value / 100 : (value * 0x51eb851f) >> 37;
    inline.always(putPair(to + count - 2, <u32>(value - 100 * rest)));
    value = rest;
  }
  if (count === 0) return value;
  const rest = value / 10;
  store<u8>(to, <u8>(0x30 + value - 10 * rest));
  return rest;
}

/** Only in the range where Java prints the shortest digits that read back the same, with no exponent. */
function putFloating(to: usize, at: usize, width: usize): usize {
  const value = width === 4 ? <f64>load<f32>(at) : load<f64>(at);
  const size = abs(value);
  if (!(size >= 1e-3 && size < 1e7) && reinterpret<u64>(value) !== 0) return 0;
  store<u8>(to, 0x2d);
  to += <usize>(value < 0);
  if (width === 4) {
    let places: u32 = 0;
    while (<f32>(nearest(size * doublePowerOfTen(places)) / doublePowerOfTen(places)) !== <f32>size) places++;
    return putTrimmed(to, <i64>nearest(size * doublePowerOfTen(places)) * 10, places + 1);
  }
  // At most one decimal of up to 15 digits reads as a given double, so one that does is the shortest.
  const whole = size < 1 ? 0 : digitCount(<i64>size);
  const scaled = nearest(size * doublePowerOfTen(15 - whole));
  if (scaled / doublePowerOfTen(15 - whole) === size) return putTrimmed(to, <i64>scaled, 15 - whole);
  return putShortest(to, size, 18 - whole + <u32>(size < 0.1) + <u32>(size < 0.01));
}

/** Drops the trailing zeros of the fraction, but for the first. */
function putTrimmed(to: usize, size: u64, scale: u32): usize {
  for (; scale > 4 && size % 10_000 === 0; scale -= 4) size /= 10_000;
  for (; scale > 1 && size % 10 === 0; scale--) size /= 10;
  return putScaled(to, size, scale);
}

/**
 * As Ryu does: scales the double and the midpoints to its neighbours to 18 digits, exactly, and drops digits while some
 * number still lies between the midpoints.
 */
function putShortest(to: usize, size: f64, scale: u32): usize {
  const bits = reinterpret<u64>(size);
  const quarters = ((bits & 0xfffffffffffff) | (1 << 52)) << 2;
  const fives = 5 * (powerOfTen(scale - 1) >> (scale - 1));
  const shift = 1077 - (bits >> 52) - scale;
  // Below a power of two, doubles are twice as dense.
  let low = shiftedProduct(quarters - (quarters === 1 << 54 ? 1 : 2), fives, shift);
  let high = shiftedProduct(quarters + 2, fives, shift);
  let unit: u64 = 1;
  for (; high / 10 > low / 10; unit *= 10, scale--) {
    low /= 10;
    high /= 10;
  }
  const exact = shiftedProduct(quarters, fives, shift);
  if (2 * (exact % unit) === unit && ctz(quarters) >= shift) return 0;
  return putScaled(to, min(max((exact + unit / 2) / unit, low + 1), high), scale);
}

function shiftedProduct(a: u64, b: u64, shift: u64): u64 {
  return (multiplyHigh(a, b) << (64 - shift)) | ((a * b) >> shift);
}

/** A day that no timestamp reaches becomes one that `putTime` refuses. */
function midnightOf(days: i32): i64 {
  return <i64>min(max(days, -1_000_000), 3_000_000) * MICROS_PER_DAY;
}

/** Only the years 1 to 9999. */
function putTime(to: usize, local: i64, offset: i32, template: usize, templateEnd: usize): usize {
  if (local < -719_162 * MICROS_PER_DAY || local >= 2_932_897 * MICROS_PER_DAY) return 0;
  splitTime(local + EPOCH_DAY * MICROS_PER_DAY);
  for (; template < templateEnd; template += 2) {
    const field = <i32>load<u8>(template);
    let count = <u32>load<u8>(template, 1);
    if (field === LITERAL) store<u8>(to++, <u8>count);
    else if (field < FRACTION) {
      const value = intAt(FIELDS, field);
      if (count === 4) inline.always(putPair(to, value / 100));
      inline.always(putPair(to + count - 2, value % 100));
      to += count;
    } else if (field === OFFSET) to = putOffset(to, offset);
    else {
      let nanos = intAt(FIELDS, FRACTION) * 1000;
      if (field !== FRACTION) {
        if (nanos === 0) continue;
        store<u8>(to++, 0x2e);
        for (count = 9; nanos % 10 === 0; count--) nanos /= 10;
      } else nanos /= <u32>powerOfTen(9 - count);
      putDigits(to, nanos, count);
      to += count;
    }
    if (to === 0) return 0;
  }
  return to;
}

function putOffset(to: usize, offset: i32): usize {
  store<u8>(to, offset === 0 ? 0x5a : offset < 0 ? 0x2d : 0x2b);
  if (offset % 60 !== 0) return 0;
  if (offset === 0) return to + 1;
  putDigits(to + 1, abs(offset) / 3600, 2);
  store<u8>(to + 3, 0x3a);
  putDigits(to + 4, (abs(offset) / 60) % 60, 2);
  return to + 6;
}

/** Fills `FIELDS` from the microseconds since 1 March of the year 0. */
function splitTime(micros: u64): void {
  const seconds = micros / 1_000_000;
  const days = <u32>(seconds / 86_400);
  const secondOfDay = <u32>seconds - days * 86_400;
  const centuries = (4 * days + 3) / 146_097;
  const dayOfCentury = (4 * days + 3 - centuries * 146_097) | 3;
  const dayOfYear = (dayOfCentury % 1461) / 4;
  const monthsSinceMarch = (5 * dayOfYear + 2) / 153;
  setInt(FIELDS, YEAR, 100 * centuries + dayOfCentury / 1461 + <u32>(monthsSinceMarch >= 10));
  setInt(FIELDS, MONTH, monthsSinceMarch >= 10 ? monthsSinceMarch - 9 : monthsSinceMarch + 3);
  setInt(FIELDS, DAY, dayOfYear - (153 * monthsSinceMarch + 2) / 5 + 1);
  setInt(FIELDS, HOUR, secondOfDay / 3600);
  setInt(FIELDS, MINUTE, (secondOfDay / 60) % 60);
  setInt(FIELDS, SECOND, secondOfDay % 60);
  setInt(FIELDS, FRACTION, <u32>(micros - seconds * 1_000_000));
}
