import { cancelled } from "../common/errors.js";
import { nextTurn } from "../platform/threads.js";

/** Lets timers and I/O run in the middle of long work on the main thread, and ends that work if it was cancelled. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  await nextTurn();
  if (signal?.aborted) throw cancelled(signal.reason);
}
