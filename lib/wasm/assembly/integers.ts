// Arithmetic on integers and unscaled decimals that are 8 or 16 bytes wide.
import { ABS, ADD, DIVIDE, MULTIPLY, NEGATE, POSITIVE_REMAINDER, QUOTIENT, SUBTRACT } from "../operation-codes";
import { multiplyHigh, powerOfTen } from "./numbers";

/** The most digits by which an i64 can be scaled. */
const MOST_DIGITS: u32 = 18;

function highOf(at: usize, width: usize): i64 {
  return width === 16 ? load<i64>(at, 8) : load<i64>(at) >> 63;
}

function signedHigh(x: i64, y: i64): i64 {
  const areShort = (<u64>((x + 0x80000000) | (y + 0x80000000))) >> 32 === 0;
  return areShort ? (x * y) >> 63 : <i64>multiplyHigh(x, y) - ((x >> 63) & y) - ((y >> 63) & x);
}

function divideHalfUp(x: i64, y: i64): i64 {
  const rest = <u64>abs(x % y);
  return x / y + (rest >= <u64>abs(y) - rest ? ((x ^ y) >> 63) | 1 : 0);
}

/**
 * Scales each operand up by its digits, applies the operation, and rounds off `excess` digits. Sums are of 128 bits, and
 * factors and divisions of 64. A row that needs more, divides by zero or reaches the 128-bit magnitude at `bound` is
 * listed in `hardRows` instead. Returns how many those are.
 */
export function calculateLongs(
  operation: u32,
  count: u32,
  lefts: usize,
  leftWidth: usize,
  leftDigits: u32,
  rights: usize,
  rightWidth: usize,
  rightDigits: u32,
  excess: u32,
  bound: usize,
  results: usize,
  width: usize,
  hardRows: usize,
): u32 {
  const boundLow = load<u64>(bound);
  const boundHigh = load<u64>(bound, 8);
  const isScalable = max(max(leftDigits, rightDigits), excess) <= MOST_DIGITS;
  let hardCount: u32 = 0;
  let row: u32 = 0;
  if (isScalable && excess === 0 && (operation === ADD || operation === SUBTRACT || operation === MULTIPLY)) {
    const limit = boundHigh ? <u64>i64.MAX_VALUE : min<u64>(boundLow - 1, i64.MAX_VALUE);
    const leftFactor = <i64>powerOfTen(leftDigits);
    const rightFactor = operation === SUBTRACT ? -(<i64>powerOfTen(rightDigits)) : <i64>powerOfTen(rightDigits);
    row =
      operation === MULTIPLY
        ? inline.always(calculateShort(true, count, lefts, leftWidth, 1, rights, rightWidth, 1, limit, results, width))
        : inline.always(
            calculateShort(
              false,
              count,
              lefts,
              leftWidth,
              leftFactor,
              rights,
              rightWidth,
              rightFactor,
              limit,
              results,
              width,
            ),
          );
    lefts += row * leftWidth;
    rights += row * rightWidth;
    results += row * width;
  }
  for (; row < count; row++, lefts += leftWidth, rights += rightWidth, results += width) {
    let x = load<i64>(lefts);
    let y = load<i64>(rights);
    let xHigh = inline.always(highOf(lefts, leftWidth));
    let yHigh = inline.always(highOf(rights, rightWidth));
    let isEasy = isScalable;
    if (leftDigits && isEasy) {
      isEasy = xHigh === x >> 63;
      xHigh = signedHigh(x, powerOfTen(leftDigits));
      x *= powerOfTen(leftDigits);
    }
    if (rightDigits && isEasy) {
      isEasy = yHigh === y >> 63;
      yHigh = signedHigh(y, powerOfTen(rightDigits));
      y *= powerOfTen(rightDigits);
    }

    let low = x;
    let high = xHigh;
    if (operation === ADD) {
      low = x + y;
      high = xHigh + yHigh + <i64>(<u64>low < <u64>x);
    } else if (operation === SUBTRACT) {
      low = x - y;
      high = xHigh - yHigh - <i64>(<u64>x < <u64>y);
    } else if (operation === NEGATE || operation === ABS) {
      if (operation === NEGATE || xHigh < 0) {
        low = -x;
        high = -xHigh - <i64>(x !== 0);
      }
    } else if (xHigh !== x >> 63 || yHigh !== y >> 63) {
      isEasy = false;
    } else if (operation === MULTIPLY) {
      low = x * y;
      high = inline.always(signedHigh(x, y));
    } else if (y === 0 || x === i64.MIN_VALUE) {
      isEasy = false;
    } else {
      if (operation === DIVIDE) low = divideHalfUp(x, y);
      else if (operation === QUOTIENT) low = x / y;
      else low = x % y;
      if (operation === POSITIVE_REMAINDER && low < 0) {
        isEasy = isEasy && y > 0;
        low += y;
      }
      high = low >> 63;
    }
    if (excess && isEasy) {
      isEasy = high === low >> 63;
      low = divideHalfUp(low, powerOfTen(excess));
      high = low >> 63;
    }

    // For a negative result this is one less than its magnitude.
    const sign = high >> 63;
    const sizeLow = <u64>(low ^ sign);
    const sizeHigh = <u64>(high ^ sign);
    if (isEasy && (sizeHigh < boundHigh || (sizeHigh === boundHigh && sizeLow < boundLow - 1))) {
      store<i64>(results, low);
      if (width === 16) store<i64>(results, high, 8);
    } else {
      store<u32>(hardRows + 4 * hardCount++, row);
    }
  }
  return hardCount;
}

