import { inTask } from "../../columnar/task-memory.js";
import {
  arrayTypeOf,
  elementsPerRow,
  fixedVector,
  wordsOf,
  type FixedVector,
  type NumberArray,
} from "../../columnar/vector.js";
import type { SqlType } from "../../types/sql-type.js";

const WORD = 2 ** 32;

/** Reads a vector's unscaled values as doubles. A null becomes 0, and a value wider than 64 bits becomes NaN. */
export function readDoubles({ type, values, valid }: FixedVector, doubles: Float64Array): void {
  if (!(values instanceof BigInt64Array)) doubles.set(values);
  else if (elementsPerRow(type) === 1) readLongs(wordsOf(values), doubles);
  else readWideDecimals(wordsOf(values), doubles);
  if (valid) for (let row = 0; row < doubles.length; row++) if (!valid[row]) doubles[row] = 0;
}

/** Whether every number lies strictly between the bounds. NaN does not. */
export function allBetween(doubles: Float64Array, low: number, high: number): boolean {
  for (let row = 0; row < doubles.length; row++) if (!(doubles[row] > low && doubles[row] < high)) return false;
  return true;
}

/** The caller guarantees that the numbers fit the type. An integer type truncates them. */
export function vectorOfDoubles(type: SqlType, doubles: Float64Array, valid: Uint8Array | null): FixedVector {
  const values = inTask(arrayTypeOf(type), doubles.length * elementsPerRow(type));
  if (values instanceof BigInt64Array) writeLongs(doubles, wordsOf(values), 2 * elementsPerRow(type));
  else (values as NumberArray).set(doubles);
  return fixedVector(type, values, valid);
}

function readLongs(words: Int32Array, doubles: Float64Array): void {
  for (let row = 0; row < doubles.length; row++) doubles[row] = words[2 * row + 1] * WORD + (words[2 * row] >>> 0);
}

function readWideDecimals(words: Int32Array, doubles: Float64Array): void {
  for (let row = 0, at = 0; row < doubles.length; row++, at += 4) {
    const sign = words[at + 1] >> 31;
    doubles[row] = words[at + 2] === sign && words[at + 3] === sign ? words[at + 1] * WORD + (words[at] >>> 0) : NaN;
  }
}

function writeLongs(doubles: Float64Array, words: Int32Array, wordsPerRow: number): void {
  for (let row = 0, at = 0; row < doubles.length; row++, at += wordsPerRow) {
    const whole = Math.trunc(doubles[row]);
    words[at] = whole;
    words[at + 1] = Math.floor(whole / WORD);
    if (wordsPerRow === 4) words[at + 2] = words[at + 3] = words[at + 1] >> 31;
  }
}
