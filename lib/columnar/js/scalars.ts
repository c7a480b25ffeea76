import { digitCount, fitsPrecision, parseDecimal, powerOfTen } from "../../types/decimal.js";
import { typeName, type DecimalSqlType, type SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import { describeValue, tagOf } from "./describe.js";
import { Misfit } from "./misfit.js";
import { microsOfDate, MILLISECONDS_PER_DAY } from "./dates.js";

/** Turns a user's value into the engine's, or throws a `Misfit`. */
export type Converter = (value: unknown) => Value;

export function misfit(value: unknown, type: SqlType, expected: string): never {
  const problem = `${describeValue(value)} does not fit ${typeName(type).toUpperCase()}, which takes ${expected}`;
  throw new Misfit("INVALID_EXTERNAL_TYPE", problem);
}

export function integerConverter(type: SqlType, bits: number): Converter {
  const most = 2 ** (bits - 1) - 1;
  return (value) => {
    const number = typeof value === "bigint" ? Number(value) : value;
    if (typeof number === "number" && Number.isInteger(number) && number <= most && number >= -most - 1)
      return number | 0;
    return misfit(value, type, `an integer from ${-most - 1} to ${most}`);
  };
}

export function toBigint(value: unknown, type: SqlType): bigint {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  return misfit(value, type, "a 64-bit bigint or a safe integer");
}

export function toDouble(value: unknown, type: SqlType): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  return misfit(value, type, "a number");
}

export function toFloat(value: unknown, type: SqlType): number {
  const double = toDouble(value, type);
  const float = Math.fround(double);
  return Number.isFinite(float) === Number.isFinite(double) ? float : misfit(value, type, "a number within ±3.4e38");
}

/** UTF-8 cannot hold half of a surrogate pair. */
export function toText(value: unknown, type: SqlType): string {
  if (typeof value !== "string") return misfit(value, type, "a string");
  return /\p{Surrogate}/u.test(value) ? misfit(value, type, "Unicode text with no lone surrogate") : value;
}

export function toDecimal(value: unknown, type: DecimalSqlType): bigint {
  const isNumeral = typeof value === "string" || typeof value === "number" || typeof value === "bigint";
  const parsed = isNumeral ? parseDecimal(String(value)) : undefined;
  const unscaled = parsed && scaledExactly(parsed.unscaled, type.scale - parsed.scale, type.precision);
  if (unscaled !== undefined && fitsPrecision(unscaled, type.precision)) return unscaled;
  return misfit(value, type, `at most ${type.precision - type.scale} digits before the point and ${type.scale} after`);
}

/** Moves the point, unless that drops a digit. The bounds keep an absurd exponent from costing any time. */
function scaledExactly(unscaled: bigint, places: number, precision: number): bigint | undefined {
  if (places === 0 || unscaled === 0n) return unscaled;
  if (places > 0) return places > precision ? undefined : unscaled * powerOfTen(places);
  if (-places > digitCount(unscaled)) return undefined;
  const divisor = powerOfTen(-places);
  return unscaled % divisor === 0n ? unscaled / divisor : undefined;
}

export function toDays(value: unknown, type: SqlType): number {
  const time = timeOf(value);
  return time % MILLISECONDS_PER_DAY === 0
    ? time / MILLISECONDS_PER_DAY
    : misfit(value, type, "a Date at midnight UTC");
}

export function toMicroseconds(value: unknown, type: SqlType): bigint {
  return Number.isNaN(timeOf(value)) ? misfit(value, type, "a valid Date") : microsOfDate(value as Date);
}

function timeOf(value: unknown): number {
  return value instanceof Date || tagOf(value) === "Date" ? (value as Date).getTime() : NaN;
}
