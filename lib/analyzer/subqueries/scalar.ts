import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { constant, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { BIGINT } from "../../types/sql-type.js";
import { aggregateOf, aggregationOf, countOfRows, joinOf, orNull } from "../joins/builders.js";
import type { Correlation } from "./correlation.js";
import { extendOuterRows } from "./lateral.js";
import { decorrelate } from "./decorrelate.js";

/** The outer plan joined with a subquery, and the expression that replaces the subquery. */
export interface Attached {
  readonly plan: ResolvedPlan;
  readonly value: TypedExpression;
}

/** Rewrites a scalar subquery as a left join. Unless it has at most one row, a count detects extra rows at run time. */
export function attachScalar(correlation: Correlation, column: Attribute): Attached {
  const { environment } = correlation;
  const extended = correlation.parameters.length > 0 && extendOuterRows(correlation, ["compute"]);
  if (extended) return { plan: extended, value: orNull(column) };
  const lifted = decorrelate(correlation.inner, correlation);
  const join = (right: ResolvedPlan, conjuncts: TypedExpression[]) =>
    joinOf("left", correlation.outer, right, conjuncts, { keepsLeft: true });
  if (hasOneRowAtMost(correlation.inner))
    return { plan: join(lifted.plan, correlation.joinConjuncts(lifted)), value: orNull(column) };

  const keyed = correlation.keyed(lifted);
  const [first, count] = [aggregationOf("first", column, environment), countOfRows(environment)];
  const several = correlation.apply(">", orNull(count.attribute), constant(BIGINT, 1n));
  return {
    plan: join(aggregateOf(keyed.plan, keyed.keys, [first, count]), correlation.joinConjuncts(keyed)),
    value: correlation.apply("internal:single_value", orNull(first.attribute), several),
  };
}

function hasOneRowAtMost(plan: ResolvedPlan): boolean {
  let node = plan;
  while (node.kind === "compute" || node.kind === "filter" || node.kind === "sort") node = node.child;
  if (node.kind === "aggregate") return node.keys.isEmpty();
  return node.kind === "slice" && node.limit !== null && node.limit <= 1;
}
