import { locate, SparkError } from "../../common/errors.js";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import { conjunctsOf } from "../../plan/conditions.js";
import type { Expression } from "../../plan/expression.js";
import type { Join, JoinType } from "../../plan/plan.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { typeDdl } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { plainContext } from "../expressions/resolution-contexts.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import type { Relation } from "../relation.js";
import { resolvePlan } from "../resolve-plan.js";
import type { Scope, ScopeColumn } from "../scope.js";
import { checkJoinSides } from "../subqueries/checks.js";
import { joinLaterally } from "../subqueries/lateral.js";
import { partsOf, resolveInner, withSubqueries } from "../subqueries/prepare.js";
import { joinOf, orNull } from "./builders.js";
import { applyToPair, keyPairs, mergeKeys } from "./using.js";

export async function resolveJoin(node: Join, environment: Environment): Promise<Relation> {
  const { settings } = environment;
  const type = node.type === "cross" ? "inner" : node.type;
  const parts = partsOf(node, environment);
  const frames = environment.frameLog.watch(node, parts.frames);
  const left = await resolvePlan(node.left, environment);
  const lateral = node.lateral ? await resolveInner(node.right, left.scope, environment) : null;
  const right = lateral?.relation ?? (await resolvePlan(node.right, environment));
  if (!lateral) checkJoinSides(type, left.plan, right.plan, environment);
  const [leftColumns, rightColumns] = [left.scope.columns, right.scope.columns];
  const pairs = node.using ? keyPairs(node.using, leftColumns, rightColumns, settings) : [];
  const both = { plan: left.plan, scope: { columns: [...leftColumns, ...rightColumns], hidden: null } };

  const joined = await withSubqueries(node, parts.subqueries, both, { ...environment, frames }, (inner) => {
    const conjuncts = node.condition
      ? conjunctsOf(resolveCondition(node.condition, both.scope, inner))
      : pairs.map((pair) => applyToPair("=", pair, settings));
    const plan = lateral?.parameters.length
      ? joinLaterally(type, left.plan, lateral, conjuncts, environment)
      : joinOf(type, left.plan, right.plan, conjuncts);
    return { plan, scope: { columns: columnsAbove(type, leftColumns, rightColumns), hidden: null } };
  });
  return pairs.length > 0 ? mergeKeys(joined, type, pairs, environment) : joined;
}

function resolveCondition(condition: Expression, scope: Scope, environment: Environment): TypedExpression {
  const { value, describe } = resolveExpression(condition, plainContext(scope, environment));
  if (!isDeterministic(value)) {
    const message = `The condition of a join must be deterministic, and ${describe()} is not.`;
    throw locate(new SparkError("INVALID_NON_DETERMINISTIC_EXPRESSIONS", message), condition.origin);
  }
  if (value.type.kind === "boolean") return value;
  const message = `The condition of a join must be BOOLEAN, but ${describe()} is ${typeDdl(value.type)}.`;
  throw locate(new SparkError("JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE", message), condition.origin);
}

function columnsAbove(type: JoinType, left: readonly ScopeColumn[], right: readonly ScopeColumn[]) {
  if (type === "semi" || type === "anti") return left;
  return [
    ...(type === "right" || type === "full" ? left.map(padded) : left),
    ...(type === "left" || type === "full" ? right.map(padded) : right),
  ];
}

/** A column of the null-padded side of an outer join. */
function padded(column: ScopeColumn): ScopeColumn {
  return { ...column, attribute: orNull(column.attribute), hiddenKeys: column.hiddenKeys?.map(padded) };
}
