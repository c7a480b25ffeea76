import type { Batch } from "./batch.js";
import { dictionaryOf, dictionaryVector } from "./dictionary.js";
import { bytesVector, elementsPerRow, fixedVector, listVector, structVector, type Vector } from "./vector.js";

/** The rows from `start` up to `end`, without copying them. */
export function sliceVector(vector: Vector, start: number, end: number): Vector {
  if (start === 0 && end === vector.length) return vector;
  const dictionary = dictionaryOf(vector);
  if (dictionary) return dictionaryVector(dictionary.entries, dictionary.codes.subarray(start, end));
  const { type } = vector;
  const valid = vector.valid?.subarray(start, end);
  switch (vector.layout) {
    case "fixed": {
      const width = elementsPerRow(type);
      return fixedVector(type, vector.values.subarray(start * width, end * width), valid);
    }
    case "bytes":
      return bytesVector(type, vector.offsets.subarray(start, end + 1), vector.data, valid);
    case "list":
      return listVector(type, vector.offsets.subarray(start, end + 1), vector.items, valid);
    case "struct": {
      const fields = vector.fields.map((field) => sliceVector(field, start, end));
      return structVector(type, end - start, fields, valid);
    }
  }
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end === batch.length) return batch;
  return { length: end - start, columns: batch.columns.map((column) => sliceVector(column, start, end)) };
}
