import { List } from "immutable";
import { decimalHolds, decimalTypeOf } from "../types/decimal.js";
import { BOOLEAN, isIntegral } from "../types/sql-type.js";
import { childrenOf } from "./tree.js";
import { typed, type Apply, type Attribute, type TypedExpression } from "./typed-expression.js";

/** Calls `visit` for each attribute reference, repeats included. */
export function visitAttributes(expression: TypedExpression, visit: (attribute: Attribute) => void): void {
  if (expression.kind === "attribute") visit(expression);
  else if (expression.kind === "apply") expression.args.forEach((arg) => visitAttributes(arg, visit));
  else if (expression.kind !== "constant")
    for (const child of childrenOf<TypedExpression>(expression)) visitAttributes(child, visit);
}

export function attributesIn(expression: TypedExpression): Attribute[] {
  const found: Attribute[] = [];
  visitAttributes(expression, (attribute) => found.push(attribute));
  return found;
}

/** Flattens nested ANDs into their conjuncts, or nested ORs into their disjuncts. */
export function termsOf(connective: "and" | "or", condition: TypedExpression): TypedExpression[] {
  if (condition.kind !== "apply" || condition.name !== connective) return [condition];
  return condition.args.toArray().flatMap((arg) => termsOf(connective, arg));
}

export function conjunctsOf(condition: TypedExpression | null): TypedExpression[] {
  return condition ? termsOf("and", condition) : [];
}

/** The AND or OR of one or more predicates. */
export function combined(connective: "and" | "or", terms: readonly TypedExpression[]): TypedExpression {
  if (terms.length === 1) return terms[0];
  const nullable = terms.some((term) => term.nullable);
  return typed({ kind: "apply", name: connective, args: List(terms), type: BOOLEAN, nullable, evaluationMode: null });
}

/** `sample` is planned as a filter, but unlike other filters it runs after a local relation is partitioned. */
export function isSampling(condition: TypedExpression): boolean {
  return condition.kind === "apply" && condition.name === "internal:sample";
}

export function isEquality(term: TypedExpression): term is Apply & { readonly name: "=" | "<=>" } {
  return term.kind === "apply" && (term.name === "=" || term.name === "<=>");
}

export const CASTS = ["cast", "try_cast", "internal:implicit_cast"];

/** The attribute that an expression is, or merely widens to a larger integer. */
export function keyAttribute(expression: TypedExpression): Attribute | undefined {
  if (expression.kind === "attribute") return expression;
  if (expression.kind !== "apply" || !CASTS.includes(expression.name)) return undefined;
  const [operand] = expression.args;
  const widens =
    isIntegral(operand.type) &&
    isIntegral(expression.type) &&
    decimalHolds(decimalTypeOf(expression.type), decimalTypeOf(operand.type));
  return widens ? keyAttribute(operand) : undefined;
}
