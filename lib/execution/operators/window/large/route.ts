import type { Batch } from "../../../../columnar/batch.js";
import { firstWhere } from "../../../../common/arrays.js";
import { doublesOf } from "../../../../functions/kit/arrays.js";
import type { Bound } from "../../../../functions/window/frames.js";
import { isFrameCall, reachComparator, type BoundWindow, type CompiledCall } from "../bound-window.js";

/** Rows of a block whose frames, for each call, all start in one block and all end in one. */
export interface WindowSegment {
  readonly block: number;
  readonly start: number;
  readonly end: number;
  /** The start and end block for each call. An index outside the blocks means that edge of the partition. */
  readonly reaches: readonly (readonly [start: number, end: number])[];
}

/** Splits a block into segments. `index` is that of the `Survey`. */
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

/** Returns a function that finds the block in which a row's frame bound lies. */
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
