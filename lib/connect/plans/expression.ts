import type { List } from "immutable";
import type * as plans from "../../plan/expression.js";
import type { Plan } from "../../plan/plan.js";
import type { Lambda, Subquery } from "../../plan/relational-expression.js";
import { checkLimit } from "../../types/limits.js";
import type { Alias, Expression, SortOrder } from "../protocol/expressions.js";
import { toCall, toModifiedCall } from "./calls.js";
import { toLiteral } from "./literals.js";
import { identifier, planIdOf } from "./names.js";
import { fromEmbeddedSql, userFunctionRefusal } from "./refusals.js";
import { toDataType } from "./types.js";
import { toWindow } from "./windows.js";

/** Where an expression stands. */
export interface Site {
  /** Collects the plans of subqueries, which travel beside the relation that mentions them. */
  readonly subqueries: Set<Plan>;
  readonly lambdaParameters: readonly string[];
  readonly depth: number;
}

export function newSite(): Site {
  return { subqueries: new Set(), lambdaParameters: [], depth: 0 };
}

export function toExpression(node: plans.Expression, above: Site): Expression {
  const site = { ...above, depth: above.depth + 1 };
  checkLimit("expressionDepth", site.depth);
  switch (node.kind) {
    case "literal":
      return { literal: toLiteral(node) };
    case "seed":
      return { literal: { long: node.value } };
    case "column":
      if (!site.lambdaParameters.includes(node.parts.first(""))) return toReference(node);
      return { unresolvedNamedLambdaVariable: { nameParts: node.parts.toArray() } };
    case "star":
      return toReference(node);
    case "frameColumn":
      return toReference(node.column, planIdOf(node.frame));
    case "alias":
      return { alias: toAlias(node, site) };
    case "multiAlias":
      return { alias: { expr: toExpression(node.child, site), name: node.names.toArray() } };
    case "call":
      return toCall(node, site);
    case "modifiedCall":
      return toModifiedCall(node, site);
    case "cast": {
      const evalMode = node.orNull ? "try" : undefined;
      return { cast: { expr: toExpression(node.child, site), type: toDataType(node.type), evalMode } };
    }
    case "subscript":
      return {
        unresolvedExtractValue: { child: toExpression(node.child, site), extraction: toExpression(node.key, site) },
      };
    case "sortOrder":
      return { sortOrder: toSortOrder(node, site) };
    case "sqlText":
      return { expressionString: { expression: node.text } };
    case "over":
      return { window: toWindow(node, site) };
    case "lambda":
      return toLambda(node, site);
    case "subquery":
      return toSubquery(node, site);
    case "userCall":
      throw userFunctionRefusal(node.function.name);
    case "typedLiteral":
      throw fromEmbeddedSql();
  }
}

export function toExpressions(nodes: List<plans.Expression>, site: Site): Expression[] {
  return nodes.toArray().map((node) => toExpression(node, site));
}

export function toAlias({ child, name }: plans.Alias, site: Site): Alias {
  return { expr: toExpression(child, site), name: [name] };
}

export function toSortOrder({ child, ascending, nullsFirst }: plans.SortOrder, site: Site): SortOrder {
  return {
    child: toExpression(child, site),
    direction: ascending ? "ascending" : "descending",
    nullOrdering: nullsFirst ? "first" : "last",
  };
}

function toReference(node: plans.ColumnName | plans.Star, planId?: bigint): Expression {
  if (node.kind === "column") return { unresolvedAttribute: { unparsedIdentifier: identifier(node.parts), planId } };
  if (!node.except.isEmpty()) throw fromEmbeddedSql();
  // A star may have a qualifier or a plan, but not both.
  return {
    unresolvedStar: node.qualifier.isEmpty() ? { planId } : { unparsedTarget: `${identifier(node.qualifier)}.*` },
  };
}

function toLambda({ parameters, body }: Lambda, site: Site): Expression {
  const inside = { ...site, lambdaParameters: [...site.lambdaParameters, ...parameters] };
  const variables = parameters.toArray().map((name) => ({ nameParts: [name] }));
  return { lambdaFunction: { function: toExpression(body, inside), arguments: variables } };
}

function toSubquery({ query, form, values }: Subquery, site: Site): Expression {
  site.subqueries.add(query);
  const inSubqueryValues = toExpressions(values, site);
  return { subqueryExpression: { planId: planIdOf(query), subqueryType: form, inSubqueryValues } };
}
