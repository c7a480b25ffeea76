import { arena, type Allocator } from "./allocator.js";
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

/** Buffers that were made for one batch and that nothing else refers to. */
const ownedBuffers = new WeakSet<ArrayBufferLike>();

/** Builds a batch in a buffer of its own, so that `toOwned` can hand it over without a copy. */
export function ownedBatch(bytes: number, build: (allocate: Allocator) => Batch): Batch {
  const buffer = new ArrayBuffer(bytes);
  ownedBuffers.add(buffer);
  return build(arena(buffer));
}

/** The batch in memory that can be given away: it shares none with a table, a constant or a scratch buffer. */
export function toOwned(batch: Batch): Batch {
  if (buffersOf(batch).every((buffer) => ownedBuffers.has(buffer))) return batch;
  return ownedBatch(batchBytes(batch), (allocate) => concatBatches([batch], allocate));
}

export function buffersOf(batch: Batch): ArrayBuffer[] {
  return [...new Set(batch.columns.flatMap(arraysOf).map((array) => array.buffer as ArrayBuffer))];
}
