import { elementsPerRow, type FixedVector } from "../../../columnar/vector.js";
import { runKernel, updated } from "../../../wasm/run-kernel.js";

/** Below this many rows, a JavaScript loop is faster than setting up the copies into WebAssembly memory. */
const LEAST_ROWS = 1024;

/** Every group's buffer is copied in and out, which pays off only when the rows outnumber the groups. */
function pays(groupIds: Int32Array, counts: Float64Array): boolean {
  return groupIds.length >= Math.max(LEAST_ROWS, counts.length / 2);
}

/** Counts the rows whose flag is 1. Returns false, having done nothing, if the caller should count in JavaScript. */
export function countInWasm(counts: Float64Array, groupIds: Int32Array, flags: Uint8Array | null): boolean {
  return pays(groupIds, counts) && runKernel("countRows", groupIds, flags, groupIds.length, updated(counts)) !== null;
}

/** Counts and sums the leading rows until a sum would exceed `limit`. Returns the number of rows consumed. */
export function sumInWasm(
  counts: Float64Array,
  sums: Float64Array,
  groupIds: Int32Array,
  { type, values, valid }: Pick<FixedVector<Int32Array | BigInt64Array | Float64Array>, "type" | "values" | "valid">,
  limit = Infinity,
): number {
  if (!pays(groupIds, counts)) return 0;
  const ofLongs = elementsPerRow(type) === 1 ? "sumLongs" : "sumWideLongs";
  const kernel = values instanceof Int32Array ? "sumInts" : values instanceof Float64Array ? "sumDoubles" : ofLongs;
  return runKernel(kernel, groupIds, values, valid, groupIds.length, updated(counts), updated(sums), limit) ?? 0;
}
