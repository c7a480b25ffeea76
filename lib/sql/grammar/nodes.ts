import { List } from "immutable";
import type { Origin } from "../../common/errors.js";
import { connective, expression, type Call, type Expression } from "../../plan/expression.js";
import { withFields } from "../../plan/tree.js";

export function callAt(origin: Origin, name: string, args: readonly Expression[]): Call {
  return expression({ kind: "call", name, args: List(args), origin });
}

/** The AND or OR of the operands, or the operand itself if there is only one. */
export function connectAt(origin: Origin, name: "and" | "or", terms: readonly Expression[]): Expression {
  if (terms.length === 1) return terms[0];
  const start = connective(name, terms[0], terms[1]);
  return withFields(start, { args: start.args.concat(terms.slice(2)), origin });
}
