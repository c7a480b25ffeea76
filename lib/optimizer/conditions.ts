import { is } from "immutable";
import { divide } from "../common/arrays.js";
import { attributesIn, combined, conjunctsOf, termsOf } from "../plan/conditions.js";
import { outputOf } from "../plan/operators.js";
import { resolvedPlan, type ResolvedPlan } from "../plan/resolved-plan.js";
import type { TypedExpression } from "../plan/typed-expression.js";

export function filterBy(conjuncts: readonly TypedExpression[], child: ResolvedPlan): ResolvedPlan {
  return conjuncts.length === 0
    ? child
    : resolvedPlan({ kind: "filter", condition: combined("and", conjuncts), child });
}

export function idsOf(plan: ResolvedPlan): Set<number> {
  return new Set(outputOf(plan).map(({ id }) => id));
}

export function readsOnly(predicate: TypedExpression, ids: ReadonlySet<number>): boolean {
  return attributesIn(predicate).every(({ id }) => ids.has(id));
}

/** Factors `(a AND b) OR (a AND c)` into `a` and `b OR c`, which can expose an equi-join key. */
export function factored(predicate: TypedExpression): TypedExpression[] {
  const branches = termsOf("or", predicate).map(conjunctsOf);
  const isIn = (conjuncts: readonly TypedExpression[]) => (sought: TypedExpression) =>
    conjuncts.some((other) => is(other, sought));
  const common =
    branches.length < 2 ? [] : branches[0].filter((shared) => branches.every((branch) => isIn(branch)(shared)));
  if (common.length === 0) return [predicate];
  const rests = branches.map((branch) => divide(branch, isIn(common))[1]);
  if (rests.some((rest) => rest.length === 0)) return common;
  const disjuncts = rests.map((rest) => combined("and", rest));
  return [...common, combined("or", disjuncts)];
}
