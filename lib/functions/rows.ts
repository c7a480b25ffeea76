import type { Batch } from "../columnar/batch.js";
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

/** A compiled expression. It gives one value a row. */
export type Evaluator = (rows: Rows) => Vector;

export function rowsOf({ length, columns }: Batch, partition: number): Rows {
  return { length, partition, column: (position) => columns[position] };
}

/**
 * Some of the rows, for a branch that must not run (and perhaps fail) on the others. Only the columns that the
 * branch reads are copied.
 */
export function subsetOf(rows: Rows, chosen: Int32Array): Rows {
  const taken: Vector[] = [];
  const takenVariables: Vector[] = [];
  return {
    ...rows,
    length: chosen.length,
    column: (position) => (taken[position] ??= takeVector(rows.column(position), chosen)),
    variable: (id) => (takenVariables[id] ??= takeVector(variableOf(rows, id), chosen)),
  };
}

export function variableOf(rows: Rows, id: number): Vector {
  if (!rows.variable) throw new TypeError(`The variable ${id} is outside its lambda`);
  return rows.variable(id);
}

/** The same rows as the body of a lambda sees them. A value is computed only if the body reads it. */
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
