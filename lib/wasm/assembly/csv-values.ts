// Each exported function reads one field of every record that `splitRecords` found. It sets a byte of `valid` for
// each: 0 for a null, 1 for a value, and UNREAD for anything but a plain spelling, which is left to the caller.

const UNREAD: u8 = 2;
const ZERO: u32 = 0x30;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;

/** The address of a field's start and end, or 0 if it is null or its record is too short to have it. */
function boundOf(bounds: usize, firstBounds: usize, row: usize, field: usize): usize {
  const bound = <usize>load<u32>(firstBounds + 4 * row) + 2 * field;
  return bound < load<u32>(firstBounds + 4 * row, 4) && load<i32>(bounds + 4 * bound) >= 0 ? bounds + 4 * bound : 0;
}

/** Integers of `width` 4 or 8 bytes, or doubles if `width` is 0. Returns how many rows have no value yet. */
export function readNumbers(
  text: usize,
  bounds: usize,
  firstBounds: usize,
  count: usize,
  field: usize,
  width: usize,
  values: usize,
  valid: usize,
): i32 {
  let lacking = 0;
  for (let row: usize = 0; row < count; row++) {
    const bound = boundOf(bounds, firstBounds, row, field);
    const target = values + row * (width === 4 ? 4 : 8);
    let state: u8 = 0;
    store<u64>(target, 0);
    if (bound) {
      const start = text + load<u32>(bound);
      const end = text + load<u32>(bound, 4);
      state = (width === 0 ? readDouble(start, end, target) : readInteger(start, end, width, target)) ? 1 : UNREAD;
    }
    store<u8>(valid + row, state);
    lacking += <i32>(state !== 1);
  }
  return lacking;
}

function readInteger(start: usize, end: usize, width: usize, target: usize): bool {
  const first = start + <usize>(load<u8>(start) === MINUS);
  if (end === first || end - first > 18) return false;
  let value: i64 = 0;
  for (let at = first; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit > 9) return false;
    value = value * 10 + digit;
  }
  if (first !== start) value = -value;
  if (width === 4 && value !== <i64>(<i32>value)) return false;
  store<i64>(target, value);
  return true;
}

/** As `scanDouble` in text/scan-number.ts, where the arithmetic is explained. */
function readDouble(start: usize, end: usize, target: usize): bool {
  const first = start + <usize>(load<u8>(start) === MINUS);
  let digits: u64 = 0;
  let point: usize = 0;
  for (let at = first; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit <= 9 && digits < 100_000_000_000_000_000) digits = digits * 10 + digit;
    else if (load<u8>(at) === POINT && !point) point = at;
    else return false;
  }
  const places = point ? end - point - 1 : 0;
  if (end - first <= <usize>(point !== 0) || places > 22) return false;
  const divisor = powerOfTen(places);
  const high = <f64>(<i64>digits);
  let value = high / divisor;
  if (digits >> 53) {
    const low = <f64>(<i64>digits - <i64>high);
    const correction = (high - value * divisor - productError(value, divisor) + low) / divisor;
    if (value + correction * (1 + 1e-12) !== value + correction * (1 - 1e-12)) return false;
    value += correction;
  }
  store<f64>(target, first === start ? value : -value);
  return true;
}

/** By its bits, as the kernels have no memory of their own for a table. */
function powerOfTen(exponent: usize): f64 {
  const low = select<f64>(10, 1, exponent & 1) * select<f64>(100, 1, exponent & 2) * select<f64>(1e4, 1, exponent & 4);
  return low * select<f64>(1e8, 1, exponent & 8) * select<f64>(1e16, 1, exponent & 16);
}

function productError(a: f64, b: f64): f64 {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function upperHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/** Copies strings 16 bytes at a time, as `gatherBytes` does. Returns how many are null. */
export function readTexts(
  text: usize,
  bounds: usize,
  firstBounds: usize,
  count: usize,
  field: usize,
  offsets: usize,
  data: usize,
  valid: usize,
): i32 {
  let nulls = 0;
  let total: u32 = 0;
  store<u32>(offsets, 0);
  for (let row: usize = 0; row < count; row++) {
    const bound = boundOf(bounds, firstBounds, row, field);
    if (bound) {
      const start = load<u32>(bound);
      const length = load<u32>(bound, 4) - start;
      for (let i: u32 = 0; i < length; i += 16) v128.store(data + total + i, v128.load(text + start + i));
      total += length;
    } else nulls++;
    store<u8>(valid + row, <u8>(bound !== 0));
    store<u32>(offsets + 4 * row, total, 4);
  }
  return nulls;
}
