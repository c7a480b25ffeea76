import { isDeterministic } from "../../engine/expressions/constant.js";
import { attributesIn, combined, conjunctsOf, isEquality } from "../../plan/conditions.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import type { ResolvedJoin } from "../../plan/resolved-relational.js";
import { withFields } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { divide, factored, filterBy, idsOf, readsOnly } from "../conditions.js";

type Terms = readonly TypedExpression[];

/** A join under a filter of these terms, with each term, and each of its own, applied as early as it can be. */
export function filterJoin(join: ResolvedJoin, filter: Terms): ResolvedPlan {
  return isReorderable(join) ? orderInnerJoins(join, filter) : filterSides(join, filter);
}

function isReorderable(plan: ResolvedPlan): plan is ResolvedJoin & { type: "inner" } {
  return (
    plan.kind === "join" &&
    plan.type === "inner" &&
    !plan.keepsLeft &&
    conjunctsOf(plan.condition).every(isDeterministic)
  );
}

/**
 * A filter can move to a side whose rows come through unchanged, and a term of the condition to a side whose rows are
 * dropped when they have no match.
 */
function filterSides(join: ResolvedJoin, filter: Terms): ResolvedPlan {
  const { type } = join;
  const take = (terms: Terms, side: ResolvedPlan, allowed: boolean) => {
    const ids = idsOf(side);
    return divide(terms, (term) => allowed && isDeterministic(term) && readsOnly(term, ids));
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

/** Joins the inputs of a nest of inner joins so that each is tied to those before it, and no cross product is made by accident. */
function orderInnerJoins(root: ResolvedJoin, filter: Terms): ResolvedPlan {
  const nest = flatten(root);
  let terms = [...nest.terms, ...filter].flatMap(factored);
  const takeTermsOn = (ids: ReadonlySet<number>) => {
    const [taken, rest] = divide(terms, (term) => readsOnly(term, ids));
    terms = rest;
    return taken;
  };
  const [first, ...waiting] = nest.inputs.map((input) => {
    const ids = idsOf(input);
    return { ids, plan: filterBy(takeTermsOn(ids), input) };
  });

  let { plan: left, ids: joined } = first;
  while (waiting.length > 0) {
    const tiedBy = (test: (term: TypedExpression, ids: ReadonlySet<number>) => boolean) =>
      waiting.findIndex(({ ids }) => terms.some((term) => test(term, ids)));
    const isComplete = (term: TypedExpression, ids: ReadonlySet<number>) =>
      attributesIn(term).every(({ id }) => ids.has(id) || joined.has(id));
    const best = [tiedBy((term, ids) => isEquality(term) && isComplete(term, ids)), tiedBy(isComplete), 0].find(
      (at) => at >= 0,
    )!;
    const [{ plan: right, ids }] = waiting.splice(best, 1);
    joined = new Set([...joined, ...ids]);
    left = withFields(root, { left, right, condition: conditionOf(takeTermsOn(joined)) });
  }
  return left;
}

function flatten(root: ResolvedPlan): { inputs: ResolvedPlan[]; terms: TypedExpression[] } {
  const inputs: ResolvedPlan[] = [];
  const conditions: Terms[] = [];
  const pending = [root];
  for (let plan = pending.pop(); plan; plan = pending.pop()) {
    if (!isReorderable(plan)) {
      inputs.push(plan);
      continue;
    }
    conditions.push(conjunctsOf(plan.condition));
    pending.push(plan.right, plan.left);
  }
  return { inputs, terms: conditions.reverse().flat() };
}

function conditionOf(terms: Terms): TypedExpression | null {
  return terms.length > 0 ? combined("and", terms) : null;
}
