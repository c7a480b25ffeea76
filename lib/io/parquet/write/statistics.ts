import { unconvertMinMax } from "hyparquet-writer/src/unconvert.js";
import { valueReader } from "../../../columnar/values.js";
import { wordsOf, type BytesVector, type NumberArray } from "../../../columnar/vector.js";
import { isFloating } from "../../../types/sql-type.js";
import type { SchemaElement, Statistics } from "./metadata-types.js";
import type { ScalarVector } from "./shred.js";

/** Minimum and maximum strings are truncated to this many bytes. */
export const BOUND_BYTES = 64;

/** The minimum and maximum statistics, which readers use to skip row groups. */
export function boundsOf(vector: ScalarVector, element: SchemaElement): Statistics {
  if (vector.length === 0 || element.type === "INT96") return {};
  if (vector.layout === "bytes") return byteBounds(vector, element);
  const { values, length } = vector;
  if (values instanceof Uint8Array) return { min_value: !values.includes(0), max_value: values.includes(1) };
  if (!(values instanceof BigInt64Array)) return numberBounds(values, element.converted_type === "DECIMAL");
  const [min_value, max_value] = extremeIntegers(wordsOf(values), length).map(valueReader(vector)) as bigint[];
  return { min_value, max_value };
}

/** NaN sorts above every number, so a reader can skip by the maximum only if `nan_count` is zero. */
export function nanCount(vector: ScalarVector): bigint | undefined {
  if (vector.layout === "bytes" || !isFloating(vector.type)) return undefined;
  const { values } = vector;
  let count = 0;
  for (let row = 0; row < values.length; row++) count += +(values[row] !== values[row]);
  return BigInt(count);
}

function numberBounds(values: NumberArray, unscaled: boolean): Statistics {
  let min = values[0];
  let max = min;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    // Parquet's bounds must exclude NaN, but Spark sorts it last. With bounds, a reader could skip it for `x > 5`.
    if (value !== value) return {};
    if (value < min) min = value;
    if (value > max) max = value;
  }
  // hyparquet-writer would scale a decimal that is given as a number.
  if (unscaled) return { min_value: BigInt(min), max_value: BigInt(max) };
  // -0 equals +0, so a bound at zero must cover both.
  return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max };
}

/** The rows of the minimum and the maximum among multi-word integers. */
function extremeIntegers(words: Int32Array, length: number): [number, number] {
  const width = words.length / length;
  let least = 0;
  let greatest = 0;
  for (let at = width; at < words.length; at += width) {
    if (isLess(words, width, at, least)) least = at;
    else if (isLess(words, width, greatest, at)) greatest = at;
  }
  return [least / width, greatest / width];
}

/** Only the highest word has a sign. */
function isLess(words: Int32Array, width: number, a: number, b: number): boolean {
  let i = width - 1;
  if (words[a + i] !== words[b + i]) return words[a + i] < words[b + i];
  do i--;
  while (i > 0 && words[a + i] === words[b + i]);
  return words[a + i] >>> 0 < words[b + i] >>> 0;
}

function byteBounds(vector: BytesVector, element: SchemaElement): Statistics {
  let least = 0;
  let greatest = 0;
  for (let row = 1; row < vector.length; row++) {
    if (precedes(vector, row, least)) least = row;
    else if (precedes(vector, greatest, row)) greatest = row;
  }
  const [min, max] = [least, greatest].map((row) => vector.data.subarray(vector.offsets[row], vector.offsets[row + 1]));
  // Copies, so that the footer does not keep the batch alive.
  return {
    min_value: unconvertMinMax(min, element, false, BOUND_BYTES)?.slice(),
    max_value: unconvertMinMax(max, element, true, BOUND_BYTES)?.slice(),
    is_min_value_exact: min.length <= BOUND_BYTES,
    is_max_value_exact: max.length <= BOUND_BYTES,
  };
}

function precedes({ offsets, data }: BytesVector, a: number, b: number): boolean {
  let left = offsets[a];
  let right = offsets[b];
  const leftEnd = offsets[a + 1];
  const rightEnd = offsets[b + 1];
  for (; left < leftEnd && right < rightEnd; left++, right++) {
    if (data[left] !== data[right]) return data[left] < data[right];
  }
  return right < rightEnd;
}
