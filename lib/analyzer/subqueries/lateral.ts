import { SparkError } from "../../common/errors.js";
import type { ResolvedJoin, ResolvedPlan } from "../../plan/resolved-plan.js";
import { withChildren } from "../../plan/tree.js";
import type { Environment } from "../environment.js";
import { filterOf, joinOf, type Conjuncts } from "../joins/builders.js";
import { Correlation } from "./correlation.js";
import { groupByOuterRow } from "./decorrelate-groups.js";
import { decorrelate } from "./decorrelate.js";
import type { InnerQuery } from "./prepare.js";
import { substituteIn } from "./rewrite.js";

export function joinLaterally(
  type: ResolvedJoin["type"],
  left: ResolvedPlan,
  right: InnerQuery,
  conjuncts: Conjuncts,
  environment: Environment,
): ResolvedPlan {
  if (type !== "inner" && type !== "left")
    throw new SparkError(
      "INVALID_LATERAL_JOIN_TYPE",
      `A ${type} join cannot be LATERAL: only inner, left and cross joins can.`,
    );
  const outerColumns = right.parameters.map(({ source }) => source);
  const correlation = new Correlation(left, right, outerColumns, environment);
  const keepsEveryRow = conjuncts.every((conjunct) => conjunct.kind === "constant" && conjunct.value === true);
  const extended =
    type === "inner"
      ? extendOuterRows(correlation, ["compute", "filter", "explode"])
      : keepsEveryRow && extendOuterRows(correlation, ["compute"]);
  if (extended) return filterOf(extended, conjuncts);
  const lifted = decorrelate(correlation.inner, correlation);
  return joinOf(type, correlation.outer, lifted.plan, [...correlation.joinConjuncts(lifted), ...conjuncts]);
}

/**
 * A subquery over exactly one row (a SELECT without FROM, or a global aggregate) needs no decorrelation above that row:
 * its operators, if they are of these kinds, can run directly on the outer rows.
 */
export function extendOuterRows(
  correlation: Correlation,
  kinds: readonly ResolvedPlan["kind"][],
): ResolvedPlan | undefined {
  const operators: ResolvedPlan[] = [];
  let source = correlation.inner;
  for (; "child" in source && kinds.includes(source.kind); source = source.child) operators.push(source);
  const start = withOneRow(source, correlation);
  return (
    start &&
    operators.reduceRight(
      (child, operator) => withChildren(substituteIn(operator, correlation.arguments), [child]),
      start,
    )
  );
}

function withOneRow(source: ResolvedPlan, correlation: Correlation): ResolvedPlan | undefined {
  if (source.kind === "memoryScan" && source.label === "one row") return correlation.outer;
  if (source.kind !== "aggregate" || source.keys.size > 0) return undefined;
  const { groups, restore } = groupByOuterRow(source, decorrelate(source.child, correlation), correlation);
  return restore(
    joinOf("left", correlation.outer, groups.plan, correlation.joinConjuncts(groups), { keepsLeft: true }),
  );
}
