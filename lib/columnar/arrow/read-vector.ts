import { Type } from "@uwdata/flechette/dist/flechette.mjs";
import { itemType, type ArraySqlType, type MapSqlType, type SqlType } from "../../types/sql-type.js";
import { checkOffset } from "../allocator.js";
import { BytesBuilder } from "../bytes-builder.js";
import { concatVectors } from "../concat.js";
import { Misfit } from "../js/misfit.js";
import { takeVector } from "../take.js";
import { repeatValue } from "../values.js";
import {
  bothValid,
  bytesVector,
  fixedVector,
  listVector,
  structVector,
  type ListVector,
  type Vector,
} from "../vector.js";
import { unpackBits } from "./bits.js";
import { readFixed } from "./read-fixed.js";
import { checkIntact, type Source, type SourceSlice } from "./source.js";

/** Reads Flechette batches as vectors, which may share their buffers. It decodes each dictionary once. */
export class VectorReader {
  /** Whether a time has lost digits that are finer than microseconds. */
  hasCutNanos = false;
  private readonly dictionaries = new Map<object, Vector>();

  read(source: Source, type: SqlType, start: number, end: number): Vector {
    checkIntact(end <= source.length);
    if (type.kind === "void" || start === end) return repeatValue(type, null, end - start);
    const slice = { source, start, end, valid: validityOf(source, start, end) };
    if (source.type.typeId === Type.Dictionary) return this.readDictionary(slice, type);
    if (source.type.typeId === Type.RunEndEncoded) return this.readRuns(slice, type);
    switch (type.kind) {
      case "string":
      case "binary":
        return readBytes(slice, type);
      case "array":
      case "map":
        return source.sizes ? this.readListView(slice, type) : this.readList(slice, type);
      case "struct": {
        const fields = type.fields.map((field, i) => this.read(source.children[i], field.type, start, end));
        return structVector(type, end - start, fields, slice.valid);
      }
      default:
        return fixedVector(
          type,
          readFixed(slice, type, () => (this.hasCutNanos = true)),
          slice.valid,
        );
    }
  }

  private readList(slice: SourceSlice, type: ArraySqlType | MapSqlType): Vector {
    const [items] = slice.source.children;
    const { offsets, first, last } = offsetsOf(slice, items.length);
    return listVector(type, offsets, this.read(items, itemType(type), first, last), slice.valid);
  }

  private readListView({ source, start, end, valid }: SourceSlice, type: ArraySqlType | MapSqlType): Vector {
    const [items] = source.children;
    const offsets = new Int32Array(end - start + 1);
    const chosen: number[] = [];
    for (let row = start; row < end; row++) {
      if (!valid || valid[row - start]) {
        const first = Number(source.offsets[row]);
        const last = first + Number(source.sizes[row]);
        checkIntact(first >= 0 && first <= last && last <= items.length);
        for (let item = first; item < last; item++) chosen.push(item);
      }
      offsets[row - start + 1] = chosen.length;
    }
    const all = this.read(items, itemType(type), 0, items.length);
    return listVector(type, offsets, takeVector(all, Int32Array.from(chosen)), valid);
  }

  private readDictionary({ source, start, end, valid }: SourceSlice, type: SqlType): Vector {
    const entries = this.entriesOf(source.dictionary, type);
    const nullEntry = entries.length - 1;
    const keys = new Int32Array(end - start).fill(nullEntry);
    for (let row = 0; row < keys.length; row++) {
      if (valid && !valid[row]) continue;
      const key = Number(source.values[start + row]);
      checkIntact(key >= 0 && key < nullEntry);
      keys[row] = key;
    }
    const vector = takeVector(entries, keys);
    return { ...vector, type, valid: vector.valid?.includes(0) ? vector.valid : null };
  }

  /** A dictionary's values, and then a null for null rows to point at. */
  private entriesOf(dictionary: Source["dictionary"], type: SqlType): Vector {
    let entries = this.dictionaries.get(dictionary);
    if (!entries) {
      const parts = dictionary.data.map((part) => this.read(part, type, 0, part.length));
      this.dictionaries.set(dictionary, (entries = concatVectors([...parts, repeatValue(type, null, 1)])));
    }
    return entries;
  }

