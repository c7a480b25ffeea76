// A block holds a column that has a small dictionary as one byte a row, and its entries go beside it.
import type { Batch } from "../../columnar/batch.js";
import { asOneVector } from "../../columnar/concat.js";
import { dictionaryVector, smallDictionaryOf } from "../../columnar/dictionary.js";
import { toOwned } from "../../columnar/share.js";
import { batchBytes } from "../../columnar/size.js";
import { ascendingKey } from "../../columnar/sort/comparator.js";
import { sortedRows } from "../../columnar/sort/sort-rows.js";
import { takeBatch, takeVector } from "../../columnar/take.js";
import { inTask } from "../../columnar/task-memory.js";
import { arraysOf, bytesOf, fixedVector, widthOf, type FixedVector, type Vector } from "../../columnar/vector.js";
import { TINYINT } from "../../types/sql-type.js";
import { filled, runKernel } from "../../wasm/run-kernel.js";

export interface StoredEntries {
  /** They are sorted, so that blocks with the same values have the same entries. */
  readonly vector: Vector;
  /** Equal for equal entries. */
  readonly key: string;
}

/** By the position of their column. */
export type BlockEntries = ReadonlyMap<number, StoredEntries>;

const MOST_ENTRIES = 128;
const MOST_ENTRY_BYTES = 4096;
/** With fewer rows, the entries would cost more than they save. */
const LEAST_ROWS = 1024;

export function withCodes({ length, columns }: Batch): { batch: Batch; entries: BlockEntries } {
  const entries = new Map<number, StoredEntries>();
  const coded = columns.map((column, position) => {
    const dictionary = length >= LEAST_ROWS && smallDictionaryOf(column);
    if (!dictionary || dictionary.entries.length > MOST_ENTRIES) return column;
    const own = { length: dictionary.entries.length, columns: [dictionary.entries] };
    if (batchBytes(own) > MOST_ENTRY_BYTES || (column.layout === "fixed" && widthOf(column.type) < 4)) return column;
    const order = sortedRows(own, [ascendingKey(0)]);
    const ranks = new Int8Array(order.length);
    order.forEach((entry, rank) => (ranks[entry] = rank));
    const [vector] = toOwned([takeBatch(own, order)]).columns;
    const key = arraysOf(vector)
      .map((array) => `${array.length} ${String.fromCharCode(...bytesOf(array))}`)
      .join();
    entries.set(position, { vector, key });
    return takeVector(fixedVector(TINYINT, ranks), dictionary.codes);
  });
  return { batch: { length, columns: coded }, entries };
}

/** Joins segments into one batch, with dictionary vectors for their codes. */
export function joinCoded(parts: readonly Batch[], entries: readonly BlockEntries[]): Batch {
  const columns = parts[0].columns.map((_, position) => {
    const [vectors, own] = [parts.map((part) => part.columns[position]), entries.map((all) => all.get(position))];
    if (own.every((each) => each?.key === own[0]?.key)) return decoded(asOneVector(vectors), own[0]);
    return asOneVector(vectors.map((vector, i) => decoded(vector, own[i])));
  });
  return { length: parts.reduce((total, part) => total + part.length, 0), columns };
}

function decoded(vector: Vector, entries: StoredEntries | undefined): Vector {
  if (!entries) return vector;
  const [{ values, length }, codes] = [vector as FixedVector<Int8Array>, inTask(Int32Array, vector.length)];
  if (runKernel("widenIntegers", values, 1, length, filled(codes), 4) === null) codes.set(values);
  return dictionaryVector(entries.vector, codes);
}
