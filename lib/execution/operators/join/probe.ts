import { selectColumns, type Batch } from "../../../columnar/batch.js";
import { renumbered } from "../../../columnar/dictionary.js";
import { rowsWhere } from "../../../columnar/flags.js";
import { rowBytes, widestRow } from "../../../columnar/size.js";
import { selectRows, takeBatch, takeOrNull } from "../../../columnar/take.js";
import { inTask } from "../../../columnar/task-memory.js";
import { fixedVector, type FixedVector, type Vector } from "../../../columnar/vector.js";
import { BOOLEAN } from "../../../types/sql-type.js";
import type { Sizes } from "../../runtime/sizes.js";
import { fitsOneBatch, loadOf, type FanOut, type ItemRange } from "../fan-out/attempt.js";
import { givesPairs, type Pass } from "./description.js";
import { bytesBefore } from "./join-table.js";
import type { Matcher, Pairs } from "./matcher.js";

/** An existence test keeps no pairs and often ends early, so a task can take this many times more candidates. */
const SEARCH_DISCOUNT = 16;
/** Matched build rows are copied out if each has this many matches, unless the table is over `SPARSEST` times as long. */
const [REPEATS, SPARSEST] = [4, 16];

/** What a pass gives for one batch, from this range of each row's candidates. */
export function probe(matcher: Matcher, pass: Pass, range: ItemRange): Batch {
  const own = selectColumns(matcher.batch, pass.probe.output);
  switch (pass.gives) {
    case "inner":
      return joined(matcher, pass, matcher.pairs(range));
    case "outer":
      return joined(matcher, pass, outerPairs(matcher, pass, range));
    case "unmatched": {
      const rows = rowsWhere(matchedRows(matcher, pass), 0);
      return joined(matcher, pass, { probe: rows, build: new Int32Array(rows.length).fill(-1) });
    }
    case "semi":
    case "anti": {
      const rows = rowsWhere(matchedRows(matcher, pass), pass.gives === "semi" ? 1 : 0);
      return rows.length === own.length ? own : selectRows(own, rows);
    }
    case "mark":
      return { ...own, columns: [...own.columns, fixedVector(BOOLEAN, matchedRows(matcher, pass))] };
  }
}

/** Null if a quick bound shows that the output fits one batch. */
export function fanOutOf(matcher: Matcher, pass: Pass, sizes: Sizes): FanOut | null {
  const { batch, table } = matcher;
  const isSearch = !givesPairs(pass);
  if (isSearch && !pass.residual) return null;
  const { begins, ends, counts } = matcher.candidates;
  const discount = isSearch ? SEARCH_DISCOUNT : 1;
  let total = pass.gives === "inner" ? 0 : batch.length;
  for (let row = 0; row < counts.length; row++) total += counts[row];
  const widest = widestRow(batch) + table.widestRow;
  if (fitsOneBatch(loadOf(total, total * widest, sizes) / discount)) return null;

  const loads = new Float64Array(batch.length);
  // While the number of rows fills a morsel before their size can, each pair weighs the same.
  const pairLoad = loadOf(1, widest, sizes);
  if (pairLoad <= 2 * loadOf(1, 0, sizes)) {
    for (let row = 0; row < loads.length; row++) loads[row] = ((counts[row] || 1) * pairLoad) / discount;
  } else {
    const [widths, before] = [rowBytes(batch.columns, batch.length), bytesBefore(table)];
    for (let row = 0; row < loads.length; row++) {
      const count = counts[row] || 1;
      const built = Math.min(before[ends[row]] - before[begins[row]], count * table.widestRow);
      loads[row] = loadOf(count, count * widths[row] + built, sizes) / discount;
    }
  }
  return { counts: isSearch ? new Int32Array(batch.length).fill(1) : counts, loads };
}

function matchedBefore({ length, columns }: Batch, { marked }: Pass): Uint8Array {
  return marked
    ? (columns[columns.length - 1] as FixedVector<Uint8Array>).values.slice()
    : inTask(Uint8Array, length).fill(0);
}

function matchedRows(matcher: Matcher, pass: Pass): Uint8Array {
  const matched = matchedBefore(matcher.batch, pass);
  if (!pass.residual)
    return pass.marked ? matcher.keysFound().map((found, row) => found | matched[row]) : matcher.keysFound();
  matcher.markMatched(Infinity, matched);
  return matched;
}

/** The matches, and build row -1 for each row that has none. */
function outerPairs(matcher: Matcher, pass: Pass, range: ItemRange): Pairs {
  const found = matcher.pairs(range);
  const matched = matchedBefore(matcher.batch, pass);
  if (range.to < Infinity) {
    // One row's candidates are split over several tasks. Only the last may emit it unmatched, after checking the rest.
    if (range.to < matcher.candidates.counts[0] || found.probe.length > 0) return found;
    matcher.markMatched(range.from, matched);
  }
  return withUnmatched(found, matched);
}

function withUnmatched(found: Pairs, matchedElsewhere: Uint8Array): Pairs {
  const most = found.probe.length + matchedElsewhere.length;
  const [probe, build] = [inTask(Int32Array, most), inTask(Int32Array, most)];
  let count = 0;
  for (let row = 0, next = 0; row < matchedElsewhere.length; row++) {
    const first = next;
    for (; next < found.probe.length && found.probe[next] === row; next++) {
      probe[count] = row;
      build[count++] = found.build[next];
    }
    if (next > first || matchedElsewhere[row]) continue;
    probe[count] = row;
    build[count++] = -1;
  }
  return { probe: probe.subarray(0, count), build: build.subarray(0, count) };
}

/** Both sides' columns are selections, so a payload is copied only for the rows that last to the end of the task. */
function joined({ batch, table }: Matcher, pass: Pass, { probe, build }: Pairs): Batch {
  const own = selectColumns(batch, pass.probe.output);
  const isEachRowOnce =
    probe.length === batch.length && (table.largestGroup <= 1 || probe.every((row, i) => row === i));
  const probed = (isEachRowOnce ? own : selectRows(own, probe)).columns;
  const others = selectColumns(table.batch, pass.build.output);
  const built = pass.gives === "inner" ? buildRows(others, build) : takeOrNull(others.columns, build);
  return { length: probe.length, columns: pass.probeSide === "left" ? [...probed, ...built] : [...built, ...probed] };
}

/** If a few rows of a large table match many, their strings become a small dictionary, on which later work is cheap. */
function buildRows(table: Batch, rows: Int32Array): readonly Vector[] {
  const isLarge = 2 * table.length > rows.length && table.length <= SPARSEST * rows.length;
  if (isLarge && table.columns.some(({ layout }) => layout === "bytes")) {
    const { codes, used } = renumbered(rows, table.length);
    if (REPEATS * used.length <= rows.length) return selectRows(takeBatch(table, used), codes).columns;
  }
  return selectRows(table, rows).columns;
}
