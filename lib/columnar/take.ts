import { checkOffset, onHeap, type Allocator } from "./allocator.js";
import type { Batch } from "./batch.js";
import { concatVectors } from "./concat.js";
import { gatherInWasm, takeBytes, takeBytesInWasm } from "./take-bytes.js";
import { vectorFromValues } from "./values.js";
import {
  arrayTypeOf,
  bytesOf,
  elementsPerRow,
  fixedVector,
  listVector,
  structVector,
  wordsOf,
  type FixedArray,
  type FixedVector,
  type ListVector,
  type Vector,
} from "./vector.js";

/** Copies the given rows, in the given order. Filters, shuffles and sorts all move their rows with this. */
export function takeVector(vector: Vector, rows: Int32Array, allocate: Allocator = onHeap): Vector {
  const valid = vector.valid && gather(vector.valid, 1, rows, allocate(Uint8Array, rows.length));
  switch (vector.layout) {
    case "fixed":
      return fixedVector(vector.type, takeFixed(vector, rows, allocate), valid);
    case "bytes":
      return takeBytesInWasm(vector, rows, valid, allocate) ?? takeBytes(vector, rows, valid, allocate);
    case "list":
      return takeList(vector, rows, valid, allocate);
    case "struct": {
      const fields = vector.fields.map((field) => takeVector(field, rows, allocate));
      return structVector(vector.type, rows.length, fields, valid);
    }
  }
}

export function takeBatch(batch: Batch, rows: Int32Array, allocate: Allocator = onHeap): Batch {
  return { length: rows.length, columns: batch.columns.map((column) => takeVector(column, rows, allocate)) };
}

let counting = new Int32Array(0);

/** The row numbers 0, 1, ... up to `length`. Copying them from a list that is kept is faster than counting again. */
export function allRows(length: number, rows: Int32Array = new Int32Array(length)): Int32Array {
  if (counting.length < length) counting = new Int32Array(2 * length).map((_, row) => row);
  rows.set(counting.subarray(0, length));
  return rows;
}

function takeList(vector: ListVector, rows: Int32Array, valid: Uint8Array | null, allocate: Allocator): ListVector {
  const from = vector.offsets;
  const offsets = allocate(Int32Array, rows.length + 1);
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    offsets[i] = total;
    total += from[rows[i] + 1] - from[rows[i]];
  }
  offsets[rows.length] = checkOffset(total);
  const items = new Int32Array(total);
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let item = from[rows[i]]; item < from[rows[i] + 1]; item++) items[at++] = item;
  }
  return listVector(vector.type, offsets, takeVector(vector.items, items, allocate), valid);
}

function takeFixed({ type, values }: FixedVector, rows: Int32Array, allocate: Allocator): FixedArray {
  const taken = allocate(arrayTypeOf(type), rows.length * elementsPerRow(type));
  return gather(values, values.BYTES_PER_ELEMENT * elementsPerRow(type), rows, taken);
}

function gather<A extends FixedArray>(from: A, width: number, rows: Int32Array, to: A): A {
  if (gatherInWasm(from, width, rows, to)) return to;
  if (width === 1) gather8(bytesOf(from), rows, bytesOf(to));
  else if (width === 2) gather16(from as Int16Array, rows, to as Int16Array);
  else if (width === 4) gather32(wordsOf(from), rows, wordsOf(to));
  else if (width === 8) gather64(longsOf(from), rows, longsOf(to));
  else gather128(longsOf(from), rows, longsOf(to));
  return to;
}

const longsOf = (array: FixedArray) => new BigInt64Array(array.buffer, array.byteOffset, array.byteLength / 8);

// One loop for each width: a loop that has seen only one kind of array compiles to plain loads and stores.

function gather8(from: Uint8Array, rows: Int32Array, to: Uint8Array): void {
  for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]];
}

function gather16(from: Int16Array, rows: Int32Array, to: Int16Array): void {
  for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]];
}

function gather32(from: Int32Array, rows: Int32Array, to: Int32Array): void {
  for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]];
}

function gather64(from: BigInt64Array, rows: Int32Array, to: BigInt64Array): void {
  for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]];
}

function gather128(from: BigInt64Array, rows: Int32Array, to: BigInt64Array): void {
  for (let i = 0; i < rows.length; i++) {
    to[2 * i] = from[2 * rows[i]];
    to[2 * i + 1] = from[2 * rows[i] + 1];
  }
}

const withNullRow = new WeakMap<Vector, Vector>();

/** Copies the given rows of each column, with a null for row -1. */
export function takeOrNull(columns: readonly Vector[], rows: Int32Array): Vector[] {
  if (!rows.includes(-1)) return columns.map((column) => takeVector(column, rows));
  const shifted = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) shifted[i] = rows[i] + 1;
  return columns.map((column) => takeVector(afterNullRow(column), shifted));
}

/** Cached, since a join takes from the same columns for every morsel. */
function afterNullRow(vector: Vector): Vector {
  if (!withNullRow.has(vector)) withNullRow.set(vector, concatVectors([vectorFromValues(vector.type, [null]), vector]));
  return withNullRow.get(vector)!;
}
