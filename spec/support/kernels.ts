import { Workspace } from "../../lib/wasm/workspace.js";
import { replacing } from "./execution.js";

/** Runs work on this thread as it would run where WebAssembly is not allowed. */
export function withoutKernels(work) {
  return replacing(Workspace, "get", () => () => null, work);
}

/** The result of some work, or its error's message, with the kernels and then without. */
export async function bothWays(work) {
  const outcome = async () => {
    try {
      return await work();
    } catch (error) {
      if (error.name !== "SparkError") throw error;
      return error.message;
    }
  };
  Workspace.get();
  return [await outcome(), await withoutKernels(outcome)];
}
