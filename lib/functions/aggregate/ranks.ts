import { takeVector } from "../../columnar/take.js";
import { fixedVector } from "../../columnar/vector.js";
import { firstWhere } from "../../common/arrays.js";
import { DOUBLE } from "../../types/sql-type.js";
import { doublesOf } from "../kit/arrays.js";
import { sortedLists, type Lists } from "./accumulators/lists.js";

/** The values of each group in order, from lists of distinct values and their weights. */
export interface Ranked extends Lists {
  /** The number of values in a group, including duplicates. */
  countOf(group: number): number;
  /** The row of the value at the zero-based `rank` in its group. */
  rowAt(group: number, rank: number): number;
}

export function ranked(lists: Lists, ascending = true): Ranked {
  const { offsets, columns } = sortedLists(lists, [{ column: 0, ascending, nullsFirst: true }]);
  const reached = doublesOf(columns[1]).slice();
  for (let group = 0; group < offsets.length - 1; group++) {
    for (let row = offsets[group] + 1; row < offsets[group + 1]; row++) reached[row] += reached[row - 1];
  }
  return {
    offsets,
    columns,
    countOf: (group) => (offsets[group + 1] > offsets[group] ? reached[offsets[group + 1] - 1] : 0),
    rowAt: (group, rank) => firstWhere(offsets[group], offsets[group + 1] - 1, (row) => reached[row] > rank),
  };
}

/**
 * Compresses each long list to its minimum, its maximum and about `most` values between. Each kept value takes on the
 * weight of those it replaces, so no rank moves by more than the group's count divided by `most`.
 */
export function summarised(lists: Lists, most: number): Lists {
  if (lists.columns[0].length <= most) return lists;
  const { offsets, columns, countOf } = ranked(lists);
  const weights = doublesOf(columns[1]);
  const kept = new Int32Array(offsets.length);
  const rows: number[] = [];
  const totals: number[] = [];
  for (let group = 0; group < offsets.length - 1; group++) {
    const step = countOf(group) / most;
    for (let row = offsets[group], total = 0; row < offsets[group + 1]; row++) {
      total += weights[row];
      if (total < step && row > offsets[group] && row < offsets[group + 1] - 1) continue;
      rows.push(row);
      totals.push(total);
      total = 0;
    }
    kept[group + 1] = rows.length;
  }
  return {
    offsets: kept,
    columns: [takeVector(columns[0], Int32Array.from(rows)), fixedVector(DOUBLE, Float64Array.from(totals))],
  };
}
