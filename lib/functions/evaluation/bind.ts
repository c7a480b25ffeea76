import type { Origin } from "../../common/errors.js";
import type { EvaluationMode } from "../../common/settings.js";
import type { UserFunction } from "../../plan/expression.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import type { SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import { functionNamed } from "../registry.js";

/** An expression with attributes bound to column positions. Unless stateful, it is plain data. */
export type BoundExpression = { readonly type: SqlType; readonly nullable: boolean } & (
  | { readonly kind: "column"; readonly position: number }
  | { readonly kind: "constant"; readonly value: Value }
  | { readonly kind: "variable"; readonly id: number }
  | { readonly kind: "lambda"; readonly parameters: readonly number[]; readonly body: BoundExpression }
  | { readonly kind: "userApply"; readonly function: UserFunction; readonly args: readonly BoundExpression[] }
  | {
      readonly kind: "apply";
      readonly name: string;
      readonly args: readonly BoundExpression[];
      readonly evaluationMode: EvaluationMode | null;
      readonly origin: Origin | null;
    }
);

export function bindExpression(expression: TypedExpression, positionOf: (id: number) => number): BoundExpression {
  const { type, nullable } = expression;
  switch (expression.kind) {
    case "attribute":
      return { kind: "column", type, nullable, position: positionOf(expression.id) };
    case "constant":
      return { kind: "constant", type, nullable, value: expression.value };
    case "variable":
      return { kind: "variable", type, nullable, id: expression.id };
    case "lambda": {
      const parameters = expression.parameters.toArray().map(({ id }) => id);
      return { kind: "lambda", type, nullable, parameters, body: bindExpression(expression.body, positionOf) };
    }
    case "userApply": {
      const args = expression.args.toArray().map((arg) => bindExpression(arg, positionOf));
      return { kind: "userApply", type, nullable, function: expression.function, args };
    }
    case "apply": {
      const args = expression.args.toArray().map((arg) => bindExpression(arg, positionOf));
      const { name, evaluationMode, origin } = expression;
      return { kind: "apply", type, nullable, name, args, evaluationMode, origin };
    }
  }
}

/** Whether an expression has to be evaluated on the main thread, for all the rows in order. */
export function isStateful(expression: BoundExpression): boolean {
  switch (expression.kind) {
    case "column":
    case "constant":
    case "variable":
      return false;
    case "lambda":
      return isStateful(expression.body);
    case "userApply":
      return true;
    case "apply":
      return functionNamed("scalar", expression.name).stateful || expression.args.some(isStateful);
  }
}
