import { allRows, takeVector } from "../../../columnar/take.js";
import type { Vector } from "../../../columnar/vector.js";
import type { Accumulator } from "../../aggregate/definition.js";
import { distinctFrames, totalLength, type Frames } from "../frames.js";

/** Input rows or partial aggregates that can be added to an accumulator. */
export interface Leaves {
  readonly length: number;
  /** Adds leaf `rows[i]` to group `groups[i]`. */
  addTo(accumulator: Accumulator, groups: Int32Array, rows: Int32Array): void;
}

export function stateLeaves(states: Vector): Leaves {
  return {
    length: states.length,
    addTo: (accumulator, groups, rows) => accumulator.merge(groups, takeVector(states, rows)),
  };
}

const BLOCK = 8;
/** Adding leaves one by one rounds as Spark does, so it is preferred while it fits this budget. */
const STEPS_PER_FRAME = 16;
const SPARE_STEPS = 2 ** 15;

/**
 * A segment tree that evaluates many frames at once. A frame is a few leaves, some whole blocks and a few more leaves,
 * and the blocks are the leaves of a coarser tree. Neighbouring frames share blocks, so each level has far fewer frames
 * than the one below, and the cost of a frame does not grow with its length. Leaves are always added in order.
 */
export class BlockTree {
  private coarser?: BlockTree;

  constructor(
    private readonly leaves: Leaves,
    private readonly accumulatorFor: (groups: number) => Accumulator,
    private readonly spareSteps = SPARE_STEPS,
  ) {}

  /** An accumulator with a group for each frame. */
  accumulate({ starts, ends }: Frames): Accumulator {
    const count = starts.length;
    const accumulator = this.accumulatorFor(count);
    const rangeLength = ends[count - 1] - starts[0];
    if (totalLength(starts, ends) <= rangeLength + STEPS_PER_FRAME * count + this.spareSteps) {
      this.addLeaves(accumulator, starts, ends);
      return accumulator;
    }
    const firstBlocks = starts.map((start) => Math.ceil(start / BLOCK));
    const endBlocks = ends.map((end, i) => Math.max(firstBlocks[i], Math.floor(end / BLOCK)));
    const { frames, frameOf } = distinctFrames({ starts: firstBlocks, ends: endBlocks });
    const inLeaves = (block: number, i: number) => Math.min(block * BLOCK, ends[i]);
    this.addLeaves(accumulator, starts, firstBlocks.map(inLeaves));
    accumulator.merge(allRows(count), takeVector(this.blocks().accumulate(frames).state(), frameOf));
    this.addLeaves(accumulator, endBlocks.map(inLeaves), ends);
    return accumulator;
  }

  private blocks(): BlockTree {
    if (this.coarser) return this.coarser;
    const starts = allRows(Math.floor(this.leaves.length / BLOCK)).map((block) => block * BLOCK);
    const states = this.accumulate({ starts, ends: starts.map((start) => start + BLOCK) }).state();
    return (this.coarser = new BlockTree(stateLeaves(states), this.accumulatorFor, 0));
  }

  private addLeaves(accumulator: Accumulator, starts: Int32Array, ends: Int32Array): void {
    const groups = new Int32Array(totalLength(starts, ends));
    const rows = new Int32Array(groups.length);
    for (let group = 0, at = 0; group < starts.length; group++) {
      for (let row = starts[group]; row < ends[group]; row++) {
        groups[at] = group;
        rows[at++] = row;
      }
    }
    if (rows.length > 0) this.leaves.addTo(accumulator, groups, rows);
  }
}
