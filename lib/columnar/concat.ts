import { Workspace } from "../wasm/workspace.js";
import { checkOffset, type Allocator } from "./allocator.js";
import type { Batch } from "./batch.js";
import { dictionaryOf, dictionaryVector } from "./dictionary.js";
import { sliceVector } from "./slice.js";
import { takeVector } from "./take.js";
import { inTask, isInTask } from "./task-memory.js";
import {
  arrayTypeOf,
  bytesVector,
  elementsPerRow,
  fixedVector,
  listVector,
  structVector,
  usedBytes,
  type BytesVector,
  type FixedArray,
  type FixedVector,
  type ListVector,
  type StructVector,
  type Vector,
} from "./vector.js";

/** Copies one or more vectors of one type, end to end. */
export function concatVectors(parts: readonly Vector[], allocate: Allocator = inTask): Vector {
  const { type, layout } = parts[0];
  const dictionary = parts.length === 1 && dictionaryOf(parts[0]);
  if (dictionary) return takeVector(dictionary.entries, dictionary.codes, allocate);
  const length = parts.reduce((total, part) => total + part.length, 0);
  const valid = concatValidity(parts, length, allocate);
  switch (layout) {
    case "fixed": {
      const arrays = (parts as FixedVector[]).map((part) => part.values);
      return fixedVector(type, fill(allocate(arrayTypeOf(type), length * elementsPerRow(type)), arrays), valid);
    }
    case "bytes": {
      const offsets = concatOffsets(parts as BytesVector[], length, allocate);
      const arrays = (parts as BytesVector[]).map(usedBytes);
      return bytesVector(type, offsets, fill(allocate(Uint8Array, offsets[length]), arrays), valid);
    }
    case "list": {
      const offsets = concatOffsets(parts as ListVector[], length, allocate);
      const items = (parts as ListVector[]).map((part) =>
        sliceVector(part.items, part.offsets[0], part.offsets[part.length]),
      );
      return listVector(type, offsets, concatVectors(items, allocate), valid);
    }
    case "struct": {
      const fields = concatEach(
        (parts as StructVector[]).map((part) => part.fields),
        allocate,
      );
      return structVector(type, length, fields, valid);
    }
  }
}

/** Copies one or more batches of one schema, end to end. */
export function concatBatches(parts: readonly Batch[], allocate: Allocator = inTask): Batch {
  const length = parts.reduce((total, part) => total + part.length, 0);
  return {
    length,
    columns: concatEach(
      parts.map((part) => part.columns),
      allocate,
    ),
  };
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  return fill(
    inTask(
      Uint8Array,
      parts.reduce((total, part) => total + part.length, 0),
    ),
    parts,
  );
}

function concatEach(groups: readonly (readonly Vector[])[], allocate: Allocator): Vector[] {
  return groups[0].map((_, position) =>
    concatVectors(
      groups.map((group) => group[position]),
      allocate,
    ),
  );
}

function fill<A extends FixedArray>(target: A, arrays: readonly FixedArray[]): A {
  let at = 0;
  for (const array of arrays) {
    if (target instanceof Uint8Array) copyBytes(array as Uint8Array, target, at);
    else target.set(array as never, at);
    at += array.length;
  }
  return target;
}

function concatValidity(parts: readonly Vector[], length: number, allocate: Allocator): Uint8Array | null {
  if (parts.every((part) => !part.valid)) return null;
  const valid = allocate(Uint8Array, length);
  let at = 0;
  for (const part of parts) {
    if (part.valid) copyBytes(part.valid, valid, at);
    else valid.fill(1, at, at + part.length);
    at += part.length;
  }
  return valid;
}

function concatOffsets(parts: readonly (BytesVector | ListVector)[], length: number, allocate: Allocator): Int32Array {
  const merged = allocate(Int32Array, length + 1);
  let at = 0;
  let end = 0;
  for (const { offsets } of parts) {
    const count = offsets.length - 1;
    const shift = end - offsets[0];
    end = checkOffset(offsets[count] + shift);
    copyShifted(offsets.subarray(0, count), shift, merged, at);
    at += count;
  }
  merged[length] = end;
  return merged;
}

