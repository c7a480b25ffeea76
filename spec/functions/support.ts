import { sliceVector } from "../../lib/columnar/slice.js";
import { valueReader, vectorFromValues } from "../../lib/columnar/values.js";
import type { Vector } from "../../lib/columnar/vector.js";
import type { FunctionDefinition } from "../../lib/functions/definition.js";
import { functionNamed } from "../../lib/functions/registry.js";
import { rowsOf, type Rows } from "../../lib/functions/rows.js";
import type { SqlType } from "../../lib/types/sql-type.js";
import type { Value } from "../../lib/types/value.js";
import { settings as defaults } from "../support/settings.js";

/** A vector that is a slice of a longer one, so that a kernel which assumes offset 0 fails. */
export function column(type: SqlType, values: readonly Value[]): Vector {
  return sliceVector(vectorFromValues(type, [...values, ...values]), values.length, 2 * values.length);
}

/** Applies a function to columns that already have the types of its signature. */
export function run(definition: string | FunctionDefinition, columns: readonly Vector[], ansi = true): Value[] {
  const { names, signature, compile } =
    typeof definition === "string" ? functionNamed("scalar", definition) : definition;
  const args = columns.map(({ type }, position) => ({
    type,
    nullable: true,
    constant: undefined,
    evaluate: (rows: Rows) => rows.column(position),
  }));
  const call = { name: names[0], args, settings: { ...defaults, ansi } };
  const { length } = columns[0];
  const read = valueReader(compile({ ...call, type: signature(call).result })(rowsOf({ length, columns }, 0)));
  return Array.from({ length }, (_, row) => read(row));
}
