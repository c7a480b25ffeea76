import { selectColumns, type Batch } from "../../../columnar/batch.js";
import { rowBytes } from "../../../columnar/size.js";
import { allRows, takeBatch, takeOrNull } from "../../../columnar/take.js";
import { fixedVector, type FixedVector } from "../../../columnar/vector.js";
import { rowsWhere } from "../../../common/arrays.js";
import { BOOLEAN } from "../../../types/sql-type.js";
import type { Sizes } from "../../runtime/sizes.js";
import { loadOf, type FanOut, type ItemRange } from "../fan-out/attempt.js";
import { givesPairs, type Pass } from "./description.js";
import type { Matcher, Pairs } from "./matcher.js";

/** An existence test keeps no pairs and often ends early, so a task can take this many times more candidates. */
const SEARCH_DISCOUNT = 16;

/** What a pass gives for one batch, from this range of each row's candidates. */
export function probe(matcher: Matcher, pass: Pass, range: ItemRange): Batch {
  const own = selectColumns(matcher.batch, pass.probe.output);
  switch (pass.gives) {
    case "inner":
      return joined(matcher, pass, matcher.pairs(allRows(own.length), range));
    case "outer":
      return joined(matcher, pass, outerPairs(matcher, pass, range));
    case "unmatched": {
      const rows = rowsWhere(matchedRows(matcher, pass), 0);
      return joined(matcher, pass, { probe: rows, build: new Int32Array(rows.length).fill(-1) });
    }
    case "semi":
    case "anti": {
      const rows = rowsWhere(matchedRows(matcher, pass), pass.gives === "semi" ? 1 : 0);
      return rows.length === own.length ? own : takeBatch(own, rows);
    }
    case "mark":
      return { ...own, columns: [...own.columns, fixedVector(BOOLEAN, matchedRows(matcher, pass))] };
  }
}

export function fanOutOf({ batch, groups, table }: Matcher, pass: Pass, sizes: Sizes): FanOut {
  const [counts, loads] = [new Int32Array(batch.length), new Float64Array(batch.length)];
  const isSearch = !givesPairs(pass);
  if (isSearch && !pass.residual) return { counts, loads };
  const { starts, groupBytes } = table;
  const widths = rowBytes(batch.columns, batch.length);
  for (let row = 0; row < batch.length; row++) {
    const count = starts[groups[row] + 1] - starts[groups[row]];
    const load = loadOf(count || 1, (count || 1) * widths[row] + groupBytes[groups[row]], sizes);
    counts[row] = isSearch ? 1 : count;
    loads[row] = isSearch ? load / SEARCH_DISCOUNT : load;
  }
  return { counts, loads };
}

function matchedBefore({ length, columns }: Batch, { marked }: Pass): Uint8Array {
  return marked ? (columns[columns.length - 1] as FixedVector<Uint8Array>).values.slice() : new Uint8Array(length);
}

function matchedRows(matcher: Matcher, pass: Pass): Uint8Array {
  const matched = matchedBefore(matcher.batch, pass);
  if (pass.residual) matcher.markMatched(allRows(matched.length), Infinity, matched);
  else matcher.markKeysFound(matched);
  return matched;
}

/** The matches, and build row -1 for each row that has none. */
function outerPairs(matcher: Matcher, pass: Pass, range: ItemRange): Pairs {
  const { batch, groups, table } = matcher;
  const rows = allRows(batch.length);
  const found = matcher.pairs(rows, range);
  const matched = matchedBefore(batch, pass);
  if (range.to < Infinity) {
    // One row's candidates are split over several tasks. Only the last may emit it unmatched, after checking the rest.
    const isLast = table.starts[groups[0]] + range.to >= table.starts[groups[0] + 1];
    if (!isLast || found.probe.length > 0) return found;
    matcher.markMatched(rows, range.from, matched);
  }
  return withUnmatched(found, matched);
}

function withUnmatched(found: Pairs, matchedElsewhere: Uint8Array): Pairs {
  const most = found.probe.length + matchedElsewhere.length;
  const [probe, build] = [new Int32Array(most), new Int32Array(most)];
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

function joined({ batch, table }: Matcher, pass: Pass, { probe, build }: Pairs): Batch {
  const own = selectColumns(batch, pass.probe.output);
  const isEachRowOnce = probe.length === batch.length && (table.isUnique || probe.every((row, i) => row === i));
  const probed = (isEachRowOnce ? own : takeBatch(own, probe)).columns;
  const built = takeOrNull(selectColumns(table.batch, pass.build.output).columns, build);
  return { length: probe.length, columns: pass.probeSide === "left" ? [...probed, ...built] : [...built, ...probed] };
}