/**
 * The products, or the sums of multiples, of the leading rows that need only 64 bits and give at most `limit` in
 * magnitude. Returns how many those are.
 */
function calculateShort(
  multiplies: bool,
  count: u32,
  lefts: usize,
  leftWidth: usize,
  leftFactor: i64,
  rights: usize,
  rightWidth: usize,
  rightFactor: i64,
  limit: u64,
  results: usize,
  width: usize,
): u32 {
  const leastZeros = 67 - clz(max(leftFactor, abs(rightFactor)));
  let row: u32 = 0;
  for (; row < count; row++, lefts += leftWidth, rights += rightWidth, results += width) {
    const x = load<i64>(lefts);
    const y = load<i64>(rights);
    if (leftWidth === 16 && load<i64>(lefts, 8) !== x >> 63) break;
    if (rightWidth === 16 && load<i64>(rights, 8) !== y >> 63) break;
    const xZeros = clz(x ^ (x >> 63));
    const yZeros = clz(y ^ (y >> 63));
    if (multiplies ? xZeros + yZeros < 66 : min(xZeros, yZeros) < leastZeros) break;
    const result = multiplies ? x * y : x * leftFactor + y * rightFactor;
    if (<u64>result + limit > 2 * limit) break;
    store<i64>(results, result);
    // For a narrow result, the next row overwrites this.
    store<i64>(results, result >> 63, 8);
  }
  return row;
}

/** Sets each flag to bit 0, 1 or 2 of `outcomes`, as the left is less than, equal to or greater than the right. */
export function compareLongs(
  outcomes: u32,
  lefts: usize,
  rights: usize,
  width: usize,
  count: usize,
  flags: usize,
): void {
  for (const end = flags + count; flags < end; flags++, lefts += width, rights += width) {
    let x = load<i64>(lefts + width - 8);
    let y = load<i64>(rights + width - 8);
    if (width === 16 && x === y) {
      // The low halves are unsigned.
      x = load<i64>(lefts) ^ i64.MIN_VALUE;
      y = load<i64>(rights) ^ i64.MIN_VALUE;
    }
    store<u8>(flags, (outcomes >> (<u32>(x >= y) + <u32>(x > y))) & 1);
  }
}

/** The same for 32-bit integers. */
export function compareInts(outcomes: u32, lefts: usize, rights: usize, count: usize, flags: usize): void {
  const ifLess = i32x4.splat(outcomes & 1);
  const ifEqual = i32x4.splat((outcomes >> 1) & 1);
  const ifGreater = i32x4.splat(outcomes >> 2);
  for (const end = flags + count; flags < end; flags += 4, lefts += 16, rights += 16) {
    const x = v128.load(lefts);
    const y = v128.load(rights);
    const four = v128.bitselect(ifLess, v128.bitselect(ifGreater, ifEqual, i32x4.gt_s(x, y)), i32x4.lt_s(x, y));
    const shorts = i16x8.narrow_i32x4_u(four, four);
    v128.store32_lane(flags, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}

/**
 * Casts between integers or unscaled decimals of 4, 8 or 16 bytes, adding `digits` zeros. Returns false at a value that
 * comes to `bound` or more in magnitude, which is at most 2^62.
 */
export function castIntegers(
  from: usize,
  fromWidth: usize,
  count: usize,
  digits: u32,
  bound: f64,
  to: usize,
  toWidth: usize,
): bool {
  const factor = <i64>powerOfTen(digits);
  const largest = (<i64>bound - 1) / factor;
  for (const end = to + count * toWidth; to < end; from += fromWidth, to += toWidth) {
    const value = fromWidth === 4 ? <i64>load<i32>(from) : load<i64>(from);
    if (<u64>(value + largest) > <u64>(2 * largest) || (fromWidth === 16 && load<i64>(from, 8) !== value >> 63))
      return false;
    // What a narrower result does not need of these, the next ones overwrite.
    store<i64>(to, value * factor);
    store<i64>(to, value >> 63, 8);
  }
  return true;
}

/** Converts whole doubles to integers of 8 or 16 bytes. */
export function longsFromDoubles(from: usize, count: usize, to: usize, width: usize): void {
  for (const end = from + 8 * count; from < end; from += 8, to += width) {
    const value = <i64>load<f64>(from);
    store<i64>(to, value);
    store<i64>(to, value >> 63, 8);
  }
}
