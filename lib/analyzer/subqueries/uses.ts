import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { someNode } from "../../plan/traverse.js";
import { withChildren, childrenOf } from "../../plan/tree.js";
import type { Apply, TypedExpression } from "../../plan/typed-expression.js";
import type { Environment } from "../environment.js";
import { filterOf } from "../joins/builders.js";
import { unsupportedSubquery } from "./checks.js";
import { Correlation } from "./correlation.js";
import { attachPredicate, filterByPredicate } from "./predicates.js";
import { freshCopy } from "./rewrite.js";
import { attachScalar, type Attached } from "./scalar.js";

type Use = Apply & { readonly name: "internal:subquery" };

export function isSubquery(value: TypedExpression): value is Use {
  return value.kind === "apply" && value.name === "internal:subquery";
}

export function hasSubquery(value: TypedExpression): boolean {
  return someNode(value, isSubquery);
}

function negated(value: TypedExpression): TypedExpression | undefined {
  return value.kind === "apply" && value.name === "not" ? value.args.first() : undefined;
}

/**
 * Spark's IN subquery is never null: it is false without a match. Only under NOT, which Spark first pushes through AND
 * and OR, does a null comparison count as a match. In a filter that agrees with three-valued logic.
 */
function negatesChildren(node: TypedExpression, isNegated: boolean): boolean {
  if (negated(node)) return !isNegated;
  return isNegated && node.kind === "apply" && (node.name === "and" || node.name === "or");
}

/** A conjunct that is just EXISTS or IN becomes a semi join, or an anti join if negated. */
export function filterBySubquery(
  conjunct: TypedExpression,
  outer: ResolvedPlan,
  environment: Environment,
): ResolvedPlan {
  const use = negated(conjunct) ?? conjunct;
  if (isSubquery(use) && !use.args.some(hasSubquery) && subqueryOf(use, environment).node.form !== "scalar") {
    const countsUnknown = use !== conjunct;
    return filterByPredicate(countsUnknown ? "anti" : "semi", { ...open(use, outer, environment), countsUnknown });
  }
  const { plan, value } = replaceSubqueries(conjunct, outer, environment);
  return filterOf(plan, [value]);
}

/** Joins `outer` with each subquery in an expression, and rewrites the expression to read the joins' output. */
export function replaceSubqueries(root: TypedExpression, outer: ResolvedPlan, environment: Environment): Attached {
  let plan = outer;
  const value = rewriteUses(root, (use, isNegated) => {
    const attached = attachSubquery(use, isNegated, plan, environment);
    plan = attached.plan;
    return attached.value;
  });
  return { plan, value };
}

/** Rewrites each subquery in an expression, innermost first. */
export function rewriteUses(
  node: TypedExpression,
  rewrite: (use: Use, isNegated: boolean) => TypedExpression,
  isNegated = false,
): TypedExpression {
  if (!hasSubquery(node)) return node;
  if (node.kind === "lambda") throw unsupportedSubquery("HIGHER_ORDER_FUNCTION", "A lambda cannot hold a subquery.");
  const children = childrenOf<TypedExpression>(node).map((child) =>
    rewriteUses(child, rewrite, negatesChildren(node, isNegated)),
  );
  const rebuilt = withChildren<TypedExpression>(node, children);
  return isSubquery(rebuilt) ? rewrite(rebuilt, isNegated) : rebuilt;
}

export function attachSubquery(use: Use, isNegated: boolean, outer: ResolvedPlan, environment: Environment): Attached {
  const opened = open(use, outer, environment);
  if (opened.form === "scalar") return attachScalar(opened.correlation, opened.columns[0]);
  return attachPredicate({ ...opened, countsUnknown: isNegated });
}

function subqueryOf({ args }: Use, { subqueries }: Environment) {
  const first = args.first();
  return subqueries.find(({ placeholder }) => first?.kind === "attribute" && first.id === placeholder.id)!;
}

/** Each use gets a copy of the subquery's plan. */
function open(use: Use, outer: ResolvedPlan, environment: Environment) {
  const { node, relation, parameters } = subqueryOf(use, environment);
  const args = use.args.toArray().slice(1);
  const { plan, rename } = freshCopy(relation.plan, environment);
  const inner = { relation: { ...relation, plan }, parameters };
  return {
    form: node.form,
    correlation: new Correlation(outer, inner, args.slice(0, parameters.length), environment),
    values: args.slice(parameters.length),
    columns: relation.scope.columns.map(({ attribute }) => rename(attribute)),
  };
}
