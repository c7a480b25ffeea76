import { List } from "immutable";
import { divide } from "../../common/arrays.js";
import { attributesIn, conjunctsOf } from "../../plan/conditions.js";
import { outputOf } from "../../plan/operators.js";
import type { Compute, ResolvedFilter, ResolvedJoin, ResolvedPlan } from "../../plan/resolved-plan.js";
import { descendants } from "../../plan/traverse.js";
import { childrenOf, withChildren, withFields } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import type { Environment } from "../environment.js";
import { filterOf, joinOf } from "../joins/builders.js";
import { unsupportedSubquery } from "./checks.js";
import { expressionsIn, mapExpressions } from "./rewrite.js";
import { attachSubquery, filterBySubquery, hasSubquery, isSubquery, replaceSubqueries, rewriteUses } from "./uses.js";

/** Rewrites subquery expressions as joins below the nodes that use them. Stops at `input`, which is already done. */
export function attachSubqueries(
  node: ResolvedPlan,
  input: ResolvedPlan | undefined,
  environment: Environment,
): ResolvedPlan {
  if (node === input) return node;
  const children = childrenOf(node).map((child) => attachSubqueries(child, input, environment));
  const above = withChildren(node, children);
  if (!expressionsIn(above).some(hasSubquery)) return above;
  if (above.kind === "filter") return attachToFilter(above, environment);
  if (above.kind === "compute") return attachToCompute(above, environment);
  if (above.kind === "join") return attachToJoin(above, environment);
  let [child] = children;
  const rewritten = mapExpressions(above, (value) => {
    const attached = replaceSubqueries(value, child, environment);
    child = attached.plan;
    return attached.value;
  });
  return withChildren(rewritten, [child]);
}

/** Conjuncts without subqueries go first, since they may be the join conditions of `FROM a, b`. */
function attachToFilter({ child, condition }: Pick<ResolvedFilter, "child" | "condition">, environment: Environment) {
  const [using, plain] = divide(conjunctsOf(condition), hasSubquery);
  return using.reduce((plan, conjunct) => filterBySubquery(conjunct, plan, environment), filterOf(child, plain));
}

/** A definition may read those before it, so the join goes between them. */
function attachToCompute(node: Compute, environment: Environment): ResolvedPlan {
  return node.definitions.reduce((child: ResolvedPlan, definition) => {
    const { plan, value } = replaceSubqueries(definition.value, child, environment);
    const defined = withFields(definition, { value });
    return plan.kind === "compute"
      ? withFields(plan, { definitions: plan.definitions.push(defined) })
      : withFields(node, { child: plan, definitions: List.of(defined) });
  }, node.child);
}

/** An inner join's condition becomes a filter above it. Otherwise each subquery is joined to the side that it reads. */
function attachToJoin(node: ResolvedJoin, environment: Environment): ResolvedPlan {
  const sides = [node.left, node.right];
  if (node.type === "inner") {
    for (const part of descendants(node.condition!)) if (isSubquery(part)) sideReadBy(part, sides);
    return attachToFilter(
      { child: joinOf("inner", node.left, node.right, []), condition: node.condition! },
      environment,
    );
  }
  const condition = rewriteUses(node.condition!, (use, isNegated) => {
    const side = sideReadBy(use, sides);
    const { plan, value } = attachSubquery(use, isNegated, sides[side], environment);
    sides[side] = plan;
    return value;
  });
  return withFields(node, { left: sides[0], right: sides[1], condition });
}

function sideReadBy(use: TypedExpression, sides: readonly ResolvedPlan[]): number {
  const ids = new Set(attributesIn(use).map(({ id }) => id));
  const [side = 0, other] = [0, 1].filter((at) => outputOf(sides[at]).some(({ id }) => ids.has(id)));
  if (other === undefined) return side;
  const message = "A subquery in the condition of a join may read only one of its sides.";
  throw unsupportedSubquery("UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION", message);
}
