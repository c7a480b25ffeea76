import { decimalOf, MAX_DECIMAL_PRECISION, type DecimalSqlType, type SqlType } from "./sql-type.js";

/** The number `unscaled` × 10^-`scale`. */
export interface ScaledNumber {
  readonly unscaled: bigint;
  readonly scale: number;
}

/** Spark's `MINIMUM_ADJUSTED_SCALE`: the scale that a result keeps, however many integer digits it needs. */
const LEAST_ADJUSTED_SCALE = 6;

const smallPowers: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  if (exponent > 4 * MAX_DECIMAL_PRECISION) return 10n ** BigInt(exponent);
  return (smallPowers[exponent] ??= 10n ** BigInt(exponent));
}

/** Divides, rounding halves away from zero. */
export function divideHalfUp(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  if (2n * magnitude(dividend % divisor) < magnitude(divisor)) return quotient;
  return dividend < 0n === divisor < 0n ? quotient + 1n : quotient - 1n;
}

/** The same number at another scale, rounding halves away from zero. */
export function rescale(unscaled: bigint, from: number, to: number): bigint {
  if (from === to || unscaled === 0n) return unscaled;
  return to > from ? unscaled * powerOfTen(to - from) : divideHalfUp(unscaled, powerOfTen(from - to));
}

export function fitsPrecision(unscaled: bigint, precision: number): boolean {
  return magnitude(unscaled) < powerOfTen(precision);
}

/** Rounds a number to a type's scale, and returns its unscaled value, or `undefined` on overflow. */
export function fitDecimal(number: ScaledNumber, { precision, scale }: DecimalSqlType): bigint | undefined {
  // The exponent may be huge, so check the magnitude before computing a power of ten.
  const wholeDigits = digitCount(number.unscaled) - number.scale;
  if (number.unscaled === 0n || wholeDigits < -scale) return 0n;
  if (wholeDigits > precision - scale) return undefined;
  const unscaled = rescale(number.unscaled, number.scale, scale);
  return fitsPrecision(unscaled, precision) ? unscaled : undefined;
}

export function digitCount(unscaled: bigint): number {
  return magnitude(unscaled).toString().length;
}

/** Reads `-1.50` or `2E+3`, with no space around it. An exponent can make the scale negative, or huge. */
export function parseDecimal(text: string): ScaledNumber | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const scale = fraction.length - Number(exponent);
  if (Math.abs(scale) >= 2 ** 31) return undefined;
  return { unscaled: BigInt(sign + whole + fraction), scale };
}

/** Every digit of the number, with no exponent. */
export function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return rescale(unscaled, scale, 0).toString();
  const digits = String(magnitude(unscaled)).padStart(scale + 1, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The number as Java's `BigDecimal` prints it: with an exponent once it is under a millionth. */
export function scientificDecimalText(unscaled: bigint, scale: number): string {
  const fractionDigits = digitCount(unscaled) - 1;
  const exponent = fractionDigits - scale;
  return exponent >= -6 ? decimalText(unscaled, scale) : `${decimalText(unscaled, fractionDigits)}E${exponent}`;
}

/** The decimal type that Spark casts a numeric type to, as in `DecimalType.forType`. */
export function decimalTypeOf(type: SqlType): DecimalSqlType {
  switch (type.kind) {
    case "tinyint":
      return decimalOf(3, 0);
    case "smallint":
      return decimalOf(5, 0);
    case "int":
      return decimalOf(10, 0);
    case "bigint":
      return decimalOf(20, 0);
    case "float":
      return decimalOf(14, 7);
    case "double":
      return decimalOf(30, 15);
    case "decimal":
      return type;
    default:
      throw new TypeError(`${type.kind} is not numeric`);
  }
}

/** Whether every value of `narrow` is exactly a value of `wide`. */
export function decimalHolds(wide: DecimalSqlType, narrow: DecimalSqlType): boolean {
  return wide.scale >= narrow.scale && wide.precision - wide.scale >= narrow.precision - narrow.scale;
}

/** Spark's `adjustPrecisionScale`: beyond 38 digits, the scale shrinks, down to six, to keep the integer digits. */
export function boundedDecimal(precision: number, scale: number): DecimalSqlType {
  const excess = precision - MAX_DECIMAL_PRECISION;
  if (excess <= 0) return decimalOf(precision, scale);
  return decimalOf(MAX_DECIMAL_PRECISION, Math.max(scale - excess, Math.min(scale, LEAST_ADJUSTED_SCALE)));
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}
