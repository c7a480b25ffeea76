// Range joins. Each group of the table is sorted by one side of an inequality, so that a binary search finds the rows
// that may pass it. The residual still tests each pair, so ties need no care here.
import type { Allocator } from "../../../columnar/allocator.js";
import type { Batch } from "../../../columnar/batch.js";
import { ascendingKey, valueComparator, type Comparator } from "../../../columnar/sort/comparator.js";
import { sortedRows } from "../../../columnar/sort/sort-rows.js";
import { takeVector } from "../../../columnar/take.js";
import { inTask } from "../../../columnar/task-memory.js";
import { elementsPerRow, fixedVector, type Vector } from "../../../columnar/vector.js";
import { firstWhere } from "../../../common/arrays.js";
import { SparkError } from "../../../common/errors.js";
import type { Settings } from "../../../common/settings.js";
import { readDoubles } from "../../../functions/cast/doubles.js";
import { compileExpression } from "../../../functions/evaluation/compile.js";
import { allValid } from "../../../functions/kit/strict.js";
import { rowsOf } from "../../../functions/rows.js";
import { DOUBLE, INT } from "../../../types/sql-type.js";
import { otherSide, type Pass, type SideName } from "./description.js";

/** The build side's terms, in the order of the grouped rows. A match's `low` is not above the probe row's term, and its `high` not below. */
export interface SortedBounds {
  readonly low: Vector | null;
  readonly high: Vector | null;
  /**
   * Null if `high` ascends in each group, as it does for points and for disjoint intervals. Otherwise, for each place,
   * the nearest before it with a greater `high`, or -1. A search skips to that from a place that is too low.
   */
  readonly higher: Int32Array | null;
}

/** A side's terms of the two inequalities. Null if one fails, since it might be for a row that no pair reaches. */
function termsOf(batch: Batch, side: SideName, pass: Pass, settings: Settings): (Vector | null)[] | null {
  try {
    return [otherSide(pass.probeSide), pass.probeSide].map((lesser) => {
      const inequality = pass.inequalities.find((own) => own.lesser === lesser);
      return inequality ? coarsened(compileExpression(inequality[side], settings)(rowsOf(batch, 0))) : null;
    });
  } catch (error) {
    if (error instanceof SparkError) return null;
    throw error;
  }
}

/** 64-bit integers compare faster as doubles. Rounding may make two of them tie, but never reverses them. */
function coarsened(term: Vector): Vector {
  if (term.layout !== "fixed" || !(term.values instanceof BigInt64Array) || elementsPerRow(term.type) > 1) return term;
  const doubles = inTask(Float64Array, term.length);
  readDoubles(term, doubles);
  return fixedVector(DOUBLE, doubles, term.valid);
}

/** Sorts the `groups` in place, and drops the rows that have a null term from them. `ids` has each row's group, or -1. */
export function sortedBounds(
  batch: Batch,
  ids: Int32Array,
  { starts, rows }: { starts: Int32Array; rows: Int32Array },
  pass: Pass,
  allocate: Allocator,
  settings: Settings,
): SortedBounds | null {
  const terms = pass.inequalities.length > 0 && termsOf(batch, otherSide(pass.probeSide), pass, settings);
  if (!terms) return null;
  const columns = [fixedVector(INT, ids), ...terms.filter((term) => term !== null)];
  const valid = allValid(columns);
  const order = sortedRows({ length: batch.length, columns }, [...columns.keys()].map(ascendingKey));
  const kept = order.filter((row) => ids[row] >= 0 && valid?.[row] !== 0);
  rows.set(kept);
  for (let group = 0, at = 0; group < starts.length; group++) {
    while (at < kept.length && ids[kept[at]] < group) at++;
    starts[group] = at;
  }
  const [low, high] = terms.map((term) => term && takeVector(term, kept, allocate));
  const compare = high && valueComparator(high, high);
  const ascends =
    !compare || kept.every((row, at) => at === 0 || ids[row] !== ids[kept[at - 1]] || compare(at - 1, at) <= 0);
  return { low, high, higher: ascends ? null : previousHigher(kept.length, compare, allocate) };
}

function previousHigher(count: number, compare: Comparator, allocate: Allocator): Int32Array {
  const higher = allocate(Int32Array, count);
  for (let at = 0; at < count; at++) {
    let before = at - 1;
    while (before >= 0 && compare(before, at) <= 0) before = higher[before];
    higher[at] = before;
  }
  return higher;
}

/** Calls `visit`, until it returns false, with each place in a probe row's span whose `high` is high enough. */
export type SpanSearch = (row: number, visit: (place: number) => boolean) => void;

/**
 * Narrows each probe row's span of places, from `begins[row]` up to `ends[row]`. Returns a search, unless every place
 * that is left in a span is a candidate.
 */
export function narrowSpans(
  { low, high, higher }: SortedBounds,
  probe: Batch,
  { begins, ends }: { begins: Int32Array; ends: Int32Array },
  pass: Pass,
  settings: Settings,
): SpanSearch | null {
  const terms = termsOf(probe, pass.probeSide, pass, settings);
  if (!terms) return null;
  const valid = allValid(terms.filter((term) => term !== null));
  const [compareLow, compareHigh] = [low, high].map((bound, i) => bound && valueComparator(bound, terms[i]!));
  for (let row = 0; row < probe.length; row++) {
    if (valid?.[row] === 0) ends[row] = begins[row];
    if (compareLow) ends[row] = firstWhere(begins[row], ends[row], (at) => compareLow(at, row) > 0);
    if (compareHigh && !higher) begins[row] = firstWhere(begins[row], ends[row], (at) => compareHigh(at, row) >= 0);
  }
  if (!higher) return null;
  return (row, visit) => {
    for (let at = ends[row] - 1; at >= begins[row];) {
      if (compareHigh!(at, row) < 0) at = higher[at];
      else if (!visit(at--)) return;
    }
  };
}
