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

/** Catalyst's `AttributeReference`. `id` identifies it and is defined once in a plan; `name` is only for display. */
export interface Attribute extends Node {
  readonly kind: "attribute";
  readonly id: number;
  readonly name: string;
}

export interface Constant extends Node {
  readonly kind: "constant";
  readonly value: Value;
}

/** A call of a registered function, with arguments already coerced to its signature. Casts are calls too. */
export interface Apply extends Node {
  readonly kind: "apply";
  readonly name: string;
  readonly args: List<TypedExpression>;
  /** Set inside a view that was created under different settings from the query's. */
  readonly evaluationMode: EvaluationMode | null;
}

/** A lambda parameter. Ids count from the outermost lambda, so a lambda written twice gives equal trees. */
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

export type TypedExpression = Attribute | Constant | Apply | Variable | TypedLambda | UserApply;

export const typed = nodeMaker<TypedExpression>("typedExpression");

export function constant(type: SqlType, value: Value): Constant {
  return typed({ kind: "constant", type, value, nullable: value === null });
}

let lastSyntheticId = 0;

/** An attribute that the optimizer or the planner adds. Its id is negative, so it cannot clash with the analyzer's. */
export function syntheticAttribute(name: string, type: SqlType, nullable: boolean): Attribute {
  return typed({ kind: "attribute", id: --lastSyntheticId, name, type, nullable });
}
