import type { Batch } from "../../../columnar/batch.js";
import type { Sizes } from "../../runtime/sizes.js";

/** How much output each row of a batch would produce. */
export interface FanOut {
  /** Each row's number of items, such as array elements or join candidates. A row can be split between items. */
  readonly counts: Int32Array;
  /** Each row's output size, as a fraction of a morsel. */
  readonly loads: Float64Array;
}

/** The items from `from` up to `to`, of each row. */
export interface ItemRange {
  readonly from: number;
  readonly to: number;
}

/** "attempt" asks for all the items if they fit one batch. A range asks for items that are known to fit. */
export type ItemRequest = "attempt" | ItemRange;

export const ALL_ITEMS: ItemRange = { from: 0, to: Infinity };

/** Splitting has a cost, so an output may be this many morsels large before it is split. */
const TOLERATED_LOAD = 2;

export function loadOf(rows: number, bytes: number, { morselRows, morselBytes }: Sizes): number {
  return Math.max(rows / morselRows, bytes / morselBytes);
}

/** The output, or, if that would be too large, the input with its fan-out. */
export interface Attempt {
  readonly batch: Batch;
  readonly fanOut: FanOut | null;
}

export function fitsOneBatch(load: number): boolean {
  return load <= TOLERATED_LOAD;
}

/** Computes the output only if it fits one batch, as it is known to without a `fanOut`. */
export function attempt(input: Batch, fanOut: FanOut | null, output: () => Batch): Attempt {
  const loads = fanOut?.loads ?? [];
  let load = 0;
  for (let row = 0; row < loads.length; row++) load += loads[row];
  return fitsOneBatch(load) ? { batch: output(), fanOut: null } : { batch: input, fanOut };
}
