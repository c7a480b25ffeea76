import type { FixedVector, Vector } from "../../columnar/vector.js";
import { MICROS_PER_DAY } from "../../text/datetime/calendar.js";
import { fixedOffset, offsetOfLocal, offsetRule } from "../../text/datetime/time-zone.js";
import { isExact } from "../../types/cast-rules.js";
import { isDatetime, isFloating, isIntegral, isNumeric, scaleOf } from "../../types/sql-type.js";
import type { Cast } from "./conversion.js";
import { allBetween, readDoubles, vectorOfDoubles } from "./doubles.js";
import { bitsOf } from "./to-integer.js";

/** Converts source values to target values in place. Returns false if some row needs the general path. */
type InPlaceCast = (doubles: Float64Array) => boolean;

/** Integers below this are exact as doubles, and so is the sum of two. */
const EXACT = 2 ** 52;
/** The largest power of ten that is exact as a double. */
const LARGEST_EXACT_POWER = 22;
const DAY = Number(MICROS_PER_DAY);

/**
 * The fast path for numeric and datetime casts. Nearly all real values are exact as doubles and fit the target type, so
 * ANSI, legacy and try modes agree. The kernel returns `undefined` for a vector that holds any other value.
 */
export function castThroughDoubles(cast: Cast): ((vector: Vector) => Vector | undefined) | undefined {
  const convert = isDatetime(cast.from) ? datetimeCast(cast) : numberCast(cast);
  if (!convert) return undefined;
  let scratch = new Float64Array(0);
  return (vector) => {
    if (scratch.length < vector.length) scratch = new Float64Array(vector.length);
    const doubles = scratch.subarray(0, vector.length);
    readDoubles(vector as FixedVector, doubles);
    return convert(doubles) ? vectorOfDoubles(cast.to, doubles, vector.valid) : undefined;
  };
}

function numberCast({ from, to }: Cast): InPlaceCast | undefined {
  if (!isNumeric(from) && from.kind !== "boolean") return undefined;
  if (Math.max(scaleOf(from), scaleOf(to)) > LARGEST_EXACT_POWER) return undefined;
  const divisor = exactPowerOfTen(scaleOf(from));
  if (isIntegral(to)) {
    const bound = Math.min(2 ** (bitsOf(to) - 1), EXACT);
    return (doubles) => (divisor === 1 || divide(doubles, divisor)) && allBetween(doubles, -bound - 1, bound);
  }
  if (to.kind === "double") return from.kind === "decimal" ? (doubles) => divide(doubles, divisor) : () => true;
  if (to.kind === "float" && from.kind !== "decimal") return isExact(from) ? areExact : () => true;
  if (to.kind !== "decimal" || isFloating(from)) return undefined;
  const bound = Math.min(exactPowerOfTen(to.precision), EXACT);
  return (doubles) => rescale(doubles, to.scale - scaleOf(from)) && allBetween(doubles, -bound, bound);
}

function datetimeCast({ from, to, timeZone }: Cast): InPlaceCast | undefined {
  if (!isDatetime(to)) return undefined;
  const offset = from.kind === "timestamp" || to.kind === "timestamp" ? fixedOffset(timeZone) : 0;
  const offsetAt = offsetRule(timeZone);
  const sign = from.kind === "timestamp" ? 1 : -1;
  const changingOffset = sign > 0 ? offsetAt : (seconds: number) => offsetOfLocal(offsetAt, seconds);
  const fromUnit = from.kind === "date" ? DAY : 1;
  const toUnit = to.kind === "date" ? DAY : 1;
  return (doubles) => {
    if (!allBetween(doubles, -EXACT / fromUnit, EXACT / fromUnit)) return false;
    for (let row = 0; row < doubles.length; row++) {
      const micros = doubles[row] * fromUnit;
      const shift = sign * 1e6 * (offset ?? changingOffset(Math.floor(micros / 1e6)));
      doubles[row] = Math.floor((micros + shift) / toUnit);
    }
    return true;
  };
}

function areExact(doubles: Float64Array): boolean {
  return allBetween(doubles, -EXACT, EXACT);
}

function divide(doubles: Float64Array, divisor: number): boolean {
  if (!areExact(doubles)) return false;
  for (let row = 0; row < doubles.length; row++) doubles[row] /= divisor;
  return true;
}

/** Changes the scale by `addedDigits`, rounding half up. */
function rescale(doubles: Float64Array, addedDigits: number): boolean {
  if (!areExact(doubles)) return false;
  const factor = exactPowerOfTen(Math.abs(addedDigits));
  for (let row = 0; row < doubles.length; row++) {
    const value = doubles[row];
    doubles[row] = addedDigits >= 0 ? value * factor : Math.trunc((value + (Math.sign(value) * factor) / 2) / factor);
  }
  return true;
}

/** `10 ** n` may be off in its last bit. */
function exactPowerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}
