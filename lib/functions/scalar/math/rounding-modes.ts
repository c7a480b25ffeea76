import { DOUBLE_FORMAT, javaDigits } from "../../../text/float-digits.js";
import { powerOfTen } from "../../../types/decimal.js";

export type RoundingMode = "halfUp" | "halfEven" | "ceiling" | "floor";

/** No number has a digit this far from the point, so larger scales can be clamped to this one. */
const FARTHEST_DIGIT = 400;

/** Rounds away the last `count` digits. */
export function dropDigits(unscaled: bigint, count: number, mode: RoundingMode): bigint {
  const divisor = powerOfTen(Math.min(count, 2 * FARTHEST_DIGIT));
  const quotient = unscaled / divisor;
  const remainder = unscaled % divisor;
  const away = unscaled < 0n ? -1n : 1n;
  const excess = 2n * remainder * away - divisor;
  switch (mode) {
    case "ceiling":
      return remainder > 0n ? quotient + 1n : quotient;
    case "floor":
      return remainder < 0n ? quotient - 1n : quotient;
    case "halfUp":
      return excess >= 0n ? quotient + away : quotient;
    case "halfEven":
      return excess > 0n || (excess === 0n && quotient % 2n !== 0n) ? quotient + away : quotient;
  }
}

/** Rounds from one scale to a smaller one. Under a negative scale, the result is at scale 0. */
export function roundExact(unscaled: bigint, from: number, to: number, mode: RoundingMode): bigint {
  if (to >= from) return unscaled;
  const kept = dropDigits(unscaled, from - to, mode);
  return to < 0 ? kept * powerOfTen(Math.min(-to, FARTHEST_DIGIT)) : kept;
}

/** Rounds a double's printed digits, so 2.675 rounds up although its binary value is just below. */
function roundDigits(value: number, scale: number, mode: RoundingMode): number {
  if (!Number.isFinite(value)) return value;
  if (value === 0) return 0;
  const digits = javaDigits(Math.abs(value), DOUBLE_FORMAT);
  if (scale >= digits.scale) return value;
  const kept = dropDigits(value < 0 ? -digits.unscaled : digits.unscaled, digits.scale - scale, mode);
  return Number(`${kept}e${-scale}`);
}

/** Rounds to nearest. Only values close to a tie need decimal digits; plain arithmetic is exact for the rest. */
export function roundDoubles(values: Float64Array, scale: number, mode: RoundingMode): Float64Array {
  const rounded = new Float64Array(values.length);
  const factor = scale >= 0 && scale <= 22 ? Number(powerOfTen(scale)) : NaN;
  for (let row = 0; row < values.length; row++) {
    const scaled = values[row] * factor;
    const nearest = Math.floor(scaled + 0.5);
    const isClear = Math.abs(scaled - nearest) < 0.5 - Math.abs(scaled) * 1e-15;
    rounded[row] = isClear ? nearest / factor : roundDigits(values[row], scale, mode);
  }
  return rounded;
}
