import { commonType, comparisonType } from "../../types/coercion.js";
import { digitCount } from "../../types/decimal.js";
import { decimalOf, isIntegral, sameType, VOID, type SqlType } from "../../types/sql-type.js";
import type { Argument, UntypedCall } from "../definition.js";
import { checkOrderable, mismatch } from "./mismatch.js";

/** The common type that all these arguments are cast to. */
export function unify(
  call: UntypedCall,
  args: readonly Argument[],
  { promoteStrings = true, failure = "DATA_DIFF_TYPES" } = {},
): SqlType {
  const types = args.map(({ type }) => type);
  const common = types.length ? commonType(types, call.settings.ansi, { promoteStrings }) : VOID;
  if (!common) throw mismatch(failure, call, "the values have no type in common");
  return common;
}

/** The type in which two arguments are compared. */
export function comparedAs(call: UntypedCall, left: Argument, right: Argument): SqlType {
  const type = sameShape(left.type, right.type)
    ? left.type
    : comparisonType(typeBeside(left, right), typeBeside(right, left), call.settings.ansi);
  if (!type) throw incompatibleOperands(call);
  return checkOrderable(call, type);
}

export function incompatibleOperands(call: UntypedCall): Error {
  return mismatch("BINARY_OP_DIFF_TYPES", call, "the operands have no type in common");
}

/** An operand's type. Against a decimal, an integer literal (except TINYINT) takes the narrowest decimal type. */
export function typeBeside(operand: Argument, other: Argument): SqlType {
  const { type } = operand;
  if (other.type.kind !== "decimal" || !isIntegral(type) || type.kind === "tinyint" || operand.computed) return type;
  const literal = (operand.constant ?? null) as number | bigint | null;
  return literal === null ? type : decimalOf(digitCount(BigInt(literal)), 0);
}

/** Type equality that ignores field names, because structs are compared by position. */
export function sameShape(a: SqlType, b: SqlType): boolean {
  if (a.kind === "array" && b.kind === "array") return sameShape(a.element, b.element);
  if (a.kind !== "struct" || b.kind !== "struct") return sameType(a, b);
  return a.fields.length === b.fields.length && a.fields.every(({ type }, i) => sameShape(type, b.fields[i].type));
}
