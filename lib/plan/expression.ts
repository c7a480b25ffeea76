import { List } from "immutable";
import type { SqlType } from "../types/sql-type.js";
import type { Value } from "../types/value.js";
import type { RelationalExpression } from "./relational-expression.js";
import { nodeMaker, withFields, type TreeNode } from "./tree.js";

type Node = TreeNode<"expression">;

export interface Literal extends Node {
  readonly kind: "literal";
  readonly type: SqlType;
  readonly value: Value;
}

/** `DATE '2024-02-29'` and its like. It stays text until analysis, as its value may depend on the time zone. */
export interface TypedLiteral extends Node {
  readonly kind: "typedLiteral";
  readonly type: SqlType;
  readonly text: string;
}

/** `a`, `t.a` or `t.a.field`. Only analysis can tell a qualifier from a struct. */
export interface ColumnName extends Node {
  readonly kind: "column";
  readonly parts: List<string>;
}

/** `*`, `t.*` or `struct.*`, less the names in `except`. */
export interface Star extends Node {
  readonly kind: "star";
  readonly qualifier: List<string>;
  readonly except: List<List<string>>;
}

export interface Alias extends Node {
  readonly kind: "alias";
  readonly child: Expression;
  readonly name: string;
}

/**
 * A function or an operator, under its lower-case name in Spark: `+`, `=`, `and`, `not`, `in`, `like`, `isnull`,
 * `negative`, `upper`. CASE is `when(condition, value, ..., otherwise?)`, and COLLATE is `collate(value, 'name')`.
 */
export interface Call extends Node {
  readonly kind: "call";
  readonly name: string;
  readonly args: List<Expression>;
}

export interface Cast extends Node {
  readonly kind: "cast";
  readonly child: Expression;
  readonly type: SqlType;
  /** TRY_CAST gives null where CAST fails. */
  readonly orNull: boolean;
}

/** `child[key]` or `child.key`: an array's element, a map's value or a struct's field. */
export interface Subscript extends Node {
  readonly kind: "subscript";
  readonly child: Expression;
  readonly key: Expression;
}

export interface SortOrder extends Node {
  readonly kind: "sortOrder";
  readonly child: Expression;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

/** The text given to `expr`, `selectExpr` or `filter`. It is kept as written, for whichever engine runs it. */
export interface SqlText extends Node {
  readonly kind: "sqlText";
  readonly text: string;
}

/** The last argument of a random function that was called without one. It was drawn once, and is not shown. */
export interface Seed extends Node {
  readonly kind: "seed";
  readonly value: bigint;
}

/** An expression as written: its names are not yet looked up and its types are not yet known. */
export type Expression =
  | Literal
  | TypedLiteral
  | ColumnName
  | Star
  | Alias
  | Call
  | Cast
  | Subscript
  | SortOrder
  | SqlText
  | Seed
  | RelationalExpression;

export const expression = nodeMaker<Expression>("expression");

export function literal(type: SqlType, value: Value): Literal {
  return expression({ kind: "literal", type, value });
}

export function call(name: string, ...args: Expression[]): Call {
  return expression({ kind: "call", name, args: List(args) });
}

/** `left AND right` or `left OR right`. A chain becomes one call, so that thousands of terms stay one level deep. */
export function connective(name: "and" | "or", left: Expression, right: Expression): Call {
  if (left.kind === "call" && left.name === name) return withFields(left, { args: left.args.push(right) });
  return call(name, left, right);
}

/** As in Spark, nulls come first when ascending and last when descending, unless told. */
export function sortOrder(child: Expression, ascending = true, nullsFirst = ascending): SortOrder {
  return expression({ kind: "sortOrder", child, ascending, nullsFirst });
}
