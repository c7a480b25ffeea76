import type { List } from "immutable";
import type { EvaluationMode } from "../common/settings.js";
import type { SqlType } from "../types/sql-type.js";
import type { Value } from "../types/value.js";
import type { UserFunction } from "./expression.js";
import { nodeMaker, type TreeNode } from "./tree.js";

interface Node extends TreeNode<"typedExpression"> {
  readonly type: SqlType;
  readonly nullable: boolean;
}

/** A column. Its `id` is its identity, defined exactly once in a plan; its name is only for people to read. */
export interface Attribute extends Node {
  readonly kind: "attribute";
  readonly id: number;
  readonly name: string;
}

export interface Constant extends Node {
  readonly kind: "constant";
  readonly value: Value;
}

/** A function of the registry, applied to arguments of just the types that it asked for. Casts are functions too. */
export interface Apply extends Node {
  readonly kind: "apply";
  readonly name: string;
  readonly args: List<TypedExpression>;
  /** Set inside a view that was made under other settings than the query's. */
  readonly evaluationMode: EvaluationMode | null;
}

/** A parameter of a lambda. Its id counts from the outermost lambda, so a lambda written twice gives equal trees. */
export interface Variable extends Node {
  readonly kind: "variable";
  readonly id: number;
  readonly name: string;
}

/** An argument of a higher-order function. Its type is that of its body. */
interface TypedLambda extends Node {
  readonly kind: "lambda";
  readonly parameters: List<Variable>;
  readonly body: TypedExpression;
}

interface UserApply extends Node {
  readonly kind: "userApply";
  readonly function: UserFunction;
  readonly args: List<TypedExpression>;
}

/** An expression after analysis. */
export type TypedExpression = Attribute | Constant | Apply | Variable | TypedLambda | UserApply;

export const typed = nodeMaker<TypedExpression>("typedExpression");

export function constant(type: SqlType, value: Value): Constant {
  return typed({ kind: "constant", type, value, nullable: value === null });
}

let lastSyntheticId = 0;

/** A column that the optimizer or the planner adds. Its id is negative, so it is none of the analyzer's. */
export function syntheticAttribute(name: string, type: SqlType, nullable: boolean): Attribute {
  return typed({ kind: "attribute", id: --lastSyntheticId, name, type, nullable });
}
