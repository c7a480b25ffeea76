// V8 sees nothing of a result in parcels until it is whole, and only then collects the one before it. Prompting it
// sooner lets the new result reuse that memory, which lowers the peak. New memory is also slow to touch.
import { heapUsage } from "../../platform/platform.js";

/** V8 starts a collection once more than this many bytes of buffers have been made since its last. */
const COLLECTION_STEP_BYTES = 64 * 2 ** 20;
/** A result's arrival starts a collection too. For about this long, it is under way or what it freed is still at hand. */
const COLLECTING_MS = 100;

/** The largest result since V8 was last prompted. The program may have dropped it. */
let earlier = { bytes: 0, arrivedAt: 0 };

export function noteGathered(bytes: number): void {
  if (bytes >= COLLECTION_STEP_BYTES) earlier = { bytes: Math.max(earlier.bytes, bytes), arrivedAt: performance.now() };
}

/** Call it before a result of about this size is computed. */
export function reclaimDroppedResults(expectedBytes: number): void {
  const reusable = Math.min(earlier.bytes, expectedBytes);
  if (reusable < COLLECTION_STEP_BYTES || performance.now() - earlier.arrivedAt < COLLECTING_MS) return;
  // A collection takes time in proportion to the heap.
  if (reusable < heapUsage().used) return;
  earlier = { bytes: 0, arrivedAt: 0 };
  // V8 counts this buffer. It is never touched, so it takes no memory.
  void new ArrayBuffer(COLLECTION_STEP_BYTES + 2 ** 20);
}
