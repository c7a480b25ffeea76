import { expect } from "chai";
import { SparkError } from "../../lib/common/errors.js";

/** The `SparkError` that a promise or a call fails with. Its whole condition must be the one given, if any is. */
export async function failureOf(work: Promise<unknown> | (() => unknown), condition?: string): Promise<SparkError> {
  try {
    await (typeof work === "function" ? work() : work);
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    if (condition) expect(error.condition, error.message).to.equal(condition);
    return error;
  }
  return expect.fail(`Expected ${condition ?? "a failure"}, but there was none.`);
}