/** Copies offsets, codes or row numbers to a position, adding `shift` to each. */
export function copyShifted(from: Int32Array, shift: number, to: Int32Array, at: number): void {
  if (shift === 0) to.set(from, at);
  else if (isInTask(to)) {
    to.set(from, at);
    Workspace.get()!.kernels.shiftInts(to.byteOffset + 4 * at, from.length, shift);
  } else for (let i = 0; i < from.length; i++) to[at + i] = from[i] + shift;
}

const DETOUR_BYTES = 16 * 1024;
const WORTH_A_DETOUR = 512;

let detour: Uint8Array | undefined;

/**
 * Copies bytes to a position. When either side is shared memory, V8 copies whole words only if both are aligned
 * alike, and is otherwise eight times slower. So such a copy goes through private memory, where it can be shifted.
 */
export function copyBytes(from: Uint8Array, to: Uint8Array, position: number): void {
  const fromAlignment = from.byteOffset & 7;
  const toAlignment = (to.byteOffset + position) & 7;
  const sharedSource = !(from.buffer instanceof ArrayBuffer);
  if (
    from.length < WORTH_A_DETOUR ||
    fromAlignment === toAlignment ||
    (!sharedSource && to.buffer instanceof ArrayBuffer)
  ) {
    return to.set(from, position);
  }
  if (isInTask(to)) {
    // Task memory has room after every array.
    const shift = (fromAlignment - toAlignment) & 7;
    const padded = new Uint8Array(to.buffer, to.byteOffset + position, from.length + shift);
    padded.set(from, shift);
    return void padded.copyWithin(0, shift);
  }
  detour ??= new Uint8Array(DETOUR_BYTES + 8);
  for (let done = 0; done < from.length; done += DETOUR_BYTES) {
    const part = from.subarray(done, done + DETOUR_BYTES);
    detour.set(part, fromAlignment);
    detour.copyWithin(toAlignment, fromAlignment, fromAlignment + part.length);
    to.set(detour.subarray(toAlignment, toAlignment + part.length), position + done);
  }
}

/** The parts as one batch. Unlike `concatBatches`, it does not copy a lone part, and keeps small dictionaries. */
export function asOneBatch(parts: readonly Batch[]): Batch {
  if (parts.length === 1) return parts[0];
  const length = parts.reduce((total, part) => total + part.length, 0);
  return {
    length,
    columns: parts[0].columns.map((_, column) => asOneVector(parts.map((part) => part.columns[column]))),
  };
}

export function asOneVector(parts: readonly Vector[]): Vector {
  if (parts.length === 1) return parts[0];
  const { type, layout } = parts[0];
  const length = parts.reduce((total, part) => total + part.length, 0);
  if (layout !== "struct") return concatDictionaries(parts, length) ?? concatVectors(parts);
  const { columns } = asOneBatch((parts as StructVector[]).map(({ length, fields }) => ({ length, columns: fields })));
  return structVector(type, length, columns, concatValidity(parts, length, inTask));
}

/** Concatenates the parts' entries too, each only once. Returns null unless they are few for so many rows. */
function concatDictionaries(parts: readonly Vector[], length: number): Vector | null {
  const firstCodes = new Map<Vector, number>();
  let entryCount = 0;
  for (const part of parts) {
    const entries = dictionaryOf(part)?.entries;
    if (!entries) return null;
    if (firstCodes.has(entries)) continue;
    firstCodes.set(entries, entryCount);
    entryCount += entries.length;
  }
  if (firstCodes.size > 1 && 2 * entryCount > length) return null;
  const joined = inTask(Int32Array, length);
  let at = 0;
  for (const part of parts) {
    const { entries, codes } = dictionaryOf(part)!;
    copyShifted(codes, firstCodes.get(entries)!, joined, at);
    at += codes.length;
  }
  return dictionaryVector(asOneVector([...firstCodes.keys()]), joined);
}
