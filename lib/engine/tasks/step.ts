import type { Batch } from "../../columnar/batch.js";
import { sliceBatch } from "../../columnar/slice.js";
import { takeBatch } from "../../columnar/take.js";
import type { FixedVector } from "../../columnar/vector.js";
import type { Settings } from "../../types/settings.js";
import { applyListStateStep, type ListStateStep } from "../aggregation/accumulators/lists.js";
import type { BoundExpression } from "../expressions/bind.js";
import { compileExpression } from "../expressions/compile.js";
import { rowsOf } from "../expressions/rows.js";
import type { SortKey } from "../sort/comparator.js";
import { sortedRows } from "../sort/sort-rows.js";
import { withFileKeys, type FileKeysStep } from "../writing/file-keys.js";

/** Work that turns one batch into another and needs to see no other batch. */
export type Step =
  | { readonly kind: "compute"; readonly expressions: readonly BoundExpression[] }
  | { readonly kind: "select"; readonly positions: readonly number[] }
  /** It selects too, so that a column which only the condition reads is not copied. */
  | { readonly kind: "filter"; readonly condition: BoundExpression; readonly positions: readonly number[] }
  | { readonly kind: "slice"; readonly start: number; readonly end: number }
  | { readonly kind: "top"; readonly keys: readonly SortKey[]; readonly count: number }
  /** About `fraction` of the rows, evenly spread. */
  | { readonly kind: "thin"; readonly fraction: number }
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
        const kept = trueRows(evaluate(rowsOf(batch, partition)) as FixedVector<Uint8Array>);
        const selected = selectColumns(batch, step.positions);
        return kept.length === batch.length ? selected : takeBatch(selected, kept);
      };
    }
    case "slice":
      return (batch) => sliceBatch(batch, step.start, Math.min(step.end, batch.length));
    case "top":
      return (batch) => takeBatch(batch, sortedRows(batch, step.keys, step.count));
    case "thin":
      return (batch) => (step.fraction >= 1 ? batch : takeBatch(batch, spreadRows(batch.length, step.fraction)));
    case "unnestState":
    case "emptyState":
      return (batch) => applyListStateStep(batch, step);
    case "fileKeys":
      return (batch) => withFileKeys(batch, step);
  }
}

export function selectColumns({ length, columns }: Batch, positions: readonly number[]): Batch {
  return { length, columns: positions.map((position) => columns[position]) };
}

function trueRows({ values, valid, length }: FixedVector<Uint8Array>): Int32Array {
  const present = valid ?? values;
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) {
    rows[count] = row;
    count += values[row] & present[row];
  }
  return rows.subarray(0, count);
}

const GOLDEN_RATIO = 0.618033988749895;

/** One row from each equal stretch. Its place there keeps shifting, or keys that repeat in a cycle could hide. */
function spreadRows(length: number, fraction: number): Int32Array {
  const rows = new Int32Array(Math.ceil(length * fraction));
  for (let i = 0; i < rows.length; i++) rows[i] = ((i + ((i * GOLDEN_RATIO) % 1)) * length) / rows.length;
  return rows;
}
