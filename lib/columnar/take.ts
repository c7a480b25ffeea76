import { viewOf } from "../common/arrays.js";
import { filled, runKernel } from "../wasm/run-kernel.js";
import { Workspace } from "../wasm/workspace.js";
import { checkOffset, type Allocator } from "./allocator.js";
import type { Batch } from "./batch.js";
import { concatVectors } from "./concat.js";
import { dictionaryOf, dictionaryVector, type CodeCache } from "./dictionary.js";
import { beyondTask, inTask, isInTask } from "./task-memory.js";
import { vectorFromValues } from "./values.js";
import {
  arrayTypeOf,
  bothValid,
  bytesOf,
  bytesVector,
  elementsPerRow,
  fixedVector,
  listVector,
  structVector,
  usedBytes,
  widthOf,
  wordsOf,
  type BytesVector,
  type FixedArray,
  type FixedVector,
  type ListVector,
  type Vector,
} from "./vector.js";

/** Copies the given rows, in the given order. Filters, shuffles and sorts all move their rows with this. */
export function takeVector(vector: Vector, rows: Int32Array, allocate: Allocator = inTask): Vector {
  const dictionary = dictionaryOf(vector);
  if (dictionary) return takeVector(dictionary.entries, takeInts(dictionary.codes, rows), allocate);
  const valid = takeValidity(vector.valid, rows, allocate);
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

export function takeBatch(batch: Batch, rows: Int32Array, allocate: Allocator = inTask): Batch {
  return { length: rows.length, columns: batch.columns.map((column) => takeVector(column, rows, allocate)) };
}

/** The same rows as `takeBatch` gives, as a selection: a column is copied only if, and when, it is read. */
export function selectRows({ columns }: Batch, rows: Int32Array): Batch {
  const cache: CodeCache = new Map();
  return { length: rows.length, columns: columns.map((column) => dictionaryVector(column, rows, cache)) };
}

export function takeInts(ints: Int32Array, rows: Int32Array): Int32Array {
  return gather(ints, 4, rows, inTask(Int32Array, rows.length));
}

export function takeValidity(valid: Uint8Array | null, rows: Int32Array, allocate = inTask): Uint8Array | null {
  return valid && gather(valid, 1, rows, allocate(Uint8Array, rows.length));
}

let counting = new Int32Array(0);

/** The row numbers 0, 1, ... up to `length`. Copying them from a list that is kept is faster than counting again. */
export function allRows(length: number, rows: Int32Array = new Int32Array(length)): Int32Array {
  if (counting.length < length) counting = new Int32Array(2 * length).map((_, row) => row);
  rows.set(counting.subarray(0, length));
  return rows;
}

const withNullRow = new WeakMap<Vector, Vector>();

/** Selects the given rows of each column, with a null for row -1. */
export function takeOrNull(columns: readonly Vector[], rows: Int32Array): readonly Vector[] {
  if (columns.length === 0 || !rows.includes(-1)) return selectRows({ length: 0, columns }, rows).columns;
  const [shifted, clamped, found] = [
    inTask(Int32Array, rows.length),
    inTask(Int32Array, rows.length),
    inTask(Uint8Array, rows.length),
  ];
  for (let i = 0; i < rows.length; i++) {
    shifted[i] = rows[i] + 1;
    clamped[i] = Math.max(rows[i], 0);
    found[i] = ~rows[i] >>> 31;
  }
  return columns.map((column) => {
    if (column.layout !== "fixed" || column.length <= rows.length)
      return dictionaryVector(afterNullRow(column), shifted);
    // A long column of numbers is not worth copying to give it a null row.
    const taken = takeVector(column, clamped);
    return { ...taken, valid: bothValid(found, taken.valid) };
  });
}

/** Cached, since a join takes from the same columns for every morsel. */
function afterNullRow(vector: Vector): Vector {
  const join = () => concatVectors([vectorFromValues(vector.type, [null]), vector]);
  if (!withNullRow.has(vector)) withNullRow.set(vector, beyondTask(join));
  return withNullRow.get(vector)!;
}

function takeList(vector: ListVector, rows: Int32Array, valid: Uint8Array | null, allocate: Allocator): ListVector {
  const from = vector.offsets;
  const offsets = allocate(Int32Array, rows.length + 1);
  const items = inTask(Int32Array, checkOffset(sumLengths(from, rows, offsets)));
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let item = from[rows[i]]; item < from[rows[i] + 1]; item++) items[at++] = item;
  }
  return listVector(vector.type, offsets, takeVector(vector.items, items, allocate), valid);
}

function sumLengths(from: Int32Array, rows: Int32Array, offsets: Int32Array): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    offsets[i] = total;
    total += from[rows[i] + 1] - from[rows[i]];
  }
  offsets[rows.length] = total;
  return total;
}

