import { bothValid, type Vector } from "../../columnar/vector.js";
import { SparkError } from "../../common/errors.js";
import type { TypedArgument } from "../definition.js";
import type { Evaluator, Rows } from "../rows.js";
import { merge, Selection } from "./selection.js";

/** A vectorised function. Must not mutate its inputs, nor fail on the arbitrary values under null rows. */
export type Kernel = (args: Vector[]) => Vector;

/**
 * Evaluates the arguments of a null-intolerant function, and passes them to its kernel.
 *
 * Spark short-circuits at a row's first null argument, so later arguments cannot fail on that row. Filtering out such
 * rows costs copies and seldom matters, so the evaluator starts doing so only after an argument has thrown.
 */
export function strict(args: readonly TypedArgument[], kernel: Kernel): Evaluator {
  let skipsNulls = false;
  const evaluateNext = ({ type, constant, evaluate }: TypedArgument, rows: Rows, earlier: Vector[]): Vector => {
    if (!skipsNulls || constant !== undefined) {
      try {
        return evaluate(rows);
      } catch (error) {
        if (!(error instanceof SparkError) || !allValid(earlier)?.includes(0)) throw error;
        skipsNulls = true;
      }
    }
    const present = Selection.all(rows).where(allValid(earlier));
    return merge(type, rows.length, present.length ? [present.evaluate(evaluate)] : []);
  };
  return (rows) => {
    const vectors: Vector[] = [];
    for (const arg of args) vectors.push(evaluateNext(arg, rows, vectors));
    return kernel(vectors);
  };
}

/** The validity of a result that is null wherever any of the vectors is. */
export function allValid(vectors: readonly Vector[]): Uint8Array | null {
  return vectors.reduce<Uint8Array | null>((valid, vector) => bothValid(valid, vector.valid), null);
}
