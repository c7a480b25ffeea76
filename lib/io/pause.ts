import { cancelled } from "../common/errors.js";
import { nextTurn } from "../platform/threads.js";

/** Yields to the event loop during long work on the main thread, and throws if the work was cancelled. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  await nextTurn();
  if (signal?.aborted) throw cancelled(signal.reason);
}