  private readRuns({ source, start, end }: SourceSlice, type: SqlType): Vector {
    const [{ values: runEnds }, values] = source.children;
    const firstRun = runEnds.findIndex((runEnd) => runEnd > start);
    checkIntact(firstRun >= 0 && end <= runEnds[runEnds.length - 1]);
    const runs = new Int32Array(end - start);
    let run = firstRun;
    for (let row = start; row < end; row++) {
      while (runEnds[run] <= row) run++;
      runs[row - start] = run - firstRun;
    }
    return takeVector(this.read(values, type, firstRun, run + 1), runs);
  }
}

function validityOf({ nullCount, validity }: Source, start: number, end: number): Uint8Array | null {
  if (!nullCount || !validity) return null;
  checkIntact(end <= 8 * validity.length);
  const valid = unpackBits(validity, start, end);
  return valid.includes(0) ? valid : null;
}

function readBytes(slice: SourceSlice, type: SqlType): Vector {
  if (slice.source.data) return readViews(slice, type);
  const data = slice.source.values as Uint8Array;
  const { offsets, first, last } = offsetsOf(slice, data.length);
  return bytesVector(type, offsets, data.subarray(first, last), slice.valid);
}

/** A view is 16 bytes: a length, then up to 12 bytes in place, or else a prefix, a buffer's number and an offset. */
function readViews({ source, start, end, valid }: SourceSlice, type: SqlType): Vector {
  const views = source.values as Uint8Array;
  checkIntact(16 * end <= views.length);
  const words = new DataView(views.buffer, views.byteOffset, views.length);
  const builder = new BytesBuilder(end - start);
  for (let row = start; row < end; row++) {
    const length = valid && !valid[row - start] ? 0 : words.getUint32(16 * row, true);
    const bytes = length <= 12 ? views : source.data[words.getUint32(16 * row + 8, true)];
    const first = length <= 12 ? 16 * row + 4 : words.getUint32(16 * row + 12, true);
    checkIntact(first + length <= bytes?.length);
    builder.appendBytes(bytes, first, first + length);
    builder.endRow();
  }
  return builder.finish(type, valid);
}

/** Offsets of any width, or of a fixed stride, as 32-bit ones from 0; and the items that they span. */
function offsetsOf({ source, start, end }: SourceSlice, itemCount: number) {
  const stride = "stride" in source.type ? source.type.stride : undefined;
  const offsetAt = (row: number) => (stride === undefined ? Number(source.offsets[row]) : row * stride);
  const [first, last] = [offsetAt(start), offsetAt(end)];
  checkIntact(first >= 0 && last <= itemCount);
  checkOffset(last - first);
  const offsets = new Int32Array(end - start + 1);
  for (let row = 1; row < offsets.length; row++) {
    const offset = offsetAt(start + row) - first;
    checkIntact(offset >= offsets[row - 1] && offset <= last - first);
    offsets[row] = offset;
  }
  return { offsets, first, last };
}

/** Arrow does not enforce nullability, and the engine relies on it. Rows under a null parent are not `present`. */
export function checkNulls(vector: Vector, nullable: boolean, present: Uint8Array | null = null): void {
  const { type, valid } = vector;
  if (!nullable && valid?.some((isValid, row) => !isValid && (!present || present[row]))) {
    throw new Misfit("NOT_NULL_ASSERT_VIOLATION", "a value is null where the schema allows no null");
  }
  if (vector.layout === "struct" && type.kind === "struct") {
    const rows = bothValid(present, valid);
    vector.fields.forEach((field, i) => checkNulls(field, type.fields[i].nullable, rows));
  } else if (vector.layout === "list") {
    const containsNull = type.kind === "array" && type.containsNull;
    checkNulls(vector.items, containsNull, presentItems(vector, bothValid(present, valid)));
  }
}

function presentItems({ offsets, items }: ListVector, rows: Uint8Array | null): Uint8Array | null {
  if (!rows) return null;
  const present = new Uint8Array(items.length);
  rows.forEach((isPresent, row) => present.fill(isPresent, offsets[row], offsets[row + 1]));
  return present;
}