/** A JavaScript loop gets through this many rows in the time that a kernel takes to call. */
const LEAST_ROWS = 64;
/** A source outside task memory is copied in whole, which does not pay when few of its rows are taken. */
const SPARSEST = 16;

function suitsKernel(source: FixedArray, sourceRows: number, rows: Int32Array): boolean {
  return rows.length >= LEAST_ROWS && (sourceRows <= SPARSEST * rows.length || isInTask(source));
}

function takeFixed({ type, values }: FixedVector, rows: Int32Array, allocate: Allocator): FixedArray {
  const taken = allocate(arrayTypeOf(type), rows.length * elementsPerRow(type));
  return gather(values, widthOf(type), rows, taken);
}

function gather<A extends FixedArray>(from: A, width: number, rows: Int32Array, to: A): A {
  const suits = suitsKernel(from, from.byteLength / width, rows);
  if (suits && runKernel("gather", from, width, rows, rows.length, filled(to)) !== null) return to;
  if (width < 4) gatherBytes(bytesOf(from), width, rows, bytesOf(to));
  else gatherWords(wordsOf(from), width / 4, rows, wordsOf(to));
  return to;
}

// Two loops, because one that has seen only one kind of array compiles to plain loads and stores.
function gatherBytes(from: Uint8Array, width: number, rows: Int32Array, to: Uint8Array): void {
  for (let byte = 0; byte < width; byte++)
    for (let i = 0; i < rows.length; i++) to[width * i + byte] = from[width * rows[i] + byte];
}

function gatherWords(from: Int32Array, width: number, rows: Int32Array, to: Int32Array): void {
  for (let word = 0; word < width; word++)
    for (let i = 0; i < rows.length; i++) to[width * i + word] = from[width * rows[i] + word];
}

function takeBytesInWasm(
  vector: BytesVector,
  rows: Int32Array,
  valid: Uint8Array | null,
  allocate: Allocator,
): BytesVector | null {
  if (!suitsKernel(vector.data, vector.length, rows)) return null;
  const used = usedBytes(vector);
  return Workspace.use(vector.offsets.byteLength + used.length + 3 * rows.byteLength, (workspace) => {
    const [dataAt, startsAt] = [workspace.add(used) - vector.offsets[0], workspace.reserve(rows.byteLength)];
    const offsets = allocate(Int32Array, rows.length + 1);
    const [fromAt, rowsAt, offsetsAt] = [workspace.add(vector.offsets), workspace.add(rows), workspace.output(offsets)];
    const total = checkOffset(workspace.kernels.gatherOffsets(fromAt, rowsAt, rows.length, startsAt, offsetsAt));
    const data = allocate(Uint8Array, total);
    if (runKernel("gatherStrings", dataAt, startsAt, offsetsAt, rows.length, filled(data)) === null)
      copyStrings(vector, rows, data);
    return bytesVector(vector.type, offsets, data, valid);
  });
}

/** A part of each string: its bytes from `starts[row]` up to `ends[row]`, which are positions in `data`. */
export function takeSpans(vector: BytesVector, starts: Int32Array, ends: Int32Array): BytesVector {
  const { length, data, type, valid } = vector;
  const offsets = inTask(Int32Array, length + 1);
  offsets[0] = 0;
  for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row] + ends[row] - starts[row];
  const [taken, used] = [inTask(Uint8Array, offsets[length]), usedBytes(vector)];
  const inWasm = Workspace.use(used.length, (workspace) =>
    runKernel("gatherStrings", workspace.add(used) - vector.offsets[0], starts, offsets, length, filled(taken)),
  );
  if (inWasm === null) starts.forEach((start, row) => taken.set(data.subarray(start, ends[row]), offsets[row]));
  return bytesVector(type, offsets, taken, valid);
}

function takeBytes(vector: BytesVector, rows: Int32Array, valid: Uint8Array | null, allocate: Allocator): BytesVector {
  const offsets = allocate(Int32Array, rows.length + 1);
  const data = allocate(Uint8Array, checkOffset(sumLengths(vector.offsets, rows, offsets)));
  copyStrings(vector, rows, data);
  return bytesVector(vector.type, offsets, data, valid);
}

/** From this length on, a call to the runtime's own copy pays for itself. */
const LONG = 256;

function copyStrings({ data, offsets }: BytesVector, rows: Int32Array, to: Uint8Array): void {
  const [source, target] = [viewOf(data), viewOf(to)];
  for (let i = 0, write = 0; i < rows.length; i++) {
    let read = offsets[rows[i]];
    const end = offsets[rows[i] + 1];
    if (end - read >= LONG) {
      to.set(data.subarray(read, end), write);
      write += end - read;
      continue;
    }
    for (; read + 4 <= end; read += 4, write += 4) target.setInt32(write, source.getInt32(read, true), true);
    while (read < end) to[write++] = data[read++];
  }
}
