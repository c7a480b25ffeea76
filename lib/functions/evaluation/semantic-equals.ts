import { is } from "immutable";
import type { Apply, TypedExpression } from "../../plan/typed-expression.js";
import { sameType } from "../../types/sql-type.js";
import { canonicalName } from "../registry.js";

const COMMUTATIVE = ["+", "*", "=", "<=>", "and", "or", "&", "|", "^"];

/** Maps each lambda parameter on one side to its counterpart on the other. */
type Parameters = ReadonlyMap<number, number>;

/** Like Catalyst's `semanticEquals`: ignores function aliases, commutative operand order and lambda parameter names. */
export function semanticEquals(a: TypedExpression, b: TypedExpression, parameters: Parameters = new Map()): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case "attribute":
      return b.kind === "attribute" && a.id === b.id;
    case "variable":
      return b.kind === "variable" && (parameters.get(a.id) ?? a.id) === b.id;
    case "constant":
      return is(a, b);
    case "apply":
      return b.kind === "apply" && sameCall(a, b, parameters);
    case "userApply":
      return (
        b.kind === "userApply" && a.function === b.function && allSemanticEqual([...a.args], [...b.args], parameters)
      );
    case "lambda": {
      if (b.kind !== "lambda" || a.parameters.size !== b.parameters.size) return false;
      const pairs = a.parameters.zipWith((mine, theirs) => [mine.id, theirs.id] as const, b.parameters);
      return semanticEquals(a.body, b.body, new Map([...parameters, ...pairs]));
    }
  }
}

export function allSemanticEqual(
  a: readonly TypedExpression[],
  b: readonly TypedExpression[],
  parameters?: Parameters,
) {
  return a.length === b.length && a.every((value, i) => semanticEquals(value, b[i], parameters));
}

function sameCall(a: Apply, b: Apply, parameters: Parameters): boolean {
  if (canonicalName(a.name) !== canonicalName(b.name) || !sameType(a.type, b.type)) return false;
  const [mode, otherMode] = [a.evaluationMode, b.evaluationMode];
  if (mode?.ansi !== otherMode?.ansi || mode?.timeZone !== otherMode?.timeZone) return false;
  const [mine, theirs] = [a.args.toArray(), b.args.toArray()];
  if (allSemanticEqual(mine, theirs, parameters)) return true;
  return COMMUTATIVE.includes(a.name) && allSemanticEqual(mine, theirs.reverse(), parameters);
}
