import { runKernel } from "../wasm/run-kernel.js";
import { ALIGNMENT } from "./allocator.js";
import type { Batch } from "./batch.js";
import { dictionaryOf, smallDictionaryOf } from "./dictionary.js";
import { sliceVector } from "./slice.js";
import { widthOf, type BytesVector, type Vector } from "./vector.js";

/**
 * An upper bound on the arena bytes for a copy of these rows. It always counts validity, since a concatenation has a
 * validity array if any of its parts does.
 */
export function batchBytes(batch: Batch, start = 0, end = batch.length): number {
  return totalBytes(batch.columns, start, end);
}

function totalBytes(vectors: readonly Vector[], start: number, end: number): number {
  let total = 0;
  for (const vector of vectors) total += vectorBytes(vector, start, end);
  return total;
}

function vectorBytes(vector: Vector, start: number, end: number): number {
  const rows = end - start;
  const validityAndPadding = rows + 3 * ALIGNMENT;
  switch (vector.layout) {
    case "fixed":
      return validityAndPadding + rows * widthOf(vector.type);
    case "bytes":
      return validityAndPadding + 4 * (rows + 1) + dataBytes(vector, start, end);
    case "list":
      return (
        validityAndPadding + 4 * (rows + 1) + vectorBytes(vector.items, vector.offsets[start], vector.offsets[end])
      );
    case "struct":
      return validityAndPadding + totalBytes(vector.fields, start, end);
  }
}

/** The total length of some strings. A dictionary is not decoded for it. */
export function dataBytes(vector: BytesVector, start = 0, end = vector.length): number {
  const dictionary = dictionaryOf(vector);
  const codes = dictionary?.codes.subarray(start, end);
  const summed = codes && runKernel("sumLengths", (dictionary!.entries as BytesVector).offsets, codes, codes.length);
  return summed ?? vector.offsets[end] - vector.offsets[start];
}

/** How many bytes each row takes in these columns. */
export function rowBytes(columns: readonly Vector[], length: number): Float64Array {
  const flat = columns.flatMap(withFields);
  const bytes = new Float64Array(length).fill(flat.reduce((total, vector) => total + constantBytes(vector), 0));
  for (const vector of flat) {
    if (vector.layout === "bytes") addLengths(vector.offsets, bytes);
    else if (vector.layout === "list") addItems(vector.offsets, vector.items, bytes);
  }
  return bytes;
}

/** An upper bound on what `rowBytes` gives for any row. */
export function widestRow({ columns }: Batch): number {
  let total = 0;
  for (const vector of columns.flatMap(withFields)) {
    total += constantBytes(vector);
    if (vector.layout === "list") total += longest(vector.offsets) * widestRow({ length: 0, columns: [vector.items] });
    if (vector.layout === "bytes")
      total += longest(((smallDictionaryOf(vector)?.entries ?? vector) as BytesVector).offsets);
  }
  return total;
}

function longest(offsets: Int32Array): number {
  let most = 0;
  for (let row = 1; row < offsets.length; row++) most = Math.max(most, offsets[row] - offsets[row - 1]);
  return most;
}

function withFields(vector: Vector): Vector[] {
  return vector.layout === "struct" ? [vector, ...vector.fields.flatMap(withFields)] : [vector];
}

/** Validity, and the value or its offset. */
function constantBytes(vector: Vector): number {
  if (vector.layout === "fixed") return 1 + widthOf(vector.type);
  return vector.layout === "struct" ? 1 : 5;
}

function addLengths(offsets: Int32Array, bytes: Float64Array): void {
  for (let row = 0; row < bytes.length; row++) bytes[row] += offsets[row + 1] - offsets[row];
}

function addItems(offsets: Int32Array, items: Vector, bytes: Float64Array): void {
  const used = sliceVector(items, offsets[0], offsets[bytes.length]);
  const itemBytes = rowBytes([used], used.length);
  for (let row = 0, item = 0; row < bytes.length; row++) {
    for (const end = offsets[row + 1] - offsets[0]; item < end; item++) bytes[row] += itemBytes[item];
  }
}
