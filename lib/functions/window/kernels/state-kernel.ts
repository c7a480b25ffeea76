import type { Batch } from "../../../columnar/batch.js";
import { concatBatches } from "../../../columnar/concat.js";
import type { FrameKernel } from "../definition.js";

interface StateKernel extends Omit<FrameKernel, "kind" | "summarise"> {
  /** Reduces one or more states to the fewest equivalent states. */
  condense(states: Batch): Batch;
}

/** A kernel whose states are so cheap that `summarise` can lift every row and then condense. */
export function stateKernel({ condense, ...kernel }: StateKernel): FrameKernel {
  return {
    ...kernel,
    kind: "frame",
    summarise(before, rows, after) {
      const states = concatBatches([...before, kernel.lift(rows), ...after]);
      return states.length > 0 ? condense(states) : states;
    },
  };
}
