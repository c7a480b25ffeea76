import type { Batch } from "../../../../columnar/batch.js";
import { firstWhere } from "../../../../common/arrays.js";
import { doublesOf } from "../../../../functions/kit/arrays.js";
import type { Bound } from "../../../../functions/window/frames.js";
import { isFrameCall, reachComparator, type BoundWindow, type CompiledCall } from "../bound-window.js";

/** Rows of a chunk whose frames, for each call, all start in one chunk and all end in one. */
export interface WindowSegment {
  readonly block: number;
  readonly start: number;
  readonly end: number;
  /** Those two chunks for each call. One before the first, or after the last, stands for that edge of the partition. */
  readonly reaches: readonly (readonly [start: number, end: number])[];
}

/** Cuts a chunk into stretches. `index` is that of the `Survey`. */
export function routeBlock(
  window: BoundWindow,
  calls: readonly CompiledCall[],
  rows: Batch,
  block: number,
  index: Batch,
): { segments: WindowSegment[] } {
  const finders = calls.flatMap((call) =>
    [call.start, call.end].map((bound) =>
      isFrameCall(call) ? blockFinder(window, bound, rows, block, index) : () => block,
    ),
  );
  const segments: WindowSegment[] = [];
  for (let start = 0, end; start < rows.length; start = end) {
    const reached = finders.map((find) => find(start));
    end = firstWhere(start + 1, rows.length, (row) => finders.some((find, i) => find(row) > reached[i]));
    segments.push({ block, start, end, reaches: calls.map((_, call) => [reached[2 * call], reached[2 * call + 1]]) });
  }
  return { segments };
}

/** The function that tells in which chunk a row's bound lies. */
function blockFinder(window: BoundWindow, bound: Bound, rows: Batch, block: number, index: Batch) {
  if (bound.kind === "value") {
    const compare = reachComparator(window, index.columns, bound.columns, rows);
    return (row: number) => firstWhere(0, index.length, (other) => compare(other, row) >= Number(bound.past));
  }
  const ends = doublesOf(index.columns[index.columns.length - 1]);
  return (row: number) => {
    const place = ends[block] - rows.length + row + bound.offset;
    return place < 0 ? -1 : firstWhere(0, ends.length, (other) => ends[other] > place);
  };
}
