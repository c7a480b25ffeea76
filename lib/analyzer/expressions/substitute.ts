import type { Settings } from "../../common/settings.js";
import { childrenOf, withChildren, withFields } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { applyFunction } from "./apply-function.js";

/** Replaces the outermost subexpressions that `replace` matches, and recomputes the nullability of their ancestors. */
export function substitute(
  value: TypedExpression,
  replace: (part: TypedExpression) => TypedExpression | undefined,
  settings: Settings,
): TypedExpression {
  const replacement = replace(value);
  if (replacement) return replacement;
  const shortened = withStartReplaced(value, replace);
  if (shortened) return substitute(shortened, replace, settings);
  const before = childrenOf(value);
  const after = before.map((child) => substitute(child, replace, settings));
  const rebuilt = withChildren(value, after);
  if (after.every(({ nullable, type }, i) => nullable === before[i].nullable && type === before[i].type))
    return rebuilt;
  if (rebuilt.kind !== "apply" || /^internal:|cast$/.test(rebuilt.name) || after.some(({ kind }) => kind === "lambda"))
    return withFields(rebuilt, { nullable: rebuilt.nullable || after.some(({ nullable }) => nullable) });
  return applyFunction(rebuilt.name, after, settings, rebuilt.origin);
}

/** `a AND b AND c` is one flat call, so its prefix `a AND b` must be matched separately. */
function withStartReplaced(chain: TypedExpression, replace: (part: TypedExpression) => TypedExpression | undefined) {
  if (chain.kind !== "apply" || (chain.name !== "and" && chain.name !== "or")) return undefined;
  for (let length = chain.args.size - 1; length >= 2; length--) {
    const start = replace(withFields(chain, { args: chain.args.take(length) }));
    if (start?.kind !== "attribute") continue;
    return withFields(chain, {
      args: chain.args.skip(length).unshift(start),
      nullable: chain.nullable || start.nullable,
    });
  }
}
