import type { Batch } from "../../columnar/batch.js";
import { keysInOrder, rowComparator, type Comparator, type SortKey } from "../../columnar/sort/comparator.js";
import { takeBatch } from "../../columnar/take.js";
import { firstWhere } from "../../common/arrays.js";

/** Upper bounds for at most `count` ranges, from a sorted sample, as `RangePartitioner.determineBounds` picks them. */
export function chooseBounds(sample: Batch, sorted: Int32Array, keys: readonly SortKey[], count: number): Batch {
  const compare = rowComparator(keys, sample.columns);
  const ranges = Math.min(count, sorted.length);
  const step = sorted.length / ranges;
  const bounds: number[] = [];
  for (let i = 0, target = step; i < sorted.length && bounds.length < ranges - 1; i++) {
    if (i + 1 < target || (bounds.length > 0 && compare(sorted[i], bounds[bounds.length - 1]) === 0)) continue;
    bounds.push(sorted[i]);
    target += step;
  }
  return takeBatch(sample, Int32Array.from(bounds));
}

/** Compares a row of the batch with a bound. Bounds have only the key columns, in the order of the keys. */
export function boundComparator(batch: Batch, keys: readonly SortKey[], bounds: Batch): Comparator {
  const keyColumns = keys.map((key) => batch.columns[key.column]);
  return rowComparator(keysInOrder(keys), keyColumns, bounds.columns);
}

/** The first of `boundCount` ascending bounds that is not below the row, or `boundCount` if they all are. */
export function firstNotBelow(row: number, boundCount: number, compareWithBound: Comparator): number {
  return firstWhere(0, boundCount, (bound) => compareWithBound(row, bound) <= 0);
}
