import { SparkError } from "../../../common/errors.js";
import { BIGINT, INT, isIntegral, STRING, TINYINT } from "../../../types/sql-type.js";
import { bitsOf } from "../../cast/to-integer.js";
import type { FunctionDefinition } from "../../definition.js";
import { infix, prefix } from "../../kit/display.js";
import { int, integral, oneOf, only, string } from "../../kit/parameters.js";
import { likeFirst, scalar } from "../../kit/scalar.js";

const long = oneOf<bigint>(BIGINT);
const UNSIGNED_MAX = 2n ** 64n - 1n;

type Shift<Held> = (value: Held, count: Held) => Held;

function shift(name: string, operator: string, ofInt: Shift<number>, ofLong: Shift<bigint>): FunctionDefinition {
  return scalar({
    names: [name, operator],
    display: (args, call) => (call.name === operator ? infix(operator)(args) : prefix(name, args)),
    takes: [oneOf<number | bigint>(INT, BIGINT), int],
    returns: likeFirst,
    row: (value, count) => (typeof value === "number" ? ofInt(value, count) : ofLong(value, BigInt(count & 63))),
  });
}

function countOnes(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Parses an unsigned 64-bit number, stopping at the first invalid digit. */
function readDigits(digits: string, base: number, ansi: boolean): bigint {
  let value = 0n;
  for (const character of digits) {
    const digit = parseInt(character, base);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(base) + BigInt(digit);
    if (value <= UNSIGNED_MAX) continue;
    if (ansi) throw new SparkError("ARITHMETIC_OVERFLOW", "The number given to `conv` does not fit 64 bits.");
    return UNSIGNED_MAX;
  }
  return value;
}

/** A negative target base asks for a signed result. */
function convertBase(text: string, from: number, to: number, ansi: boolean): string | null {
  const digits = text.replace(/^ +| +$/g, "");
  if (!digits || [from, Math.abs(to)].some((base) => base < 2 || base > 36)) return null;
  const negative = digits.startsWith("-");
  const value = readDigits(digits.slice(+negative), from, ansi);
  const signed = BigInt.asIntN(64, value);
  const write = (number: bigint) => number.toString(Math.abs(to)).toUpperCase();
  if (to < 0) return (negative || signed < 0n ? "-" : "") + write(signed < 0n ? -signed : signed);
  return write(!negative ? value : signed < 0n ? UNSIGNED_MAX : BigInt.asUintN(64, -value));
}

export const integerFunctions: readonly FunctionDefinition[] = [
  shift(
    "shiftleft",
    "<<",
    (value, count) => value << count,
    (value, count) => BigInt.asIntN(64, value << count),
  ),
  shift(
    "shiftright",
    ">>",
    (value, count) => value >> count,
    (value, count) => value >> count,
  ),
  shift(
    "shiftrightunsigned",
    ">>>",
    (value, count) => (value >>> count) | 0,
    (value, count) => BigInt.asIntN(64, BigInt.asUintN(64, value) >> count),
  ),
  scalar({
    names: ["bit_count"],
    takes: [
      only<number | bigint | boolean>(
        "an integer or a BOOLEAN",
        (type) => isIntegral(type) || type.kind === "boolean",
        INT,
      ),
    ],
    returns: INT,
    // Spark widens every integer to 64 bits first.
    row: (value) => countOnes(Number(BigInt(value) >> 32n)) + countOnes(Number(BigInt(value) & 0xffffffffn)),
  }),
  scalar({
    names: ["bit_get", "getbit"],
    takes: [integral, int],
    returns: TINYINT,
    prepare:
      ({ args }) =>
      (value, position) => {
        const width = bitsOf(args[0].type);
        if (position >= 0 && position < width) return Number((BigInt(value) >> BigInt(position)) & 1n);
        throw new SparkError(
          "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE",
          `There is no bit ${position} in ${width} bits.`,
        );
      },
  }),
  scalar({
    names: ["factorial"],
    takes: [int],
    returns: BIGINT,
    nullable: true,
    row(count) {
      if (count < 0 || count > 20) return null;
      let product = 1n;
      for (let factor = 2n; factor <= count; factor++) product *= factor;
      return product;
    },
  }),
  scalar({ names: ["bin"], takes: [long], returns: STRING, row: (value) => BigInt.asUintN(64, value).toString(2) }),
  scalar({
    names: ["conv"],
    takes: [string, int, int],
    returns: likeFirst,
    nullable: true,
    honoursCollation: true,
    prepare:
      ({ settings }) =>
      (text, from, to) =>
        convertBase(text, from, to, settings.ansi),
  }),
];
