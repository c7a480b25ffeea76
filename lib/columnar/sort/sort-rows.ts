import type { Batch } from "../batch.js";
import { allRows } from "../take.js";
import { inTask } from "../task-memory.js";
import { rowComparator, type Comparator, type SortKey } from "./comparator.js";
import { ENTRY, KeyWords } from "./key-words.js";

/** Fewer rows than this are sorted by the comparator before the kernels would be set up. */
export const FEW_ROWS = 32;

/** The numbers of the first `limit` rows, in the comparator's order, with ties in their original order. */
export function sortedRows(batch: Batch, keys: readonly SortKey[], limit = batch.length): Int32Array {
  const wanted = Math.min(limit, batch.length);
  if (wanted === 0 || keys.length === 0) return allRows(wanted);
  const comparator = () => rowComparator(keys, batch.columns);
  const fast =
    batch.length < FEW_ROWS
      ? null
      : KeyWords.use(batch, keys, (words) => byKeyWords(words, batch.length, wanted, comparator));
  return fast ?? Int32Array.from(Array.from(allRows(batch.length)).sort(comparator()).slice(0, wanted));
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
