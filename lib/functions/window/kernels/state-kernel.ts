import type { Batch } from "../../../columnar/batch.js";
import { concatBatches } from "../../../columnar/concat.js";
import type { FrameKernel } from "../definition.js";

interface StateKernel extends Omit<FrameKernel, "kind" | "summarise"> {
  /** As few states as can take the place of these, of which there is at least one. */
  condense(states: Batch): Batch;
}

/** A kernel whose states are so cheap to make that it summarises rows by way of theirs. */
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
