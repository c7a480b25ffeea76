import type { Vector } from "../../../columnar/vector.js";
import { BOOLEAN, sameType, type ArraySqlType, type MapSqlType, type SqlType } from "../../../types/sql-type.js";
import type { LambdaParameter, TypedArgument, UntypedCall } from "../../definition.js";
import { typeLabel, wrongArgument } from "../../kit/mismatch.js";
import { subsetOf, withVariables, type Rows } from "../../rows.js";

/**
 * Evaluates a lambda once for many sets of values, each of which belongs to the row that `owners` gives. The columns
 * that its body reads are repeated to match. An argument that is no lambda is taken as a body that ignores them.
 */
export function callLambda(
  { evaluate, parameters = [] }: TypedArgument,
  rows: Rows,
  owners: Int32Array,
  values: readonly (() => Vector)[],
): Vector {
  return evaluate(withVariables(subsetOf(rows, owners), parameters, values));
}

/** For a function whose lambda stands at one position. */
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

/** The type of a lambda whose result is prescribed. Only an untyped NULL is cast to it. */
export function lambdaResult(call: UntypedCall, position: number, wanted: SqlType = BOOLEAN): SqlType {
  const { type } = call.args[position];
  if (type.kind === "void" || sameType(type, wanted)) return wanted;
  throw wrongArgument(call, position, `a lambda that gives ${typeLabel(wanted)}`);
}
