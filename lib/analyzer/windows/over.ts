import { List } from "immutable";
import { SparkError } from "../../common/errors.js";
import { findFunction } from "../../functions/registry.js";
import type { Over } from "../../plan/expression.js";
import { resolvedClause } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { isOrderable, typeDdl } from "../../types/sql-type.js";
import { describeCall, resolveParts, type CallParts, type SortKey } from "../aggregates/call-parts.js";
import { typeAggregation } from "../aggregates/calls.js";
import { precedenceOfCall } from "../expressions/collation-precedence.js";
import { misplacedWindow, unsupportedSyntax } from "../expressions/misplaced.js";
import { withoutLateralAliases } from "../expressions/resolution-contexts.js";
import { parsed } from "../expressions/resolve-expression.js";
import type { Resolve, ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import { orderingOf } from "../rules/sort.js";
import { defaultFrame, ownFrame, resolveFrame } from "./frames.js";

/** Resolves `function OVER (...)` to an attribute of a `window` node. Above an aggregate, it reads the grouped rows. */
export function resolveOver(node: Over, outer: ResolutionContext, resolveUnbound: Resolve): ResolvedExpression {
  const { environment, windows } = outer;
  if (!windows) throw misplacedWindow(outer.place);
  const context = withoutLateralAliases(
    outer.place === "qualify" ? { ...outer, place: "qualifyWindow" } : outer,
    "WINDOW",
  );
  const resolve: Resolve = (expression, where) => {
    const resolved = resolveUnbound(expression, where);
    return outer.aggregates ? { ...resolved, value: outer.aggregates.bind(resolved.value) } : resolved;
  };
  const { written, definition, hasOwnFrame } = functionOf(node, context, resolve);
  const parts = resolveParts(written, definition, context, resolve);
  const aggregation = typeAggregation(parts.call, definition, environment);
  checkModifiers(parts, hasOwnFrame);
  const partitionBy = node.partitionBy.toArray().map((key) => checkedPartitionKey(resolve(key, context)));
  const orderBy = node.orderBy.toArray().map((order) => ({ order, resolved: resolve(order.child, context) }));
  const orderings = orderBy.map(({ order, resolved }) => orderingOf(order, resolved));
  if (orderings.length === 0 && findFunction("window", aggregation.name))
    throw new SparkError("WINDOW_FUNCTION_FRAME_NOT_ORDERED", `The window of ${aggregation.name} needs an ORDER BY.`);
  const given = node.frame && resolveFrame(node.frame, orderings, context, resolve);
  const frame = hasOwnFrame ? ownFrame(parts, given) : (given ?? defaultFrame(orderings));
  const { unit, start, end, key } = frame;
  const spec = {
    partitionBy: List(partitionBy.map(({ value }) => value)),
    orderings: List(key ? [withFields(orderings[0], { key })] : orderings),
  };
  const describe = () =>
    `${describeCall(parts, definition, aggregation.attribute.type)} OVER (${describeSpec(partitionBy, orderBy)}${frame.describe()})`;
  const value = windows.add(spec, resolvedClause({ kind: "windowing", aggregation, unit, start, end }));
  return { value, describe, precedence: precedenceOfCall(aggregation.name, parts.args) };
}

function functionOf(node: Over, context: ResolutionContext, resolve: Resolve) {
  const written = parsed(node.child, context.environment);
  if (written.kind === "call" || written.kind === "modifiedCall") {
    const { name } = written.kind === "call" ? written : written.call;
    const windowFunction = findFunction("window", name);
    const definition = windowFunction ?? findFunction("aggregate", name);
    if (definition) return { written, definition, hasOwnFrame: windowFunction?.frame === "own" };
  }
  const message = `OVER must follow a window or an aggregate function, and ${resolve(written, context).describe()} is neither.`;
  throw new SparkError("UNSUPPORTED_EXPR_FOR_WINDOW", message);
}

function checkModifiers({ call: { name, distinct, filter, orderings } }: CallParts, hasOwnFrame: boolean): void {
  if (hasOwnFrame && (distinct || filter || orderings.length > 0))
    throw unsupportedSyntax(name, "DISTINCT, FILTER or WITHIN GROUP");
  if (distinct)
    throw new SparkError("DISTINCT_WINDOW_FUNCTION_UNSUPPORTED", `${name} cannot take DISTINCT over a window.`);
}

function checkedPartitionKey(key: ResolvedExpression): ResolvedExpression {
  if (isOrderable(key.value.type)) return key;
  const message = `A window cannot be partitioned by ${key.describe()}, as ${typeDdl(key.value.type)} has no order.`;
  throw new SparkError("EXPRESSION_TYPE_IS_NOT_ORDERABLE", message);
}

function describeSpec(partitionBy: readonly ResolvedExpression[], orderBy: readonly SortKey[]): string {
  const list = (title: string, texts: string[]) => (texts.length > 0 ? `${title} ${texts.join(", ")} ` : "");
  return (
    list(
      "PARTITION BY",
      partitionBy.map((key) => key.describe()),
    ) + list("ORDER BY", orderBy.map(describeSortKey))
  );
}

function describeSortKey({ order, resolved }: SortKey): string {
  return `${resolved.describe()} ${order.ascending ? "ASC" : "DESC"} NULLS ${order.nullsFirst ? "FIRST" : "LAST"}`;
}
