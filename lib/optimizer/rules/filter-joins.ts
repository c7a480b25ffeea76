import { divide } from "../../common/arrays.js";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import { attributesIn, combined, conjunctsOf, isEquality } from "../../plan/conditions.js";
import type { ResolvedJoin, ResolvedPlan } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { factored, filterBy, idsOf, readsOnly, rejectsNulls } from "../conditions.js";

type Predicates = readonly TypedExpression[];

/**
 * Catalyst's PushPredicateThroughJoin and ReorderJoin: applies each conjunct of the filter above a join, and of the
 * join's own condition, as early as possible.
 *   Filter ((x = y) AND (y > 1))   =>   Join (x = y), type=inner
 *   +- Join type=inner                  :- LocalScan [x]
 *      :- LocalScan [x]                 +- Filter (y > 1)
 *      +- LocalScan [y]                    +- LocalScan [y]
 */
export function filterJoin(written: ResolvedJoin, filter: Predicates): ResolvedPlan {
  const join = withoutUselessPadding(written, filter);
  return isReorderable(join) ? orderInnerJoins(join, filter) : filterSides(join, filter);
}

/**
 * Catalyst's EliminateOuterJoin: a side need not be padded with nulls that the filter would drop.
 *   Filter (y > 1)                =>   Filter (y > 1)
 *   +- Join (x = y), type=left         +- Join (x = y), type=inner
 */
function withoutUselessPadding(join: ResolvedJoin, filter: Predicates): ResolvedJoin {
  const { type, keepsLeft } = join;
  if (keepsLeft || filter.length === 0 || (type !== "left" && type !== "right" && type !== "full")) return join;
  const isPadded = (side: "left" | "right") => {
    const ids = idsOf(join[side]);
    return type !== side && !filter.some((predicate) => rejectsNulls(predicate, ids));
  };
  const [padsLeft, padsRight] = [isPadded("left"), isPadded("right")];
  return withFields(join, { type: padsLeft ? (padsRight ? "full" : "right") : padsRight ? "left" : "inner" });
}

export function isReorderable(plan: ResolvedPlan): plan is ResolvedJoin & { type: "inner" } {
  return (
    plan.kind === "join" &&
    plan.type === "inner" &&
    !plan.keepsLeft &&
    conjunctsOf(plan.condition).every(isDeterministic)
  );
}

/** A filter moves to a side that is never null-padded; a join conjunct, to one whose unmatched rows are dropped. */
function filterSides(join: ResolvedJoin, filter: Predicates): ResolvedPlan {
  const { type } = join;
  const take = (predicates: Predicates, side: ResolvedPlan, allowed: boolean) => {
    const ids = idsOf(side);
    return divide(predicates, (predicate) => allowed && isDeterministic(predicate) && readsOnly(predicate, ids));
  };
  const [leftFilter, notLeft] = take(filter, join.left, type !== "right" && type !== "full");
  const [rightFilter, above] = take(notLeft, join.right, type === "right");
  const own = conjunctsOf(join.condition).flatMap(factored);
  const [rightOwn, notRight] = take(own, join.right, type !== "right" && type !== "full");
  const [leftOwn, between] = take(notRight, join.left, type === "right" || type === "semi");
  const left = filterBy([...leftFilter, ...leftOwn], join.left);
  const right = filterBy([...rightFilter, ...rightOwn], join.right);
  return filterBy(above, withFields(join, { left, right, condition: conditionOf(between) }));
}

/** Orders nested inner joins so that each has a condition, preferably an equality, to avoid needless cross joins. */
function orderInnerJoins(root: ResolvedJoin, filter: Predicates): ResolvedPlan {
  const nest = flatten(root);
  let predicates = [...nest.predicates, ...filter].flatMap(factored);
  const takePredicatesOn = (ids: ReadonlySet<number>) => {
    const [taken, rest] = divide(predicates, (predicate) => readsOnly(predicate, ids));
    predicates = rest;
    return taken;
  };
  const [first, ...waiting] = nest.inputs.map((input) => {
    const ids = idsOf(input);
    return { ids, plan: filterBy(takePredicatesOn(ids), input) };
  });

  let { plan: left, ids: joined } = first;
  while (waiting.length > 0) {
    const tiedBy = (test: (predicate: TypedExpression, ids: ReadonlySet<number>) => boolean) =>
      waiting.findIndex(({ ids }) => predicates.some((predicate) => test(predicate, ids)));
    const isComplete = (predicate: TypedExpression, ids: ReadonlySet<number>) =>
      attributesIn(predicate).every(({ id }) => ids.has(id) || joined.has(id));
    const best = [
      tiedBy((predicate, ids) => isEquality(predicate) && isComplete(predicate, ids)),
      tiedBy(isComplete),
      0,
    ].find((at) => at >= 0)!;
    const [{ plan: right, ids }] = waiting.splice(best, 1);
    joined = new Set([...joined, ...ids]);
    left = withFields(root, { left, right, condition: conditionOf(takePredicatesOn(joined)) });
  }
  return left;
}

function flatten(root: ResolvedPlan): { inputs: ResolvedPlan[]; predicates: TypedExpression[] } {
  const inputs: ResolvedPlan[] = [];
  const conditions: Predicates[] = [];
  const pending = [root];
  for (let plan = pending.pop(); plan; plan = pending.pop()) {
    if (!isReorderable(plan)) {
      inputs.push(plan);
      continue;
    }
    conditions.push(conjunctsOf(plan.condition));
    pending.push(plan.right, plan.left);
  }
  return { inputs, predicates: conditions.reverse().flat() };
}

export function conditionOf(predicates: Predicates): TypedExpression | null {
  return predicates.length > 0 ? combined("and", predicates) : null;
}
