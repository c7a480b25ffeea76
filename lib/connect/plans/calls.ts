import type * as plans from "../../plan/expression.js";
import type { ModifiedCall } from "../../plan/expression.js";
import type { Expression } from "../protocol/expressions.js";
import { toExpression, toExpressions, type ExpressionScope } from "./expression.js";
import { identifier } from "./names.js";
import { fromEmbeddedSql, notRemote } from "./refusals.js";

/** A longer AND or OR chain is rebalanced. A shorter one keeps its nesting, which shows in the column name. */
const LONGEST_CHAIN = 100;

export function toCall(node: plans.Call, scope: ExpressionScope): Expression {
  const { name, args } = node;
  if ((name === "and" || name === "or") && args.size >= 2) return toConnective(node, scope);
  const operands = toExpressions(args, scope);
  if (name === "update_fields") {
    const [structExpression, path, valueExpression] = operands;
    return { updateFields: { structExpression, fieldName: path?.literal?.string, valueExpression } };
  }
  // The server parses a qualified name (`catalog.schema.function`) only in CallFunction.
  if (/[.`]/.test(name)) return { callFunction: { functionName: name, arguments: operands } };
  return applied(name, operands);
}

export function toModifiedCall(node: ModifiedCall, scope: ExpressionScope): Expression {
  const { call, distinct, filter, ignoreNulls, withinGroup } = node;
  if (filter || ignoreNulls !== null) throw fromEmbeddedSql();
  const order = withinGroup.first();
  if (order) return toOrderedPercentile(call, order);
  return {
    unresolvedFunction: { functionName: call.name, arguments: toExpressions(call.args, scope), isDistinct: distinct },
  };
}

function applied(functionName: string, operands: Expression[]): Expression {
  return { unresolvedFunction: { functionName, arguments: operands } };
}

function toConnective(node: plans.Call, scope: ExpressionScope): Expression {
  const terms = termsOf(node);
  const join = (left: Expression, right: Expression) => applied(node.name, [left, right]);
  if (terms.length <= LONGEST_CHAIN) return toExpressions(node.args, scope).reduce(join);
  const balanced = (from: number, to: number): Expression => {
    if (to - from === 1) return toExpression(terms[from], scope);
    const middle = Math.ceil((from + to) / 2);
    return join(balanced(from, middle), balanced(middle, to));
  };
  return balanced(0, terms.length);
}

/** Flattens nested ANDs, or nested ORs, into their operands from left to right. */
function termsOf(connective: plans.Call): plans.Expression[] {
  const terms: plans.Expression[] = [];
  const pending: plans.Expression[] = [connective];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind !== "call" || node.name !== connective.name) terms.push(node);
    else for (const term of node.args.reverse()) pending.push(term);
  }
  return terms;
}

/** The protocol has no message for WITHIN GROUP, so it is sent as SQL, built from a quoted name and a number. */
function toOrderedPercentile({ name, args }: plans.Call, { child, ascending }: plans.SortOrder): Expression {
  const fraction = args.first();
  if (child.kind !== "column" || fraction?.kind !== "literal" || typeof fraction.value !== "number") {
    const advice = `Write it in SQL: expr("${name}(0.5) WITHIN GROUP (ORDER BY a + b)").`;
    throw notRemote(`${name} of anything but a column's name and a number`, advice);
  }
  const number = `${fraction.value}${fraction.type.kind === "double" ? "D" : ""}`;
  const order = `${identifier(child.parts)}${ascending ? "" : " DESC"}`;
  return { expressionString: { expression: `${name}(${number}) WITHIN GROUP (ORDER BY ${order})` } };
}
