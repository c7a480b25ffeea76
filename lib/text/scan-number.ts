// Fast paths that parse numbers in their common form straight from bytes. Each returns `false` or NaN for any other
// text, valid or not, and the caller then falls back to a full parser.

export const ZERO = 0x30;
export const MINUS = 0x2d;
export const POINT = 0x2e;
/** A double holds any integer of this many digits exactly. */
export const EXACT_DIGITS = 15;
/** Up to 10^22, the last power of ten that is exactly a double. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** The value of a run of digits, or -1 if it has anything else. */
export function scanDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

export function scanInteger(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end <= first || end - first > EXACT_DIGITS) return NaN;
  const value = scanDigits(bytes, first, end);
  if (value < 0) return NaN;
  return first === start ? value : 0 - value;
}

/** The unscaled value of a decimal that needs no rounding. */
export function scanUnscaled(bytes: Uint8Array, start: number, end: number, scale: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let point = first;
  while (point < end && bytes[point] !== POINT) point++;
  const places = Math.max(end - point - 1, 0);
  if (point === first || places > scale || point - first + scale > EXACT_DIGITS) return NaN;
  const whole = scanDigits(bytes, first, point);
  const fraction = scanDigits(bytes, point + 1, end);
  if (whole < 0 || fraction < 0) return NaN;
  const value = whole * POWERS_OF_TEN[scale] + fraction * POWERS_OF_TEN[scale - places];
  return first === start ? value : 0 - value;
}

/** Parses digits with an optional sign and point into `target[row]`. Returning the double would allocate. */
export function scanDouble(bytes: Uint8Array, start: number, end: number, target: Float64Array, row: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let point = -1;
  // The digits are gathered in two parts, each of them exact.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || point >= 0) return false;
      point = at;
    } else if (head < 1e14) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  const places = point < 0 ? 0 : end - point - 1;
  if (end - first <= (point < 0 ? 0 : 1) || places >= POWERS_OF_TEN.length || tailDigits > 4) return false;
  // Dividing one exact double by another rounds correctly.
  const value = tailDigits === 0 ? head / POWERS_OF_TEN[places] : longQuotient(head, tail, tailDigits, places);
  target[row] = first === start ? value : -value;
  return !Number.isNaN(value);
}

/**
 * Divides a number of 16 to 19 digits, held exactly as the sum of two doubles, by a power of ten. The remainder
 * corrects a first quotient. Returns NaN if the result is too close to a rounding boundary to be sure.
 */
function longQuotient(head: number, tail: number, tailDigits: number, places: number): number {
  const shift = POWERS_OF_TEN[tailDigits];
  const divisor = POWERS_OF_TEN[places];
  const high = head * shift;
  const low = productError(head, shift) + tail;
  const quotient = high / divisor;
  const correction = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
  const value = quotient + correction * (1 + 1e-12);
  return value === quotient + correction * (1 - 1e-12) ? value : NaN;
}

/** The exact rounding error of `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The leading 26 bits of a double. */
function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}
