import { is } from "immutable";
import { divide } from "../common/arrays.js";
import { isDeterministic } from "../functions/evaluation/constant.js";
import { SIMPLE_PREDICATES } from "../functions/evaluation/subexpressions.js";
import { attributesIn, CASTS, combined, conjunctsOf, isEquality, termsOf } from "../plan/conditions.js";
import { outputOf } from "../plan/operators.js";
import { resolvedPlan, type ResolvedPlan } from "../plan/resolved-plan.js";
import type { Attribute, TypedExpression } from "../plan/typed-expression.js";
import { sameType } from "../types/sql-type.js";
import { keepsOrder } from "./file-comparison.js";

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

/**
 * Catalyst's extractPredicatesWithinOutputSet: a weaker predicate that reads only these attributes, such as `a OR c`
 * from `(a AND b) OR (c AND d)`. Null if there is none.
 */
export function impliedOn(predicate: TypedExpression, ids: ReadonlySet<number>): TypedExpression | null {
  if (readsOnly(predicate, ids)) return cannotFail(predicate) ? predicate : null;
  if (predicate.kind !== "apply" || (predicate.name !== "and" && predicate.name !== "or")) return null;
  const terms = predicate.args.toArray().flatMap((term) => impliedOn(term, ids) ?? []);
  const isEnough = predicate.name === "and" ? terms.length > 0 : terms.length === predicate.args.size;
  return isEnough ? combined(predicate.name, terms) : null;
}

/** Whether a predicate is never true when these attributes are all null. */
export function rejectsNulls(predicate: TypedExpression, ids: ReadonlySet<number>): boolean {
  if (predicate.kind !== "apply") return isNullWith(predicate, ids);
  const [first] = predicate.args;
  if (predicate.name === "and") return predicate.args.some((term) => rejectsNulls(term, ids));
  if (predicate.name === "or") return predicate.args.every((term) => rejectsNulls(term, ids));
  return isNullWith(["isnotnull", "between", "in"].includes(predicate.name) ? first : predicate, ids);
}

const NULL_INTOLERANT = new Set([...CASTS, ..."= != < <= > >= + - * / not like".split(" ")]);

function isNullWith(value: TypedExpression, ids: ReadonlySet<number>): boolean {
  if (value.kind === "attribute") return ids.has(value.id);
  return value.kind === "apply" && NULL_INTOLERANT.has(value.name) && value.args.some((arg) => isNullWith(arg, ids));
}

/** An equality between an expression of one side and an expression of the other. */
export interface Equality {
  readonly left: TypedExpression;
  readonly right: TypedExpression;
  readonly nullSafe: boolean;
}

/** Splits a join condition into equi-join keys and the residual conjuncts, like Spark's ExtractEquiJoinKeys. */
export function splitCondition(
  condition: TypedExpression | null,
  leftOutput: readonly Attribute[],
): { equalities: Equality[]; others: TypedExpression[] } {
  const leftIds = new Set(leftOutput.map(({ id }) => id));
  const equalities: Equality[] = [];
  const others: TypedExpression[] = [];
  for (const conjunct of conjunctsOf(condition)) {
    const equality = asEquality(conjunct, leftIds);
    if (equality) equalities.push(equality);
    else others.push(conjunct);
  }
  return { equalities, others };
}

function asEquality(conjunct: TypedExpression, leftIds: ReadonlySet<number>): Equality | null {
  if (!isEquality(conjunct) || !isDeterministic(conjunct)) return null;
  const readingOnly = (isLeft: boolean) =>
    conjunct.args.find((arg) => {
      const attributes = attributesIn(arg);
      return attributes.length > 0 && attributes.every(({ id }) => leftIds.has(id) === isLeft);
    });
  const [left, right] = [readingOnly(true), readingOnly(false)];
  return left && right ? { left, right, nullSafe: conjunct.name === "<=>" } : null;
}

/** Whether an expression gives a result for any row, so that it may be evaluated for rows that would not have reached it. */
export function cannotFail(expression: TypedExpression): boolean {
  if (expression.kind !== "apply") return expression.kind === "attribute" || expression.kind === "constant";
  const [first, ...others] = expression.args;
  if (!expression.args.every(cannotFail)) return false;
  if (CASTS.includes(expression.name)) return keepsOrder(first.type, expression.type);
  if (expression.name === "between")
    return others.every(({ type }) => sameType(first.type, type) || keepsOrder(first.type, type));
  // A pattern fails if it misuses its escape.
  if (expression.name === "like")
    return others.length === 1 && others[0].kind === "constant" && !String(others[0].value).includes("\\");
  return SIMPLE_PREDICATES.has(expression.name);
}
