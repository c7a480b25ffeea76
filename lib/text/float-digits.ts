import { digitCount, divideHalfUp, powerOfTen, type ScaledNumber } from "../types/decimal.js";

/** An IEEE 754 format: its significand's width, and the binary exponent of its smallest subnormal. */
export interface FloatFormat {
  readonly bits: number;
  readonly leastExponent: number;
}

export const FLOAT_FORMAT: FloatFormat = { bits: 24, leastExponent: -149 };
export const DOUBLE_FORMAT: FloatFormat = { bits: 53, leastExponent: -1074 };

/** A positive number as `odd` × 2^`lowBit`. Its top bit is 2^`highBit`. */
interface BinaryNumber {
  readonly odd: bigint;
  readonly lowBit: number;
  readonly highBit: number;
}

/** Digits are generated from `rest / unit`, until the remainder is within `margin / unit` of an integer. */
interface Fraction {
  readonly rest: bigint;
  readonly unit: bigint;
  readonly margin: bigint;
  /** The width of the machine integers that Java uses when the values fit. Their overflow affects its digits. */
  readonly wordBits: number | undefined;
}

/**
 * The digits that Java 17 prints for a positive, finite number. They always round-trip, but unlike
 * JavaScript's they are not always the shortest: 2e23 is 1.9999999999999998E23.
 */
export function javaDigits(value: number, format: FloatFormat): ScaledNumber {
  const binary = binaryOf(value);
  const gapBit = Math.max(binary.highBit - format.bits + 1, format.leastExponent);
  if (binary.lowBit >= 0 && binary.highBit < 63) {
    const dropped = gapBit > 2 ? digitCount(1n << BigInt(gapBit - 2)) - 1 : 0;
    return { unscaled: divideHalfUp(BigInt(value), powerOfTen(dropped)), scale: -dropped };
  }
  const exponent = estimateExponent(value, binary.highBit);
  return produceDigits(fractionOf(binary, gapBit, exponent), exponent);
}

export function binaryOf(value: number): BinaryNumber {
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  const biased = Number(bits >> 52n);
  const significand = BigInt.asUintN(52, bits) | (biased === 0 ? 0n : 1n << 52n);
  const zeros = bitLength(significand & -significand) - 1;
  const unitBit = Math.max(biased, 1) - 1075;
  return { odd: significand >> BigInt(zeros), lowBit: unitBit + zeros, highBit: unitBit + bitLength(significand) - 1 };
}

/** The decimal exponent of the first digit, or one more. It approximates log10 by its tangent at 1.5. */
function estimateExponent(value: number, highBit: number): number {
  return Math.floor((value / 2 ** highBit - 1.5) * 0.289529654 + 0.176091259 + highBit * 0.301029995663981);
}

function fractionOf({ odd, lowBit }: BinaryNumber, gapBit: number, exponent: number): Fraction {
  // Below a power of two, numbers are twice as dense.
  const marginBit = gapBit - (odd === 1n ? 2 : 1);
  const commonBit = Math.min(marginBit, exponent);
  const upperFives = 5n ** BigInt(Math.max(-exponent, 0));
  const lowerFives = 5n ** BigInt(Math.max(exponent, 0));
  const restBits = bitLength(odd) + lowBit - commonBit + (exponent < 0 ? bitLength(upperFives) : 0);
  const tenUnitBits = exponent - commonBit + 1 + bitLength(5n * lowerFives);
  return {
    rest: (odd * upperFives) << BigInt(lowBit - commonBit),
    unit: lowerFives << BigInt(exponent - commonBit),
    margin: upperFives << BigInt(marginBit - commonBit),
    wordBits: [32, 64].find((bits) => Math.max(restBits, tenUnitBits) < bits),
  };
}

function produceDigits({ rest, unit, margin, wordBits }: Fraction, exponent: number): ScaledNumber {
  const wrap = (value: bigint) => (wordBits ? BigInt.asIntN(wordBits, value) : value);
  const tenUnits = 10n * unit;
  let unscaled = 0n;
  for (let scale = -exponent; ; scale++) {
    unscaled = 10n * unscaled + rest / unit;
    rest = 10n * (rest % unit);
    margin = wrap(10n * margin);
    const mayRoundDown = margin <= 0n || rest < margin;
    const mayRoundUp = margin <= 0n || (wordBits ? wrap(rest + margin) > tenUnits : rest + margin >= tenUnits);
    if (!mayRoundDown && !mayRoundUp) continue;
    if (scale === -exponent) {
      // In scientific notation Java always prints a second digit, so it computes that digit.
      const firstExponent = unscaled === 0n && !mayRoundUp ? exponent - 1 : exponent;
      if (firstExponent < -3 || firstExponent >= 8) continue;
    }
    const nearerUp = 2n * rest > tenUnits || (2n * rest === tenUnits && unscaled % 2n === 1n);
    return { unscaled: mayRoundUp && (!mayRoundDown || nearerUp) ? unscaled + 1n : unscaled, scale };
  }
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}
