import type { Batch } from "../../../../columnar/batch.js";
import { concatBatches } from "../../../../columnar/concat.js";
import { sliceBatch, sliceVector } from "../../../../columnar/slice.js";
import { takeVector } from "../../../../columnar/take.js";
import type { Vector } from "../../../../columnar/vector.js";
import { Boundaries, type Surroundings } from "../../../../functions/window/boundaries.js";
import { framesOf, sweep, type Bound } from "../../../../functions/window/frames.js";
import { argumentsOf, countedRows } from "../arguments.js";
import {
  columnsOf,
  isFrameCall,
  isTotal,
  orderColumnsOf,
  reachComparator,
  type BoundWindow,
  type CompiledCall,
  type FrameCall,
} from "../bound-window.js";
import { evaluateFrames, withResults } from "../evaluate.js";
import type { WindowSegment } from "./route.js";

/** A segment, with what its task must know of the rest of the partition. */
export interface PlacedSegment extends WindowSegment {
  readonly surroundings: Surroundings;
  /** The blocks that the task reads, and where in the partition each starts. */
  readonly read: readonly { readonly block: number; readonly rowsBefore: number }[];
  /** For each call, how many rows count towards it in the blocks that lie wholly inside the frames. */
  readonly rowsBetween: readonly number[];
}

/** The rows in which a bound lies, and its position among them for each current row. */
interface Located {
  readonly rows: Batch;
  readonly positions: Int32Array;
}

/**
 * `blocks` are those that the segment reads. `summaries` has, for each call, the states of the blocks between them, or
 * the result of `evaluateTotal`.
 */
export function evaluateSegment(
  window: BoundWindow,
  calls: readonly CompiledCall[],
  segment: PlacedSegment,
  blocks: readonly Batch[],
  summaries: readonly (readonly Batch[])[],
): Batch {
  const { start, end, surroundings, read } = segment;
  const slotOf = (wanted: number) => read.findIndex(({ block }) => block === wanted);
  const own = blocks[slotOf(segment.block)];
  const current = sliceBatch(own, start, end);
  const nowhere = (): Located => ({ rows: sliceBatch(own, 0, 0), positions: new Int32Array(current.length) });

  function locate(bound: Bound, block: number): Located {
    const slot = slotOf(block);
    if (slot < 0) return nowhere();
    const [rows, positions] = [blocks[slot], new Int32Array(current.length)];
    if (bound.kind === "offset") {
      const first = surroundings.rowsBefore + start + bound.offset - read[slot].rowsBefore;
      for (let row = 0; row < positions.length; row++) positions[row] = first + row;
    } else {
      const compare = reachComparator(window, orderColumnsOf(window, rows), bound.columns, current);
      sweep(compare, bound.past, [0, rows.length], [0, current.length], positions);
    }
    return { rows, positions };
  }

  const layout = new Boundaries(own, [], columnsOf(window.orderKeys), surroundings);
  const results = calls.map((call, i) => {
    if (!isFrameCall(call)) return sliceVector(call.kernel.evaluate(layout), start, end);
    if (isTotal(call)) return takeVector(summaries[i][0].columns[0], new Int32Array(current.length));
    const [startBlock, endBlock] = segment.reaches[i];
    if (startBlock > endBlock) return withinBlock(call, nowhere(), nowhere(), current);
    const [head, tail] = [locate(call.start, startBlock), locate(call.end, endBlock)];
    if (startBlock === endBlock) return withinBlock(call, head, tail, current);
    return acrossBlocks(call, head, summaries[i], segment.rowsBetween[i], tail, current);
  });
  return withResults(window, current, results);
}

/** The value of a call whose frame is the whole partition, in which it aggregates `rows` rows. */
export function evaluateTotal(call: FrameCall, block: Batch, summary: readonly Batch[], rows: number): Batch {
  const current = sliceBatch(block, 0, 1);
  const edge = (): Located => ({ rows: sliceBatch(block, 0, 0), positions: new Int32Array(1) });
  return { length: 1, columns: [acrossBlocks(call, edge(), summary, rows, edge(), current)] };
}

function withinBlock(call: FrameCall, head: Located, tail: Located, current: Batch): Vector {
  const { starts, ends } = framesOf(head.positions, tail.positions);
  const [first, last] = [starts[0], ends[ends.length - 1]];
  const frames = { starts: shift(starts, -first), ends: shift(ends, -first) };
  return evaluateFrames(call, sliceBatch(head.rows, first, last), frames, current);
}

/** Each frame is the end of one block, all the blocks between, and the beginning of another. */
function acrossBlocks(
  call: FrameCall,
  head: Located,
  between: readonly Batch[],
  rowsBetween: number,
  tail: Located,
  current: Batch,
): Vector {
  const { kernel } = call;
  const [first, last] = [head.positions[0], tail.positions[current.length - 1]];
  const front = countedRows(call, sliceBatch(head.rows, first, head.rows.length));
  const back = countedRows(call, sliceBatch(tail.rows, 0, last));
  const states = concatBatches([kernel.lift(front.args), ...between, kernel.lift(back.args)]);
  const backStart = states.length - back.args.length;
  const frames = {
    starts: front.renumber(shift(head.positions, -first)),
    ends: shift(back.renumber(tail.positions), backStart),
  };
  const hiddenRows = rowsBetween - (backStart - front.args.length);
  return kernel.evaluate({ states, hiddenRows }, frames, argumentsOf(call, current));
}

/** Shifts `positions` in place. */
function shift(positions: Int32Array, distance: number): Int32Array {
  if (distance !== 0) for (let i = 0; i < positions.length; i++) positions[i] += distance;
  return positions;
}
