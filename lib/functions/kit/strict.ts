import { bothValid, type Vector } from "../../columnar/vector.js";
import { SparkError } from "../../common/errors.js";
import type { TypedCall } from "../definition.js";
import type { Evaluator, Rows } from "../rows.js";
import { merge, Selection } from "./selection.js";

/** Works on whole vectors, which it never changes. A null row may hold anything, and must not make it fail. */
export type Kernel = (args: Vector[]) => Vector;

/**
 * Evaluates the arguments of a function that is null wherever one of them is, and hands them to its kernel.
 *
 * Spark stops at a row's first null argument, so the later ones cannot fail on that row. Leaving such rows out costs
 * copies and seldom matters, so it begins only once an argument has failed.
 */
export function strict(args: TypedCall["args"], kernel: Kernel): Evaluator {
  let skipsNulls = false;
  const evaluateNext = (
    { type, constant, evaluate }: TypedCall["args"][number],
    rows: Rows,
    earlier: Vector[],
  ): Vector => {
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
