import type { List } from "immutable";
import { evaluateConstant, isDeterministic } from "../../engine/expressions/constant.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { mapNested, withFields } from "../../plan/tree.js";
import { constant, type Apply, type TypedExpression } from "../../plan/typed-expression.js";
import { SparkError } from "../../types/errors.js";
import type { Settings } from "../../types/settings.js";
import { BOOLEAN } from "../../types/sql-type.js";
import { chainOf, isJunction, stack, type Step } from "../chain.js";
import { keepsRowsLocal } from "../properties.js";

const NULL_FOR_A_NULL = new Set(["=", "!=", "<", "<=", ">", ">="]);

/** Works out once whatever is the same for all rows, following columns that are defined as constants. */
export function foldConstants(plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  const { source, steps } = chainOf(plan);
  const constants = new Map<number, TypedExpression>();

  const fold = (expression: TypedExpression): TypedExpression => {
    if (expression.kind === "constant") return expression;
    if (expression.kind === "attribute") return constants.get(expression.id) ?? expression;
    const folded = mapNested(expression, "typedExpression", fold);
    return folded.kind === "apply" ? simplify(folded, settings) : folded;
  };

  // Spark turns a column computed from local rows into more local data, and so forgets that it was a constant.
  let local = source.kind === "localScan";
  const foldStep = (step: Step): Step => {
    local &&= keepsRowsLocal(step);
    if (step.kind === "select" || step.kind === "discard") return step;
    if (step.kind !== "compute") return mapNested(step, "typedExpression", fold);
    const definitions = mapItems(step.definitions, (definition) => {
      const value = fold(definition.value);
      if (value.kind === "constant" && !local) constants.set(definition.attribute.id, value);
      return withFields(definition, { value });
    });
    return withFields(step, { definitions });
  };
  return stack(isJunction(source) ? mapNested(source, "typedExpression", fold) : source, steps.map(foldStep));
}

/** Maps a list, and keeps its identity if every item keeps its own. */
function mapItems<Item>(list: List<Item>, rewrite: (item: Item) => Item): List<Item> {
  return list.reduce((result, item, position) => result.set(position, rewrite(item)), list);
}

/** Simplifies a call whose arguments are already as simple as they can be. */
function simplify(call: Apply, settings: Settings): TypedExpression {
  const { name, args, type } = call;
  if (args.every((arg) => arg.kind === "constant")) return isDeterministic(call) ? evaluate(call, settings) : call;
  if (name === "and" || name === "or") return simplifyConnective(call, name === "or");
  if (NULL_FOR_A_NULL.has(name) && args.some((arg) => isConstant(arg, null))) return constant(type, null);
  if (name === "isnull" || name === "isnotnull") {
    if (args.every((arg) => !arg.nullable)) return constant(type, name === "isnotnull");
  }
  return call;
}

/** A call that fails stays as it is, so that it fails only if a row reaches it. */
function evaluate(call: Apply, settings: Settings): TypedExpression {
  try {
    return constant(call.type, evaluateConstant(call, settings));
  } catch (error) {
    if (error instanceof SparkError) return call;
    throw error;
  }
}

/** One `decisive` term settles an AND or an OR, and its opposite adds nothing. */
function simplifyConnective(call: Apply, decisive: boolean): TypedExpression {
  if (call.args.some((arg) => isConstant(arg, decisive))) return constant(BOOLEAN, decisive);
  const args = call.args.filter((arg) => !isConstant(arg, !decisive));
  if (args.size === call.args.size) return call;
  return args.size === 1 ? args.first(call) : withFields(call, { args });
}

function isConstant(expression: TypedExpression, value: boolean | null): boolean {
  return expression.kind === "constant" && expression.value === value;
}
