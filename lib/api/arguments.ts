import { List } from "immutable";
import { inferValue } from "../columnar/js/from-js.js";
import type { SqlParameters } from "../plan/backend.js";
import {
  call,
  expression,
  literal,
  sortOrder,
  type Alias,
  type Expression,
  type Literal,
  type SortOrder,
} from "../plan/expression.js";
import type { Plan } from "../plan/plan.js";
import { withSeed } from "../plan/seeds.js";
import { parseColumnName } from "../sql/column-name.js";
import { checkString, namedEntries, wrongArgument } from "./checks.js";
import { Column } from "./column.js";
import { DataFrame } from "./data-frame.js";

/** An argument that is a column or, if a string, a column's name. */
export function columnOf(argument: unknown): Expression {
  if (argument instanceof Column) return argument.node;
  if (typeof argument === "string") return parseColumnName(argument);
  const advice = Array.isArray(argument) ? "spread a list with ..." : "wrap a value in lit()";
  throw wrongArgument("A column", `a Column or a name (${advice})`, argument);
}

export function columnsOf(args: readonly unknown[]): List<Expression> {
  return List(args.map(columnOf));
}

/** An argument that is a column or else a constant, even if it is a string. */
export function operandOf(argument: unknown): Expression {
  return argument instanceof Column ? argument.node : literalOf(argument);
}

export function literalOf(argument: unknown): Literal {
  const { type, value } = inferValue(argument);
  return literal(type, value);
}

/** Names, given one by one or as one array. */
export function namesOf(args: readonly unknown[]): List<string> {
  const names: readonly unknown[] = args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
  return List(Array.from(names, (name) => checkString("A name", name)));
}

export function planOf(argument: unknown): Plan {
  if (argument instanceof DataFrame) return argument.plan;
  throw wrongArgument(
    "The other side",
    argument instanceof Promise ? "a DataFrame (await it)" : "a DataFrame",
    argument,
  );
}

/** An argument that has to be a `Column`, as a string could be meant as a name or as a value. */
export function strictColumnOf(what: string, argument: unknown): Expression {
  if (argument instanceof Column) return argument.node;
  throw wrongArgument(what, "a Column, such as col(name) or lit(value)", argument);
}

export function sqlTextOf(text: unknown): Expression {
  return expression({ kind: "sqlText", text: checkString("A SQL expression", text) });
}

export function conditionOf(argument: unknown): Expression {
  if (typeof argument === "string") return sqlTextOf(argument);
  if (argument instanceof Column) return argument.node;
  throw wrongArgument("A condition", "a Column or SQL text", argument);
}

export function aliasOf(child: Expression, name: unknown): Alias {
  return expression({ kind: "alias", child, name: checkString("A column's name", name) });
}

/** Sort keys. One without a direction is ascending. */
export function ordersOf(args: readonly unknown[]): List<SortOrder> {
  return columnsOf(args).map((key) => (key.kind === "sortOrder" ? key : sortOrder(key)));
}

export function parametersOf(parameters: unknown): SqlParameters {
  if (Array.isArray(parameters)) return Array.from(parameters, operandOf);
  const entries = namedEntries("Parameters that are not an array", parameters);
  return new Map(entries.map(([name, value]) => [name, operandOf(value)]));
}

/** Calls a function on columns or their names. */
export function invoke(name: string, args: readonly unknown[]): Column {
  return new Column(expression({ kind: "call", name, args: columnsOf(args) }));
}

/** Applies an operator to columns or constants. */
export function operate(name: string, ...args: unknown[]): Column {
  return new Column(call(name, ...args.map(operandOf)));
}

/** Calls a random function. As in Spark, a seed that is left out is drawn now, so each use of the column is the same. */
export function invokeRandom(name: string, args: readonly unknown[]): Column {
  return new Column(withSeed(call(name, ...args.map(columnOf))));
}
