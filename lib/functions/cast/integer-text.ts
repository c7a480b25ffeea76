import { checkOffset } from "../../columnar/allocator.js";
import { bytesVector, wordsOf, type FixedVector, type Vector } from "../../columnar/vector.js";
import { MINUS, ZERO } from "../../text/scan-number.js";
import type { SqlType } from "../../types/sql-type.js";

const BILLION = 1e9;
const LONGEST_TEXT = "-9223372036854775808".length;

/** Casts integers to strings by writing their digits as bytes, with no `bigint` or `string` in between. */
export function castIntegersToText(to: SqlType): (vector: Vector) => Vector {
  let scratch = new Uint8Array(0);
  return (vector) => {
    const { values, length, valid } = vector as FixedVector;
    if (scratch.length < LONGEST_TEXT * length) scratch = new Uint8Array(checkOffset(LONGEST_TEXT * length));
    const offsets = new Int32Array(length + 1);
    if (values instanceof BigInt64Array) writeLongs(wordsOf(values), scratch, offsets);
    else writeInts(values instanceof Int32Array ? values : new Int32Array(values), scratch, offsets);
    return bytesVector(to, offsets, scratch.slice(0, offsets[length]), valid);
  };
}

function writeInts(values: Int32Array, data: Uint8Array, offsets: Int32Array): void {
  for (let row = 0, at = 0; row < values.length; row++) {
    const value = values[row];
    offsets[row + 1] = at = writeLong(value >> 31, value, data, at);
  }
}

function writeLongs(words: Int32Array, data: Uint8Array, offsets: Int32Array): void {
  for (let row = 0, at = 0; 2 * row < words.length; row++) {
    offsets[row + 1] = at = writeLong(words[2 * row + 1], words[2 * row], data, at);
  }
}

/** Returns the end offset of the text. */
function writeLong(high: number, low: number, data: Uint8Array, at: number): number {
  if (high < 0) {
    data[at++] = MINUS;
    high = low === 0 ? -high | 0 : ~high;
    low = -low | 0;
  }
  if (high === 0 && low >= 0) return writeDigits(low, digitCount(low), data, at);
  return writeLarge(high, low, data, at);
}

/** Splits an unsigned number into billions and a remainder, which also corrects an off-by-one double quotient. */
function writeLarge(high: number, low: number, data: Uint8Array, at: number): number {
  const estimate = Math.floor(((high >>> 0) * 2 ** 32 + (low >>> 0)) / BILLION);
  const excess = (low - Math.imul(estimate, BILLION)) | 0;
  const correction = Math.floor(excess / BILLION);
  const billions = estimate + correction;
  const top = (billions / BILLION) | 0;
  const middle = (billions - top * BILLION) | 0;
  if (top > 0) data[at++] = ZERO + top;
  at = writeDigits(middle, top > 0 ? 9 : digitCount(middle), data, at);
  return writeDigits((excess - correction * BILLION) | 0, 9, data, at);
}

/** Writing two digits per iteration halves the chain of dependent divisions. */
function writeDigits(value: number, count: number, data: Uint8Array, start: number): number {
  let at = start + count - 1;
  for (; at > start; at -= 2) {
    const rest = (value / 100) | 0;
    const pair = (value - Math.imul(rest, 100)) | 0;
    const tens = (pair / 10) | 0;
    data[at - 1] = ZERO + tens;
    data[at] = ZERO + pair - 10 * tens;
    value = rest;
  }
  if (at === start) data[at] = ZERO + value;
  return start + count;
}

function digitCount(value: number): number {
  if (value < 1e5) return value < 100 ? (value < 10 ? 1 : 2) : value < 1e3 ? 3 : value < 1e4 ? 4 : 5;
  return value < 1e7 ? (value < 1e6 ? 6 : 7) : value < 1e8 ? 8 : value < 1e9 ? 9 : 10;
}
