import { List } from "immutable";
import { unsupported } from "../../common/errors.js";
import {
  resolvedPlan,
  resolvedClause,
  type Expand,
  type ResolvedAggregate,
  type ResolvedPlan,
  type ResolvedWindow,
  type Slice,
} from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { constant, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { BIGINT, fieldOf, INT } from "../../types/sql-type.js";
import { aggregateOf, callOf, distinctColumns, filterOf, joinOf, orNull } from "../joins/builders.js";
import { newAttribute } from "../relation.js";
import type { Correlation, Decorrelated } from "./correlation.js";
import { pairUp, substitute } from "./rewrite.js";

export function decorrelateAggregate(
  node: ResolvedAggregate,
  input: Decorrelated,
  correlation: Correlation,
): Decorrelated {
  if (node.keys.size > 0) {
    const keyed = correlation.keyed(input);
    return { ...keyed, plan: aggregateOf(keyed.plan, [...node.keys, ...keyed.keys], node.aggregations.toArray()) };
  }
  // A global aggregate returns a row even for outer values that match nothing, so left join from the domain.
  const { groups, restore } = groupByOuterRow(node, input, correlation);
  const { plan, domain } = correlation.distinctArguments();
  const conjuncts = groups.conditions.map((condition) => substitute(condition, pairUp(correlation.parameters, domain)));
  return correlation.carrying(restore(joinOf("left", plan, groups.plan, conjuncts)), domain);
}

/**
 * Groups a global aggregate by the correlation keys. Applied above the left join with those groups, `restore` avoids
 * the COUNT bug: an unmatched outer row gets each function's result for an empty input, such as 0, not null.
 */
export function groupByOuterRow(node: ResolvedAggregate, input: Decorrelated, correlation: Correlation) {
  const { plan, keys, conditions } = correlation.keyed(input);
  const definitions = [];
  const aggregations = [];
  for (const aggregation of node.aggregations) {
    const { attribute, name } = aggregation;
    const found = attribute.nullable ? attribute : newAttribute(attribute, correlation.environment);
    aggregations.push(withFields(aggregation, { attribute: found }));
    if (found === attribute) continue;
    const value = correlation.apply("coalesce", orNull(found), answerForNoRows(name, attribute));
    definitions.push(resolvedClause({ kind: "definition", attribute, value }));
  }
  const restoring = List(definitions);
  return {
    groups: { plan: aggregateOf(plan, keys, aggregations), conditions },
    restore: (child: ResolvedPlan): ResolvedPlan =>
      restoring.isEmpty() ? child : resolvedPlan({ kind: "compute", child, definitions: restoring }),
  };
}

/** Every non-nullable aggregate function either counts or collects. */
function answerForNoRows(name: string, { type }: Attribute): TypedExpression {
  if (type.kind === "bigint") return constant(type, 0n);
  if (type.kind === "array") return constant(type, []);
  throw unsupported(`${name} in a correlated subquery`);
}

export function decorrelateExpand(node: Expand, input: Decorrelated, correlation: Correlation): Decorrelated {
  const keyed = correlation.keyed(input);
  const keys = distinctColumns(keyed.keys);
  const copies = keys.map((key) => newAttribute(key, correlation.environment));
  const projections = node.projections.map((projection) => projection.concat(keys));
  return {
    plan: withFields(node, { child: keyed.plan, output: node.output.concat(copies), projections }),
    conditions: keyed.conditions.map((condition) => substitute(condition, pairUp(keys, copies))),
  };
}

export function decorrelateWindow(node: ResolvedWindow, input: Decorrelated, correlation: Correlation): Decorrelated {
  const keyed = correlation.keyed(input);
  return { ...keyed, plan: withFields(node, { child: keyed.plan, partitionBy: node.partitionBy.concat(keyed.keys) }) };
}

/** LIMIT and OFFSET apply per outer row, so they become a filter on `row_number` over the correlation keys. */
export function decorrelateSlice(
  { offset, limit }: Slice,
  input: Decorrelated,
  correlation: Correlation,
): Decorrelated {
  const keyed = correlation.keyed(input);
  const number = newAttribute(fieldOf("row_number", INT, false), correlation.environment);
  const windowing = resolvedClause({
    kind: "windowing",
    aggregation: callOf(number, []),
    unit: "rows",
    start: -Infinity,
    end: 0,
  });
  const numbered = resolvedPlan({
    kind: "window",
    child: keyed.plan,
    partitionBy: List<TypedExpression>(keyed.keys),
    orderings: orderOf(input.plan),
    windowings: List.of(windowing),
  });
  const bound = (name: string, count: number) => correlation.apply(name, number, constant(BIGINT, BigInt(count)));
  const conjuncts = [
    ...(offset > 0 ? [bound(">", offset)] : []),
    ...(limit === null ? [] : [bound("<=", offset + limit)]),
  ];
  return { ...keyed, plan: filterOf(numbered, conjuncts) };
}

function orderOf(plan: ResolvedPlan): ResolvedWindow["orderings"] {
  if (plan.kind === "sort" || plan.kind === "window") return plan.orderings;
  return plan.kind === "compute" || plan.kind === "filter" ? orderOf(plan.child) : List();
}
