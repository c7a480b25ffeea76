import { MORSEL_ROWS, type Batch } from "../../../columnar/batch.js";
import { asOneBatch, concatBatches } from "../../../columnar/concat.js";
import { KeyTable } from "../../../columnar/hashing/key-table.js";
import { sliceBatch } from "../../../columnar/slice.js";
import { allRows } from "../../../columnar/take.js";
import { inTask } from "../../../columnar/task-memory.js";
import type { Vector } from "../../../columnar/vector.js";
import type { EvaluationMode, Settings } from "../../../common/settings.js";
import { keepRows } from "../../../functions/aggregate/accumulators/numbers.js";
import type { Accumulator, TypedAggregateCall } from "../../../functions/aggregate/definition.js";
import type { BoundExpression } from "../../../functions/evaluation/bind.js";
import { compileExpression } from "../../../functions/evaluation/compile.js";
import { trueFlags } from "../../../functions/kit/arrays.js";
import { functionNamed } from "../../../functions/registry.js";
import { rowsOf } from "../../../functions/rows.js";
import type { SqlType } from "../../../types/sql-type.js";
import type { Combiner } from "../../runtime/task-input.js";

/** One aggregate of an operator. */
export interface Measure {
  readonly call: Omit<TypedAggregateCall, "settings">;
  readonly evaluationMode: EvaluationMode | null;
  /** The arguments to update with (columns or constants), or the position of partial states to merge. */
  readonly input: { readonly args: readonly BoundExpression[]; readonly filter: BoundExpression | null } | number;
  readonly gives: "state" | "result";
}

/** Groups rows by the `keys` columns. It gives the keys, then a column for each measure. */
export interface AggregateWork {
  readonly kind: "aggregate";
  readonly keys: readonly { readonly position: number; readonly type: SqlType }[];
  readonly measures: readonly Measure[];
  /** Set when a later task merges what this one gives, so that a key may come out more than once. */
  readonly partial: boolean;
}

/** Few enough rows that their group ids stay in the cache while one accumulator after another reads them. */
const SLICE_ROWS = MORSEL_ROWS;
/** Partial aggregation is skipped once more than this share of the rows have distinct keys. */
const MOSTLY_DISTINCT = 0.95;

type Feed = (accumulator: Accumulator, groupIds: Int32Array, batch: Batch) => void;

export function compileAggregateWork({ keys, measures, partial }: AggregateWork, settings: Settings): Combiner {
  // A function that has to be loaded is better found before a task's input is computed.
  for (const { call } of measures) functionNamed("aggregate", call.name);
  const feeds = measures.map(({ input }) => compileFeed(input, settings));
  const keysOf = (batch: Batch) => keys.map(({ position }) => batch.columns[position]);

  const start = () => {
    const accumulators = measures.map((measure) => accumulatorOf(measure, settings));
    const resize = (count: number) => accumulators.forEach((accumulator) => accumulator.resize(count));
    return {
      add(batch: Batch, groupIds: Int32Array, groupCount: number): void {
        resize(groupCount);
        feeds.forEach((feed, i) => feed(accumulators[i], groupIds, batch));
      },
      end(keyColumns: readonly Vector[], length: number): Batch {
        resize(length);
        const values = accumulators.map((each, i) => (measures[i].gives === "state" ? each.state() : each.finish()));
        return { length, columns: [...keyColumns, ...values] };
      },
    };
  };

  const groupForEachRow = (batch: Batch): Batch => {
    const groups = start();
    groups.add(batch, allRows(batch.length), batch.length);
    return groups.end(keysOf(batch), batch.length);
  };

  return ([batches]) => {
    const groups = start();
    // States are mostly distinct, and one table of the right size costs less than one that grows.
    const slices = partial || batches.length === 0 ? slicesOf(batches) : [asOneBatch(batches)];
    if (keys.length === 0) {
      const zeros = inTask(Int32Array, Math.max(0, ...slices.map(({ length }) => length))).fill(0);
      for (const slice of slices) groups.add(slice, zeros.subarray(0, slice.length), 1);
      return groups.end([], 1);
    }
    const table = new KeyTable(
      keys.map(({ type }) => type),
      !partial,
    );
    let rows = 0;
    for (const [i, slice] of slices.entries()) {
      if (partial && rows >= SLICE_ROWS && table.size > MOSTLY_DISTINCT * rows) {
        return concatBatches([groups.end(table.keys(), table.size), ...slices.slice(i).map(groupForEachRow)]);
      }
      groups.add(slice, table.add(keysOf(slice), slice.length), table.size);
      rows += slice.length;
    }
    return groups.end(table.keys(), table.size);
  };
}

export function accumulatorOf({ call, evaluationMode }: Measure, settings: Settings): Accumulator {
  return functionNamed("aggregate", call.name).accumulator({ ...call, settings: { ...settings, ...evaluationMode } });
}

function compileFeed(input: Measure["input"], settings: Settings): Feed {
  if (typeof input === "number") return (accumulator, ids, { columns }) => accumulator.merge(ids, columns[input]);
  const args = input.args.map((arg) => compileExpression(arg, settings));
  const filter = input.filter && compileExpression(input.filter, settings);
  return (accumulator, groupIds, batch) => {
    const rows = rowsOf(batch, 0);
    const vectors = args.map((evaluate) => evaluate(rows));
    accumulator.update(...keepRows(filter && trueFlags(filter(rows)), groupIds, vectors));
  };
}

/** Batches smaller than this on average are concatenated first, to save the cost of each call. */
const SMALL_BATCH_ROWS = 1024;

function slicesOf(batches: readonly Batch[]): Batch[] {
  const filled = batches.filter(({ length }) => length > 0);
  const rows = filled.reduce((total, { length }) => total + length, 0);
  const joined = filled.length > 1 && rows < SMALL_BATCH_ROWS * filled.length ? [concatBatches(filled)] : filled;
  return joined.flatMap((batch) =>
    Array.from({ length: Math.ceil(batch.length / SLICE_ROWS) }, (_, i) =>
      sliceBatch(batch, i * SLICE_ROWS, Math.min((i + 1) * SLICE_ROWS, batch.length)),
    ),
  );
}
