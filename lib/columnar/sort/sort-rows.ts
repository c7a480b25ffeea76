import { INT } from "../../types/sql-type.js";
import type { Batch } from "../batch.js";
import { smallDictionaryOf } from "../dictionary.js";
import { allRows, takeVector } from "../take.js";
import { inTask } from "../task-memory.js";
import { fixedVector } from "../vector.js";
import { ascendingKey, keyComparator, rowComparator, type Comparator, type SortKey } from "./comparator.js";
import { ENTRY, KeyWords } from "./key-words.js";
import { existingOrder } from "./presorted.js";

/** Fewer rows than this are sorted by the comparator before the kernels would be set up. */
export const FEW_ROWS = 32;

/** The numbers of the first `limit` rows, in the comparator's order, with ties in their original order. */
export function sortedRows(given: Batch, keys: readonly SortKey[], limit = given.length): Int32Array {
  const wanted = Math.min(limit, given.length);
  if (wanted === 0 || keys.length === 0) return allRows(wanted);
  const batch = withRanks(given, keys);
  const order = batch.length >= FEW_ROWS && existingOrder(batch, keys);
  if (order === "sorted") return allRows(wanted, inTask(Int32Array, wanted));
  if (order === "reversed")
    return allRows(batch.length, inTask(Int32Array, batch.length)).reverse().subarray(0, wanted);
  const comparator = () => rowComparator(keys, batch.columns);
  const fast =
    batch.length < FEW_ROWS
      ? null
      : KeyWords.use(batch, keys, (words) => byKeyWords(words, batch.length, wanted, comparator));
  return fast ?? Int32Array.from(Array.from(allRows(batch.length)).sort(comparator()).slice(0, wanted));
}

/** Replaces each key that is a dictionary of strings by the ranks of its entries, which order alike in one word. */
function withRanks(batch: Batch, keys: readonly SortKey[]): Batch {
  const columns = batch.columns.slice();
  for (const { column } of keys) {
    const dictionary = smallDictionaryOf(columns[column]);
    if (dictionary?.entries.layout !== "bytes") continue;
    const { entries, codes } = dictionary;
    const order = sortedRows({ length: entries.length, columns: [entries] }, [ascendingKey(0)]);
    const [compare, ranks] = [keyComparator(entries, entries), inTask(Int32Array, order.length)];
    order.forEach((entry, i) => (ranks[entry] = i > 0 && compare(order[i - 1], entry) === 0 ? ranks[order[i - 1]] : i));
    columns[column] = takeVector(fixedVector(INT, ranks, entries.valid), codes);
  }
  return { length: batch.length, columns };
}

/** Radix passes over the normalised key, and then the comparator for the ties that its words could not break. */
function byKeyWords(keyWords: KeyWords, length: number, wanted: number, comparator: () => Comparator): Int32Array {
  const { workspace, columnsAt, columnsEnd, start, spare } = keyWords;
  const work = workspace.reserve(ENTRY * length);
  const tieCount = workspace.kernels.sortByKey(columnsAt, columnsEnd, start, length, wanted, spare, work);
  const rows = workspace.read(spare, inTask(Int32Array, wanted));
  if (tieCount === 0) return rows;

  const compare = comparator();
  const ties = workspace.ints(work + ENTRY * (length - tieCount), 2 * tieCount);
  for (let i = 0; i < ties.length; i += 2) {
    const [first, last] = [ties[i], ties[i + 1]];
    const tied = Array.from({ length: last - first }, (_, at) => keyWords.rowAt(start + ENTRY * (first + at)));
    rows.set(tied.sort(compare).slice(0, wanted - first), first);
  }
  return rows;
}
