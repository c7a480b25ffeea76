import type { Batch } from "../../../columnar/batch.js";
import type { Sizes } from "../../runtime/sizes.js";

/** What each row of a batch would turn into. */
export interface FanOut {
  /** How many items it has, such as candidates for a match. It can be cut between any two of them. */
  readonly counts: Int32Array;
  /** How much of a morsel they fill. */
  readonly loads: Float64Array;
}

/** The items from `from` up to `to`, of each row. */
export interface ItemRange {
  readonly from: number;
  readonly to: number;
}

/** What a task that multiplies rows is asked for: all the items if they fit one batch, or else some that are known to. */
export type ItemRequest = "attempt" | ItemRange;

export const ALL_ITEMS: ItemRange = { from: 0, to: Infinity };

/** Cutting has a cost, so a batch may be this many morsels large before it is cut. */
const TOLERATED_LOAD = 2;

export function loadOf(rows: number, bytes: number, { morselRows, morselBytes }: Sizes): number {
  return Math.max(rows / morselRows, bytes / morselBytes);
}

/** The output, or else the input with its fan-out, to be cut. */
export interface Attempt {
  readonly batch: Batch;
  readonly fanOut: FanOut | null;
}

/** Computes the output only if it fits one batch. */
export function attempt(input: Batch, fanOut: FanOut, output: () => Batch): Attempt {
  const { loads } = fanOut;
  let load = 0;
  for (let row = 0; row < loads.length; row++) load += loads[row];
  return load > TOLERATED_LOAD ? { batch: input, fanOut } : { batch: output(), fanOut: null };
}
