import type { Batch } from "../columnar/batch.js";
import { dictionaryVector } from "../columnar/dictionary.js";
import { takeVector } from "../columnar/take.js";
import type { Vector } from "../columnar/vector.js";

/** The rows that an expression is evaluated on. */
export interface Rows {
  readonly length: number;
  readonly partition: number;
  column(position: number): Vector;
  /** Set inside a lambda. */
  variable?(id: number): Vector;
}

/** A compiled expression, which returns one value per row. */
export type Evaluator = (rows: Rows) => Vector;

export function evaluateAll(args: readonly { readonly evaluate: Evaluator }[], rows: Rows): Vector[] {
  return args.map(({ evaluate }) => evaluate(rows));
}

export function rowsOf({ length, columns }: Batch, partition: number): Rows {
  return { length, partition, column: (position) => columns[position] };
}

/** Selects rows for a branch that might fail on the others. Only the columns that the branch reads are copied. */
export function subsetOf(rows: Rows, chosen: Int32Array): Rows {
  const taken: Vector[] = [];
  const takenVariables: Vector[] = [];
  return {
    ...rows,
    length: chosen.length,
    column: (position) => (taken[position] ??= dictionaryVector(rows.column(position), chosen)),
    variable: (id) => (takenVariables[id] ??= takeVector(variableOf(rows, id), chosen)),
  };
}

export function variableOf(rows: Rows, id: number): Vector {
  if (!rows.variable) throw new TypeError(`The variable ${id} is outside its lambda`);
  return rows.variable(id);
}

/** Binds lambda variables. Each is computed lazily, when the body first reads it. */
export function withVariables(rows: Rows, ids: readonly number[], values: readonly (() => Vector)[]): Rows {
  const computed: Vector[] = [];
  const variable = (id: number) => {
    const position = ids.indexOf(id);
    return position < 0 ? variableOf(rows, id) : (computed[position] ??= values[position]());
  };
  return { ...rows, variable };
}

/** The evaluator of a `stateful` function, whose state starts afresh in each partition. */
export function perPartition(start: (partition: number) => (rows: Rows) => Vector): Evaluator {
  let current: { partition: number; evaluate: Evaluator } | undefined;
  return (rows) => {
    if (current?.partition !== rows.partition) current = { partition: rows.partition, evaluate: start(rows.partition) };
    return current.evaluate(rows);
  };
}
