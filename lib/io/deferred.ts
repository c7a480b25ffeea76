import { withTaskMemory } from "../columnar/task-memory.js";
import type { SparkError } from "../common/errors.js";
import { warningsDelivered } from "../platform/platform.js";

/** Thrown by a decoder, which cannot wait, for an error whose message takes I/O, as a line number does. */
export class DeferredError extends Error {
  constructor(readonly complete: () => Promise<SparkError>) {
    super("A deferred error was not completed");
  }
}

/** Runs work that may decode files in task memory, and then completes its errors and warnings. */
export async function readInTask<Result>(work: () => Result): Promise<Result> {
  try {
    return withTaskMemory(work);
  } catch (error) {
    throw error instanceof DeferredError ? await error.complete() : error;
  } finally {
    await warningsDelivered();
  }
}
