import { is } from "immutable";
import { divide } from "../common/arrays.js";
import { attributesIn, combined, conjunctsOf, termsOf } from "../plan/conditions.js";
import { outputOf } from "../plan/operators.js";
import { resolvedPlan, type ResolvedPlan } from "../plan/resolved-plan.js";
import type { TypedExpression } from "../plan/typed-expression.js";

export function filterBy(terms: readonly TypedExpression[], child: ResolvedPlan): ResolvedPlan {
  return terms.length === 0 ? child : resolvedPlan({ kind: "filter", condition: combined("and", terms), child });
}

export function idsOf(plan: ResolvedPlan): Set<number> {
  return new Set(outputOf(plan).map(({ id }) => id));
}

export function readsOnly(term: TypedExpression, ids: ReadonlySet<number>): boolean {
  return attributesIn(term).every(({ id }) => ids.has(id));
}

/** `(a AND b) OR (a AND c)` is `a` and `b OR c`. That can bring out the equality that a join needs. */
export function factored(term: TypedExpression): TypedExpression[] {
  const branches = termsOf("or", term).map(conjunctsOf);
  const isIn = (terms: readonly TypedExpression[]) => (sought: TypedExpression) =>
    terms.some((other) => is(other, sought));
  const common =
    branches.length < 2 ? [] : branches[0].filter((shared) => branches.every((branch) => isIn(branch)(shared)));
  if (common.length === 0) return [term];
  const rests = branches.map((branch) => divide(branch, isIn(common))[1]);
  if (rests.some((rest) => rest.length === 0)) return common;
  return [
    ...common,
    combined(
      "or",
      rests.map((rest) => combined("and", rest)),
    ),
  ];
}
