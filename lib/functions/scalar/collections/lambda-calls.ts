import type { Vector } from "../../../columnar/vector.js";
import { BOOLEAN, sameType, type ArraySqlType, type MapSqlType, type SqlType } from "../../../types/sql-type.js";
import type { LambdaParameter, TypedArgument, UntypedCall } from "../../definition.js";
import { typeLabel, wrongArgument } from "../../kit/mismatch.js";
import { subsetOf, withVariables, type Rows } from "../../rows.js";

/**
 * Evaluates a lambda on many sets of arguments at once. Set `i` belongs to row `owners[i]`, and the columns that the
 * body captures are repeated to match. A non-lambda argument is treated as a body that ignores its parameters.
 */
export function callLambda(
  { evaluate, parameters = [] }: TypedArgument,
  rows: Rows,
  owners: Int32Array,
  values: readonly (() => Vector)[],
): Vector {
  return evaluate(withVariables(subsetOf(rows, owners), parameters, values));
}

/** A `lambdaParameters` for a function with one lambda, at `position`. */
export function lambdaAt(position: number, parametersOf: (call: UntypedCall) => readonly LambdaParameter[]) {
  return (earlier: UntypedCall) => (earlier.args.length === position ? parametersOf(earlier) : undefined);
}

export function elementParameter({ element, containsNull }: ArraySqlType): LambdaParameter {
  return { type: element, nullable: containsNull };
}

export function entryParameters({ key, value, valueContainsNull }: MapSqlType): LambdaParameter[] {
  return [
    { type: key, nullable: false },
    { type: value, nullable: valueContainsNull },
  ];
}

/** Checks a lambda's result type. Only an untyped NULL is implicitly cast. */
export function lambdaResult(call: UntypedCall, position: number, wanted: SqlType = BOOLEAN): SqlType {
  const { type } = call.args[position];
  if (type.kind === "void" || sameType(type, wanted)) return wanted;
  throw wrongArgument(call, position, `a lambda that gives ${typeLabel(wanted)}`);
}
