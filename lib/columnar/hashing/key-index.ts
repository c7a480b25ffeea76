import { firstWhere } from "../../common/arrays.js";
import { BINARY, itemType, type Collation, type SqlType } from "../../types/sql-type.js";
import { runKernel, updated } from "../../wasm/run-kernel.js";
import type { Allocator } from "../allocator.js";
import { readerOf } from "../js/to-js.js";
import { sliceVector } from "../slice.js";
import { byteOrderedKeys, unicodeCollator } from "../sort/collation.js";
import { takeInts } from "../take.js";
import { inTask } from "../task-memory.js";
import {
  arrayTypeOf,
  bytesOf,
  bytesVector,
  elementsPerRow,
  wordsOf,
  type BytesVector,
  type FixedVector,
  type ListVector,
  type StructVector,
  type Vector,
} from "../vector.js";
import { BytesTable } from "./bytes-table.js";
import { distinctCodes } from "./distinct-codes.js";
import { WordTable } from "./word-table.js";

// Every key is looked up in one of two hash tables, of words or of bytes. In a composite key, a column of variable
// width is first replaced by its id in an index of its own.

/** Gives dense ids to rows of keys. Unless it is `adding`, a new key gets -1. */
export interface KeyIndex {
  readonly size: number;
  idsOf(keys: readonly Vector[], length: number, adding: boolean): Int32Array;
}

/** Turns a column into `width` words a row, which are equal just when the values are. */
interface Encoder {
  readonly width: number;
  encode(vector: Vector, adding: boolean): Int32Array;
}

/** Where an index keeps its hash tables. Those in shared memory can be `saved`, and searched by any thread. */
export class Tables {
  private readonly all: object[] = [];

  constructor(
    readonly allocate: Allocator = inTask,
    /** Whether most keys will be distinct, so that a table is better made large at once. */
    readonly allNew = false,
    private readonly restored: readonly object[] = [],
  ) {}

  /** Plain data. An index of the same types makes its tables in the same order, and so can take these over. */
  get saved(): object[] {
    return this.all.map((table) => ({ ...table }));
  }

  add<Table extends object>(table: Table): Table {
    this.all.push(Object.assign(table, this.restored[this.all.length]));
    return table;
  }
}

export function indexFor(types: readonly SqlType[], tables = new Tables()): KeyIndex {
  const index = indexOfRows(types, tables);
  return indexOver(index, (keys, length, adding) => {
    const distinct = distinctCodes(keys, length);
    if (!distinct) return index.idsOf(keys, length, adding);
    return takeInts(index.idsOf(distinct.keys, distinct.keys[0].length, adding), distinct.codes);
  });
}

function indexOfRows(types: readonly SqlType[], tables: Tables): KeyIndex {
  if (types.length !== 1)
    return compositeIndex(
      types.map((type) => encoderFor(type, tables)),
      tables,
    );
  const [type] = types;
  if (isBytes(type)) return bytesIndex((vector) => byteOrderedKeys(vector as BytesVector)!, tables);
  if (type.kind === "array" || type.kind === "map") return listIndex(indexFor([itemType(type)], tables), tables);
  const { width, encode } = encoderFor(type, tables);
  const table = tables.add(new WordTable(width, tables.allocate));
  return indexOver(table, ([key], length, adding) =>
    table.idsOf(encode(key, adding), key.valid, length, adding, tables.allNew),
  );
}

function indexOver(table: { readonly size: number }, idsOf: KeyIndex["idsOf"]): KeyIndex {
  return {
    get size() {
      return table.size;
    },
    idsOf,
  };
}

function isBytes(type: SqlType): boolean {
  return type.kind === "binary" || (type.kind === "string" && type.collation.startsWith("UTF8"));
}

function bytesIndex(toBytes: (vector: Vector, adding: boolean) => BytesVector, tables: Tables): KeyIndex {
  const table = tables.add(new BytesTable(tables.allocate));
  return indexOver(table, ([key], _, adding) => table.idsOf(toBytes(key, adding), adding));
}

