import { selectColumns, type Batch } from "../../columnar/batch.js";
import { sliceBatch } from "../../columnar/slice.js";
import type { SortKey } from "../../columnar/sort/comparator.js";
import { sortedRows } from "../../columnar/sort/sort-rows.js";
import { selectRows, takeBatch } from "../../columnar/take.js";
import { rowsWhere } from "../../common/arrays.js";
import type { Settings } from "../../common/settings.js";
import { applyListStateStep, type ListStateStep } from "../../functions/aggregate/accumulators/lists.js";
import type { BoundExpression } from "../../functions/evaluation/bind.js";
import { compileExpression } from "../../functions/evaluation/compile.js";
import { trueFlags } from "../../functions/kit/arrays.js";
import { rowsOf } from "../../functions/rows.js";
import { withFileKeys, type FileKeysStep } from "../partitioning/file-keys.js";

/** Pipelined work: it maps one batch to another and keeps no state between batches. */
export type Step =
  | { readonly kind: "compute"; readonly expressions: readonly BoundExpression[] }
  | { readonly kind: "select"; readonly positions: readonly number[] }
  /** Also projects, so that a column which only the condition reads is not copied. */
  | { readonly kind: "filter"; readonly condition: BoundExpression; readonly positions: readonly number[] }
  | { readonly kind: "slice"; readonly start: number; readonly end: number }
  | { readonly kind: "top"; readonly keys: readonly SortKey[]; readonly count: number }
  /** About `fraction` of the rows, evenly spread. */
  | { readonly kind: "sample"; readonly fraction: number }
  | ListStateStep
  | FileKeysStep;

export type StepKernel = (batch: Batch, partition: number) => Batch;

export function compileStep(step: Step, settings: Settings): StepKernel {
  switch (step.kind) {
    case "compute": {
      const evaluators = step.expressions.map((expression) => compileExpression(expression, settings));
      return ({ length, columns: input }, partition) => {
        const columns = [...input];
        const rows = rowsOf({ length, columns }, partition);
        for (const evaluate of evaluators) columns.push(evaluate(rows));
        return { length, columns };
      };
    }
    case "select":
      return (batch) => selectColumns(batch, step.positions);
    case "filter": {
      const evaluate = compileExpression(step.condition, settings);
      return (batch, partition) => {
        const kept = rowsWhere(trueFlags(evaluate(rowsOf(batch, partition))));
        const selected = selectColumns(batch, step.positions);
        return kept.length === batch.length ? selected : selectRows(selected, kept);
      };
    }
    case "slice":
      return (batch) => sliceBatch(batch, step.start, Math.min(step.end, batch.length));
    case "top":
      return (batch) => takeBatch(batch, sortedRows(batch, step.keys, step.count));
    case "sample":
      return (batch) => (step.fraction >= 1 ? batch : takeBatch(batch, evenlySpacedRows(batch.length, step.fraction)));
    case "unnestState":
    case "emptyState":
      return (batch) => applyListStateStep(batch, step);
    case "fileKeys":
      return (batch) => withFileKeys(batch, step);
  }
}

const GOLDEN_RATIO = 0.618033988749895;

/** Stratified sampling: one row from each equal stratum, at a varying offset so that periodic keys show up. */
function evenlySpacedRows(length: number, fraction: number): Int32Array {
  const rows = new Int32Array(Math.ceil(length * fraction));
  for (let i = 0; i < rows.length; i++) rows[i] = ((i + ((i * GOLDEN_RATIO) % 1)) * length) / rows.length;
  return rows;
}
