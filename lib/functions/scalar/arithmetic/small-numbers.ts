import type { Operation } from "./operation.js";

/** Below this magnitude, the integer part of a sum, product or quotient of whole doubles is exact. */
export const SAFE = 2 ** 52;
const WORD = 2 ** 32;

/** 64-bit or 128-bit integers as `stride` words each, low word first, to be multiplied by `factor` when read. */
export interface Longs {
  readonly words: Int32Array;
  readonly stride: number;
  readonly factor: number;
}

/** Fills in the results whose magnitude is below `bound`, and returns the other rows. */
export function calculateInts(
  operation: Operation,
  lefts: Int32Array,
  rights: Int32Array,
  results: Int32Array,
  bound: number,
): number[] {
  const hardRows: number[] = [];
  for (let row = 0; row < results.length; row++) {
    const result = calculate(operation, lefts[row], rights[row]);
    if (Math.abs(result) < bound) results[row] = result;
    else hardRows.push(row);
  }
  return hardRows;
}

/** Fills in the results that have small operands and a magnitude below `bound`, and returns the other rows. */
export function calculateLongs(
  operation: Operation,
  lefts: Longs,
  rights: Longs,
  results: Longs,
  bound: number,
): number[] {
  const hardRows: number[] = [];
  const { words, stride } = results;
  for (let row = 0, at = 0; at < words.length; row++, at += stride) {
    const x = read(lefts, row);
    const y = read(rights, row);
    const result = calculate(operation, x, y);
    if (Math.abs(x) < SAFE && Math.abs(y) < SAFE && Math.abs(result) < bound) {
      const high = Math.floor(result / WORD);
      words[at] = result;
      words[at + 1] = high;
      if (stride === 4) words[at + 2] = words[at + 3] = high >> 31;
    } else {
      hardRows.push(row);
    }
  }
  return hardRows;
}

function read({ words, stride, factor }: Longs, row: number): number {
  const at = row * stride;
  const high = words[at + 1];
  if (stride === 4 && (words[at + 2] !== high >> 31 || words[at + 3] !== high >> 31)) return Infinity;
  return (high * WORD + (words[at] >>> 0)) * factor;
}

/** A zero divisor gives NaN or an infinity, which fails every bound check. */
function calculate(operation: Operation, x: number, y: number): number {
  switch (operation) {
    case "+":
      return x + y;
    case "-":
      return x - y;
    case "*":
      return x * y;
    case "/":
      return Math.trunc(x / y) + Math.trunc((2 * remainder(x, y)) / y);
    case "div":
      return Math.trunc(x / y);
    case "%":
      return remainder(x, y);
    case "pmod":
      return y > 0 ? x - Math.floor(x / y) * y : NaN;
    case "negative":
      return -x;
    case "abs":
      return Math.abs(x);
  }
}

/** Several times faster than `%` on doubles. */
function remainder(x: number, y: number): number {
  return x - Math.trunc(x / y) * y;
}
