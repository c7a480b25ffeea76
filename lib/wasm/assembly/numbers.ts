// Arithmetic that parsing and printing share.

// prettier-ignore
const POWERS = memory.data<u64>([
  1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
  100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
  10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
]);
// prettier-ignore
const EXACT_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** Up to 10^19. */
export function powerOfTen(exponent: u32): u64 {
  return load<u64>(POWERS + 8 * exponent);
}

/** Up to 10^22, the last that is exactly a double. */
export function doublePowerOfTen(exponent: u32): f64 {
  return load<f64>(EXACT_POWERS + 8 * exponent);
}

/** Zero has one digit. 1233 / 4096 is about the logarithm of two. */
export function digitCount(value: u64): u32 {
  const estimate = ((64 - <u32>clz(value | 1)) * 1233) >> 12;
  return estimate + <u32>((value | 1) >= powerOfTen(estimate));
}

/** The high half of an unsigned 128-bit product. */
export function multiplyHigh(a: u64, b: u64): u64 {
  const low = (a & 0xffffffff) * (b & 0xffffffff);
  const middle = (a >> 32) * (b & 0xffffffff) + (low >> 32);
  const other = (a & 0xffffffff) * (b >> 32) + (middle & 0xffffffff);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

export const MICROS_PER_DAY: i64 = 86_400_000_000;
/** From 1 March of the year 0 to 1970. Years that start in March have their leap day last. */
export const EPOCH_DAY = 719_468;

/** The fields of one date and time, as 32-bit numbers in the order of `YEAR` to `FRACTION`. */
export const FIELDS = memory.data(32, 16);
