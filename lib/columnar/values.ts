import { checkLimit } from "../common/limits.js";
import { itemType, type Field, type SqlType } from "../types/sql-type.js";
import type { Value } from "../types/value.js";
import type { Batch } from "./batch.js";
import { BytesBuilder } from "./bytes-builder.js";
import { takeVector } from "./take.js";
import { decodeText, stringReader } from "./utf8.js";
import {
  arrayTypeOf,
  elementsPerRow,
  fixedVector,
  listVector,
  structVector,
  type FixedArray,
  type FixedVector,
  type Vector,
} from "./vector.js";

export type ValueReader = (row: number) => Value;

/** Reads a vector one value at a time. The layout and the need to check for nulls are settled once, here. */
export function valueReader(vector: Vector): ValueReader {
  const { valid } = vector;
  const read = presentValueReader(vector);
  return valid ? (row) => (valid[row] ? read(row) : null) : read;
}

function presentValueReader(vector: Vector): ValueReader {
  switch (vector.layout) {
    case "fixed":
      return fixedReader(vector);
    case "bytes": {
      const { data, offsets } = vector;
      if (vector.type.kind === "string") return stringReader(vector, decodeText);
      return (row) => data.slice(offsets[row], offsets[row + 1]);
    }
    case "list": {
      const { offsets } = vector;
      const readItem = valueReader(vector.items);
      return (row) => {
        checkLimit("listLength", offsets[row + 1] - offsets[row]);
        const items: Value[] = [];
        for (let item = offsets[row]; item < offsets[row + 1]; item++) items.push(readItem(item));
        return items;
      };
    }
    case "struct": {
      const readers = vector.fields.map(valueReader);
      return (row) => readers.map((read) => read(row));
    }
  }
}

function fixedReader({ type, values }: FixedVector): ValueReader {
  if (type.kind === "boolean") return (row) => values[row] !== 0;
  if (elementsPerRow(type) === 1) return (row) => values[row];
  const halves = values as BigInt64Array;
  return (row) => (halves[2 * row + 1] << 64n) | BigInt.asUintN(64, halves[2 * row]);
}

/** Builds a vector from values that are known to fit the type. */
export function vectorFromValues(type: SqlType, values: readonly Value[]): Vector {
  const valid = validityOf(values);
  switch (type.kind) {
    case "string":
    case "binary": {
      const builder = new BytesBuilder(values.length);
      for (const value of values) {
        if (typeof value === "string") builder.appendText(value);
        else if (value !== null) builder.appendBytes(value as Uint8Array);
        builder.endRow();
      }
      return builder.finish(type, valid);
    }
    case "array":
    case "map": {
      const offsets = new Int32Array(values.length + 1);
      const items: Value[] = [];
      values.forEach((list, row) => {
        if (list !== null) for (const item of list as Value[]) items.push(item);
        offsets[row + 1] = items.length;
      });
      return listVector(type, offsets, vectorFromValues(itemType(type), items), valid);
    }
    case "struct":
      return structVector(type, values.length, batchFromRows(type.fields, values as Value[][]).columns, valid);
    default:
      return fixedVector(type, fixedValues(type, values), valid);
  }
}

/** Builds a batch from rows, each an array of one value a field. A null row has a null in every field. */
export function batchFromRows(fields: readonly Field[], rows: readonly (readonly Value[] | null)[]): Batch {
  const columnAt = (position: number) => rows.map((row) => row && row[position]);
  return {
    length: rows.length,
    columns: fields.map(({ type }, position) => vectorFromValues(type, columnAt(position))),
  };
}

/** A vector with the same value in every row. */
export function repeatValue(type: SqlType, value: Value, length: number): Vector {
  const single = vectorFromValues(type, [value]);
  return length === 1 ? single : takeVector(single, new Int32Array(length));
}

function validityOf(values: readonly Value[]): Uint8Array | null {
  if (!values.includes(null)) return null;
  const valid = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) valid[row] = values[row] === null ? 0 : 1;
  return valid;
}

function fixedValues(type: SqlType, values: readonly Value[]): FixedArray {
  const wide = elementsPerRow(type) === 2;
  const array = new (arrayTypeOf(type))(wide ? 2 * values.length : values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row] as number | bigint | null;
    if (value === null) continue;
    array[wide ? 2 * row : row] = value;
    if (wide) array[2 * row + 1] = (value as bigint) >> 64n;
  }
  return array;
}
