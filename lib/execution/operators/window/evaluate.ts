import type { Batch } from "../../../columnar/batch.js";
import { vectorFromValues } from "../../../columnar/values.js";
import type { Vector } from "../../../columnar/vector.js";
import { Boundaries } from "../../../functions/window/boundaries.js";
import { framesOf, offsetPositions, sweep, type Bound, type Frames } from "../../../functions/window/frames.js";
import { argumentsOf, countedRows } from "./arguments.js";
import {
  columnsOf,
  isFrameCall,
  orderColumnsOf,
  reachComparator,
  type BoundWindow,
  type CompiledCall,
  type FrameCall,
} from "./bound-window.js";

/** Appends the functions' columns to sorted rows that make up whole partitions. */
export function evaluatePartitions(window: BoundWindow, calls: readonly CompiledCall[], batch: Batch): Batch {
  if (batch.length === 0)
    return withResults(
      window,
      batch,
      calls.map(({ type }) => vectorFromValues(type, [])),
    );
  const layout = new Boundaries(batch, columnsOf(window.partitionKeys), columnsOf(window.orderKeys));
  const positions = (bound: Bound) => positionsOf(window, bound, batch, layout);
  const results = calls.map((call) =>
    isFrameCall(call)
      ? evaluateFrames(call, batch, framesOf(positions(call.start), positions(call.end)), batch)
      : call.kernel.evaluate(layout),
  );
  return withResults(window, batch, results);
}

export function withResults({ width }: BoundWindow, { length, columns }: Batch, results: readonly Vector[]): Batch {
  return { length, columns: [...columns.slice(0, width), ...results] };
}

/** The function's value for each `current` row, whose frame lies among the `candidates`. */
export function evaluateFrames(call: FrameCall, candidates: Batch, { starts, ends }: Frames, current: Batch): Vector {
  const { kernel } = call;
  const { args, renumber } = countedRows(call, candidates);
  const frames = { starts: renumber(starts), ends: renumber(ends) };
  return (
    kernel.evaluateRows?.(args, frames) ??
    kernel.evaluate({ states: kernel.lift(args), hiddenRows: 0 }, frames, argumentsOf(call, current))
  );
}

function positionsOf(window: BoundWindow, bound: Bound, batch: Batch, layout: Boundaries): Int32Array {
  const { partitions } = layout;
  if (bound.kind === "offset") return offsetPositions(partitions, bound.offset);
  if (bound.columns.every((column, i) => column === window.orderKeys[i].column)) {
    return offsetPositions(layout.peers, bound.past ? Infinity : -Infinity);
  }
  const compare = reachComparator(window, orderColumnsOf(window, batch), bound.columns, batch);
  const positions = new Int32Array(batch.length);
  for (let partition = 1; partition < partitions.length; partition++) {
    const rows = [partitions[partition - 1], partitions[partition]] as const;
    sweep(compare, bound.past, rows, rows, positions);
  }
  return positions;
}
