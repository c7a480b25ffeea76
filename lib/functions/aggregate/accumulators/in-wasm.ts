import { isInTask } from "../../../columnar/task-memory.js";
import { runKernel, scratch, updated } from "../../../wasm/run-kernel.js";

/** Below this many rows, a JavaScript loop is faster than calling a kernel. */
const LEAST_ROWS = 256;

/** A kernel may visit, or copy in and out, every group's buffer. That pays only when the rows are about as many. */
export function pays(groupIds: Int32Array, counts: Float64Array | Uint8Array, visitsAll = false): boolean {
  return groupIds.length >= Math.max(LEAST_ROWS, !visitsAll && isInTask(counts) ? 0 : counts.length / 2);
}

/** Counts the rows whose flag is 1. Returns false, having done nothing, if the caller should count in JavaScript. */
export function countInWasm(counts: Float64Array, groupIds: Int32Array, flags: Uint8Array | null): boolean {
  return pays(groupIds, counts) && runKernel("countRows", groupIds, flags, groupIds.length, updated(counts)) !== null;
}

/** Counts and sums the leading rows whose integers are not huge, in the two lowest limbs. Returns how many those are. */
export function sumIntegersInWasm(
  [counts, lows, highs]: readonly Float64Array[],
  groupIds: Int32Array,
  words: Int32Array,
  valid: Uint8Array | null,
): number {
  if (!pays(groupIds, counts, true)) return 0;
  const { length } = groupIds;
  const totals = scratch(16 * counts.length);
  return (
    runKernel(
      "sumIntegers",
      groupIds,
      words,
      words.byteLength / length,
      valid,
      length,
      counts.length,
      totals,
      updated(counts),
      updated(lows),
      updated(highs),
    ) ?? 0
  );
}

/** Adds each value to its group's total. Returns false, having done nothing, if the caller should. */
export function addInWasm(totals: Float64Array, groupIds: Int32Array, values: Float64Array): boolean {
  return pays(groupIds, totals) && runKernel("addDoubles", groupIds, values, groupIds.length, updated(totals)) !== null;
}

/** The same for keeping each group's least or greatest value. */
export function extremesInWasm(
  seen: Uint8Array,
  kept: BigInt64Array,
  groupIds: Int32Array,
  values: BigInt64Array,
  valid: Uint8Array | null,
  greatest: boolean,
): boolean {
  if (!pays(groupIds, seen)) return false;
  return (
    runKernel(
      "keepExtremes",
      groupIds,
      values,
      valid,
      groupIds.length,
      Number(greatest),
      updated(seen),
      updated(kept),
    ) !== null
  );
}