/** A list is the ids of its items. Those of a map are sorted, since the order of its entries does not count. */
function listIndex(itemIndex: KeyIndex, tables: Tables): KeyIndex {
  return bytesIndex((vector, adding) => {
    const { offsets, items, length, valid, type } = vector as ListVector;
    const used = sliceVector(items, offsets[0], offsets[length]);
    const ids = itemIndex.idsOf([used], used.length, adding);
    const starts = offsets.map((offset) => offset - offsets[0]);
    if (type.kind === "map") for (let row = 0; row < length; row++) ids.subarray(starts[row], starts[row + 1]).sort();
    return bytesVector(
      BINARY,
      starts.map((start) => 4 * start),
      bytesOf(ids),
      valid,
    );
  }, tables);
}

/** A row is the words of each column, then a bit for each column that is null. */
function compositeIndex(encoders: readonly Encoder[], tables: Tables): KeyIndex {
  const flagsAt = encoders.reduce((total, { width }) => total + width, 0);
  const stride = flagsAt + Math.ceil(encoders.length / 32);
  const table = tables.add(new WordTable(stride, tables.allocate));
  return indexOver(table, (keys, length, adding) => {
    const rows = inTask(Int32Array, stride * length).fill(0);
    let position = 0;
    encoders.forEach(({ width, encode }, column) => {
      const [words, { valid }] = [encode(keys[column], adding), keys[column]];
      const [flags, flag] = [flagsAt + (column >> 5), 1 << column];
      if (runKernel("packColumn", words, width, valid, length, updated(rows), stride, position, flags, flag) === null) {
        for (let row = 0; row < length; row++) {
          if (valid !== null && valid[row] === 0) rows[stride * row + flags] |= flag;
          else for (let i = 0; i < width; i++) rows[stride * row + position + i] = words[width * row + i];
        }
      }
      position += width;
    });
    return table.idsOf(rows, null, length, adding, tables.allNew);
  });
}

function encoderFor(type: SqlType, tables: Tables): Encoder {
  if (type.kind === "struct") {
    const index = indexFor(
      type.fields.map((field) => field.type),
      tables,
    );
    return { width: 1, encode: (key, adding) => index.idsOf((key as StructVector).fields, key.length, adding) };
  }
  if (isBytes(type) || type.kind === "array" || type.kind === "map") {
    const index = indexFor([type], tables);
    return { width: 1, encode: (key, adding) => index.idsOf([key], key.length, adding) };
  }
  if (type.kind === "string") return unicodeEncoder(type.collation, tables);
  const width = (arrayTypeOf(type).BYTES_PER_ELEMENT * elementsPerRow(type)) / 4;
  if (width < 1) return { width: 1, encode: (key) => new Int32Array((key as FixedVector<Int16Array>).values) };
  return { width, encode: (key) => wordsOf((canonical(key) as FixedVector).values) };
}

/** `Intl` can compare strings but not hash them, so each new spelling is looked up in a sorted list. */
function unicodeEncoder(collation: Collation, tables: Tables): Encoder {
  const { compare } = unicodeCollator(collation);
  const { sorted, idBySpelling } = tables.add({ sorted: [] as string[], idBySpelling: new Map<string, number>() });
  const idOf = (text: string, adding: boolean): number => {
    const place = firstWhere(0, sorted.length, (at) => compare(sorted[at], text) >= 0);
    if (place < sorted.length && compare(sorted[place], text) === 0) return idBySpelling.get(sorted[place])!;
    if (!adding) return -1;
    sorted.splice(place, 0, text);
    return sorted.length - 1;
  };
  const encode = (key: Vector, adding: boolean) => {
    const read = readerOf(key);
    return Int32Array.from({ length: key.length }, (_, row) => {
      const text = (read(row) ?? "") as string;
      const id = idBySpelling.get(text) ?? idOf(text, adding);
      if (adding) idBySpelling.set(text, id);
      return id;
    });
  };
  return { width: 1, encode };
}

/** The values with one zero and one NaN, so that equal numbers have equal bits. */
export function canonical(vector: Vector): Vector {
  switch (vector.layout) {
    case "fixed": {
      const { values } = vector;
      if (!(values instanceof Float64Array || values instanceof Float32Array)) return vector;
      const copy = values.slice();
      for (let row = 0; row < copy.length; row++) {
        if (copy[row] === 0) copy[row] = 0;
        else if (copy[row] !== copy[row]) copy[row] = NaN;
      }
      return { ...vector, values: copy };
    }
    case "bytes":
      return vector;
    case "list":
      return { ...vector, items: canonical(vector.items) };
    case "struct":
      return { ...vector, fields: vector.fields.map(canonical) };
  }
}
