import { SparkError } from "../../common/errors.js";
import { attributesIn } from "../../plan/conditions.js";
import type { Expression } from "../../plan/expression.js";
import { resolvedPlan } from "../../plan/resolved-plan.js";
import type { Environment } from "../environment.js";
import { filterContext, lookUpIn } from "../expressions/resolution-contexts.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import type { Relation } from "../relation.js";
import { conditionOf } from "../rules/filter.js";
import { Windows } from "./windows.js";

/** QUALIFY filters on window functions. An input column shadows a select-list alias. */
export function resolveQualify(written: Expression, { plan, scope }: Relation, environment: Environment): Relation {
  const { selected } = scope;
  const outer = filterContext(scope, environment);
  const inInput = (parts: readonly string[]) => {
    const resolved = selected && lookUpIn(selected.input.columns, parts, environment.settings);
    if (!resolved || !selected.grouping) return resolved;
    const value = selected.grouping.bind(resolved.value);
    return selected.grouping.ungroupedIn(value).length === 0 ? { ...resolved, value } : undefined;
  };
  const windows = new Windows();
  const lookUp = (parts: readonly string[]) => inInput(parts) ?? outer.lookUp(parts);
  const condition = conditionOf(resolveExpression(written, { ...outer, lookUp, windows, place: "qualify" }), written);
  if (!selected?.hasWindows && !attributesIn(condition).some(({ id }) => windows.defines(id))) {
    const message = "QUALIFY needs a window function, in its condition or in the select list.";
    throw new SparkError("QUALIFY_REQUIRES_WINDOW_FUNCTION", message);
  }
  return { plan: resolvedPlan({ kind: "filter", child: windows.over(plan), condition }), scope };
}
