import { itemType, type SqlType } from "../types/sql-type.js";
import type { Allocator } from "./allocator.js";
import type { Batch } from "./batch.js";
import { copyBytes } from "./concat.js";
import {
  arrayTypeOf,
  bytesVector,
  elementsPerRow,
  fixedVector,
  listVector,
  structVector,
  type FixedArray,
  type Vector,
} from "./vector.js";

// The spill format: a batch's arrays back to back, as an arena lays them out. Reading asks an arena for the same arrays
// in the same order, and so copies nothing. A spill file never outlives its query.

/** Enough bytes for the headers of a batch's vectors, on top of `batchBytes`. */
export function headerBytes(vectors: readonly Vector[]): number {
  const nested = (vector: Vector) =>
    vector.layout === "list" ? [vector.items] : vector.layout === "struct" ? vector.fields : [];
  return vectors.reduce((total, vector) => total + 8 + headerBytes(nested(vector)), 8);
}

export function writeRows(batch: Batch, start: number, end: number, allocate: Allocator): void {
  allocate(Int32Array, 1)[0] = end - start;
  for (const column of batch.columns) writeVector(column, start, end, allocate);
}

export function readRows(types: readonly SqlType[], next: Allocator): Batch {
  const [length] = next(Int32Array, 1);
  return { length, columns: types.map((type) => readVector(type, length, next)) };
}

function writeVector(vector: Vector, start: number, end: number, allocate: Allocator): void {
  allocate(Uint8Array, 1)[0] = vector.valid ? 1 : 0;
  if (vector.valid) writeArray(vector.valid, start, end, allocate);
  if (vector.layout === "fixed") {
    const width = elementsPerRow(vector.type);
    writeArray(vector.values, start * width, end * width, allocate);
  } else if (vector.layout === "struct") {
    for (const field of vector.fields) writeVector(field, start, end, allocate);
  } else {
    const { offsets } = vector;
    const rebased = allocate(Int32Array, end - start + 1);
    for (let row = start; row <= end; row++) rebased[row - start] = offsets[row] - offsets[start];
    if (vector.layout === "bytes") writeArray(vector.data, offsets[start], offsets[end], allocate);
    else writeVector(vector.items, offsets[start], offsets[end], allocate);
  }
}

function writeArray(array: FixedArray, start: number, end: number, allocate: Allocator): void {
  const size = array.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(array.buffer, array.byteOffset + start * size, (end - start) * size);
  copyBytes(bytes, allocate(Uint8Array, bytes.length), 0);
}

function readVector(type: SqlType, length: number, next: Allocator): Vector {
  const valid = next(Uint8Array, 1)[0] ? next(Uint8Array, length) : null;
  switch (type.kind) {
    case "string":
    case "binary": {
      const offsets = next(Int32Array, length + 1);
      return bytesVector(type, offsets, next(Uint8Array, offsets[length]), valid);
    }
    case "array":
    case "map": {
      const offsets = next(Int32Array, length + 1);
      return listVector(type, offsets, readVector(itemType(type), offsets[length], next), valid);
    }
    case "struct":
      return structVector(
        type,
        length,
        type.fields.map((field) => readVector(field.type, length, next)),
        valid,
      );
    default:
      return fixedVector(type, next(arrayTypeOf(type), length * elementsPerRow(type)), valid);
  }
}
