import { valueReader } from "../../columnar/values.js";
import { SparkError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { fold, someNode } from "../../plan/traverse.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import type { Value } from "../../types/value.js";
import { functionNamed } from "../registry.js";
import { rowsOf } from "../rows.js";
import { bindExpression } from "./bind.js";
import { compileExpression } from "./compile.js";

export function isDeterministic(expression: TypedExpression): boolean {
  return !someNode(
    expression,
    (node) => node.kind === "apply" && functionNamed("scalar", node.name).nondeterministic === true,
  );
}

/** Whether an expression can be evaluated without an input row. */
export function isFoldable(expression: TypedExpression): boolean {
  if (someNode(expression, ({ kind }) => kind === "attribute" || kind === "userApply")) return false;
  return isDeterministic(expression) && freeVariables(expression).length === 0;
}

/** The ids of the variables whose lambdas lie outside the expression. */
function freeVariables(expression: TypedExpression): number[] {
  return fold<TypedExpression, number[]>(expression, (node, children) => {
    if (node.kind === "variable") return [node.id];
    const inner = children.flat();
    return node.kind === "lambda" ? inner.filter((id) => !node.parameters.some((own) => own.id === id)) : inner;
  });
}

/** Evaluates a foldable expression, throwing any error that execution would. */
export function evaluateConstant(expression: TypedExpression, settings: Settings): Value {
  if (expression.kind === "constant") return expression.value;
  const bound = bindExpression(expression, () => -1);
  const evaluate = compileExpression(bound, settings);
  return valueReader(evaluate(rowsOf({ length: 1, columns: [] }, 0)))(0);
}

/** Constant folding. A call that throws is left unfolded, because it may be in a branch that no row takes. */
export function foldConstant(expression: TypedExpression, settings: Settings): TypedExpression {
  if (expression.kind !== "apply" || !isFoldable(expression)) return expression;
  try {
    return constant(expression.type, evaluateConstant(expression, settings));
  } catch (error) {
    if (error instanceof SparkError) return expression;
    throw error;
  }
}
