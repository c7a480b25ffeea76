import { attributesIn, conjunctsOf, isEquality } from "../../plan/conditions.js";
import type { Attribute, TypedExpression } from "../../plan/typed-expression.js";
import { isDeterministic } from "../expressions/constant.js";

/** An equality between an expression of one side and an expression of the other. */
export interface Equality {
  readonly left: TypedExpression;
  readonly right: TypedExpression;
  readonly nullSafe: boolean;
}

/** Parts a join's condition into the equalities that can be hashed, and the other terms. */
export function splitCondition(
  condition: TypedExpression | null,
  leftLayout: readonly Attribute[],
): { equalities: Equality[]; others: TypedExpression[] } {
  const leftIds = new Set(leftLayout.map(({ id }) => id));
  const equalities: Equality[] = [];
  const others: TypedExpression[] = [];
  for (const term of conjunctsOf(condition)) {
    const equality = asEquality(term, leftIds);
    if (equality) equalities.push(equality);
    else others.push(term);
  }
  return { equalities, others };
}

function asEquality(term: TypedExpression, leftIds: ReadonlySet<number>): Equality | null {
  if (!isEquality(term) || !isDeterministic(term)) return null;
  const readingOnly = (isLeft: boolean) =>
    term.args.find((arg) => {
      const attributes = attributesIn(arg);
      return attributes.length > 0 && attributes.every(({ id }) => leftIds.has(id) === isLeft);
    });
  const [left, right] = [readingOnly(true), readingOnly(false)];
  return left && right ? { left, right, nullSafe: term.name === "<=>" } : null;
}
