import { expression, type UserFunction } from "../../plan/expression.js";
import { columnsOf } from "../arguments.js";
import { checkFunction } from "../checks.js";
import { Column } from "../column.js";
import type { DataType } from "../data-type.js";
import { sqlTypeOf } from "../schema-arguments.js";
import type { ColumnOrName } from "../types.js";

/** What {@link udf} gives: a function of columns. */
export interface UserDefinedFunction {
  (...columns: ColumnOrName[]): Column;
  /** @internal */
  readonly definition: UserFunction;
}

/**
 * Makes a function of columns from a synchronous JavaScript function. It is called on the main thread for each row,
 * with the values that `collect` would give, nulls included. What it throws is the `cause` of a FAILED_EXECUTE_UDF.
 *
 * @example
 * ```ts
 * const initial = udf((name: string | null) => name?.[0], "string");
 * people.select(initial("name"));
 * ```
 */
export function udf(body: (...values: never[]) => unknown, returnType: DataType | string): UserDefinedFunction {
  const run = checkFunction("The body of a udf", body) as UserFunction["run"];
  const definition: UserFunction = { name: run.name || "UDF", returns: sqlTypeOf(returnType), run };
  const apply = (...columns: ColumnOrName[]) =>
    new Column(expression({ kind: "userCall", function: definition, args: columnsOf(columns) }));
  return Object.assign(apply, { definition });
}
