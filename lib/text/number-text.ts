import { parseDecimal, powerOfTen } from "../types/decimal.js";
import { binaryOf, DOUBLE_FORMAT, FLOAT_FORMAT, javaDigits, type FloatFormat } from "./float-digits.js";
import { trimBlanks } from "./trim.js";

const DECIMAL_NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;
const HEXADECIMAL_NUMBER = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;

/** A DOUBLE as Spark prints it: `1.0`, `0.001`, `1.0E7`. */
export function doubleText(value: number): string {
  return isPrintedPlain(value) ? plainText(value) : javaText(value, DOUBLE_FORMAT);
}

export function floatText(value: number): string {
  return isPrintedPlain(value) ? plainText(shortestOfFloat(Math.fround(value))) : javaText(value, FLOAT_FORMAT);
}

/** Reads a DOUBLE as CAST does, which takes `1.5d`, `0x1p3`, `inf` and `nan` too. */
export function parseDouble(text: string): number | undefined {
  const trimmed = trimBlanks(text);
  const decimal = DECIMAL_NUMBER.exec(trimmed);
  return decimal ? Number(decimal[1]) : parseUnusual(trimmed, DOUBLE_FORMAT);
}

/** Reads a FLOAT as CAST does: rounded once, straight from the text. */
export function parseFloat32(text: string): number | undefined {
  const trimmed = trimBlanks(text);
  const decimal = DECIMAL_NUMBER.exec(trimmed);
  if (decimal) return nearestFloat(decimal[1]);
  const value = parseUnusual(trimmed, FLOAT_FORMAT);
  return value === undefined ? undefined : Math.fround(value);
}

/** In this range Java prints the shortest digits that round-trip, with no exponent, as JavaScript does. */
function isPrintedPlain(value: number): boolean {
  return Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
}

function plainText(value: number): string {
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** Rounds half-even to more and more places until the float round-trips. Each product is exact as a double. */
function shortestOfFloat(float: number): number {
  for (let factor = 1; ; factor *= 10) {
    const scaled = float * factor;
    const rounded = Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
    if (Math.fround(rounded / factor) === float) return rounded / factor;
  }
}

function javaText(value: number, format: FloatFormat): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (value < 0) return `-${javaText(-value, format)}`;
  const { unscaled, scale } = javaDigits(value, format);
  const allDigits = String(unscaled);
  const exponent = allDigits.length - 1 - scale;
  const digits = allDigits.replace(/0+$/, "");
  return `${digits[0]}.${digits.slice(1) || "0"}E${exponent}`;
}

/** Rounding twice goes wrong only when the double is exactly halfway between two floats. Then the text decides. */
function nearestFloat(text: string): number {
  const double = Number(text);
  const below = Math.fround(double * (1 - Number.EPSILON));
  const above = Math.fround(double * (1 + Number.EPSILON));
  const exact = below === above ? undefined : parseDecimal(text.replace(/^-/, ""));
  if (!exact) return Math.fround(double);
  const { odd, lowBit } = binaryOf(Math.abs(double));
  const written = (exact.unscaled * powerOfTen(Math.max(-exact.scale, 0))) << BigInt(Math.max(-lowBit, 0));
  const rounded = (odd * powerOfTen(Math.max(exact.scale, 0))) << BigInt(Math.max(lowBit, 0));
  if (written === rounded || odd >= 2n ** 25n) return Math.fround(double);
  return written < rounded ? below : above;
}

function parseUnusual(text: string, format: FloatFormat): number | undefined {
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^nan$/i.test(text) || /^[+-]NaN$/.test(text)) return NaN;
  const match = HEXADECIMAL_NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent] = match;
  const value = roundBinary(BigInt(`0x${whole}${fraction}`), Number(exponent) - 4 * fraction.length, format);
  return sign === "-" ? -value : value;
}

/** Rounds `significand` × 2^`exponent` to a format's precision, half to even. */
function roundBinary(significand: bigint, exponent: number, { bits, leastExponent }: FloatFormat): number {
  const length = significand.toString(2).length;
  const dropped = Math.max(length - bits, leastExponent - exponent, 0);
  if (significand === 0n || dropped > length) return 0;
  const kept = significand >> BigInt(dropped);
  const pastHalf = 2n * BigInt.asUintN(dropped, significand) - (1n << BigInt(dropped));
  const roundsUp = pastHalf > 0n || (pastHalf === 0n && kept % 2n === 1n);
  return Number(roundsUp ? kept + 1n : kept) * 2 ** (exponent + dropped);
}
