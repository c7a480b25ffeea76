import { perEntry } from "../../columnar/dictionary.js";
import { sliceVector } from "../../columnar/slice.js";
import { bothValid, type Vector } from "../../columnar/vector.js";
import { SparkError } from "../../common/errors.js";
import type { TypedArgument } from "../definition.js";
import type { Evaluator, Rows } from "../rows.js";
import { merge, Selection } from "./selection.js";

/** A vectorised function. Must not mutate its inputs, nor fail on the arbitrary values under null rows. */
export type Kernel = (args: Vector[]) => Vector;

/**
 * Evaluates the arguments of a null-intolerant function, and passes them to its kernel. If all are constants but for
 * one dictionary vector, the kernel sees only its entries.
 *
 * Spark short-circuits at a row's first null argument, so later arguments cannot fail on that row. Filtering out such
 * rows costs copies and seldom matters, so the evaluator starts doing so only after an argument has thrown.
 */
export function strict(args: readonly TypedArgument[], kernel: Kernel): Evaluator {
  const varying = [...args.keys()].filter((position) => args[position].constant === undefined);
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
    if (varying.length !== 1) return kernel(vectors);
    const withConstants = (entries: Vector) =>
      kernel(vectors.map((vector, i) => (i === varying[0] ? entries : sliceVector(vector, 0, entries.length))));
    return perEntry(withConstants)(vectors[varying[0]]);
  };
}

/** The validity of a result that is null wherever any of the vectors is. */
export function allValid(vectors: readonly Vector[]): Uint8Array | null {
  return vectors.reduce<Uint8Array | null>((valid, vector) => bothValid(valid, vector.valid), null);
}
