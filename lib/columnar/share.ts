import { arena } from "./allocator.js";
import { valueRange, type Batch } from "./batch.js";
import { concatBatches } from "./concat.js";
import { batchBytes } from "./size.js";
import { arraysOf } from "./vector.js";

/** Below this size, copying a buffer to another thread costs less than setting up shared memory. */
export const SMALL_BUFFER_BYTES = 32 * 1024;

/** Memory that every thread can read. A page that is not cross-origin isolated has none, and has one thread. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  return typeof SharedArrayBuffer === "function" ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

/** A copy of the batch, for a table, that is cheap to send to another thread. */
export function shareBatch(batch: Batch): Batch {
  const bytes = batchBytes(batch);
  if (bytes < SMALL_BUFFER_BYTES) return concatBatches([batch], arena(new ArrayBuffer(bytes)));
  return { ...concatBatches([batch], arena(sharedBuffer(bytes))), ranges: batch.columns.map(valueRange) };
}

/** A copy of the parts in a buffer of their own, which can be transferred to another thread. */
export function toOwned(parts: readonly Batch[]): Batch {
  const bytes = parts.reduce((total, part) => total + batchBytes(part), 0);
  return concatBatches(parts, arena(new ArrayBuffer(bytes)));
}

export function buffersOf(batch: Batch): ArrayBuffer[] {
  return [...new Set(batch.columns.flatMap(arraysOf).map((array) => array.buffer as ArrayBuffer))];
}
