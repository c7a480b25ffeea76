import type { Comparison, Predicate } from "../io/predicate.js";
import { CASTS } from "../plan/conditions.js";
import type { Attribute, Constant, TypedExpression } from "../plan/typed-expression.js";
import { isExact } from "../types/cast-rules.js";
import { decimalHolds, decimalTypeOf, powerOfTen } from "../types/decimal.js";
import { isAtomic, isIntegral, sameType, type SqlType } from "../types/sql-type.js";

export type Operator = Comparison["operator"];

/** The position of an attribute among the columns of the table, if it is one of them. */
export type FieldOf = (attribute: Attribute) => number | undefined;

const NEVER: Predicate = { kind: "or", terms: [] };

/** Rewrites `cast(column) op constant` in the column's own type, like Catalyst's UnwrapCastInBinaryComparison. */
export function compareColumn(
  operand: TypedExpression,
  operator: Operator,
  { type, value }: Constant,
  fieldOf: FieldOf,
): Predicate | null {
  if (value === null) return NEVER;
  const column = columnWithin(operand, type);
  const field = column && fieldOf(column);
  if (!column || field === undefined) return null;
  if (!isExact(column.type) || sameType(column.type, type)) return { kind: "compare", field, operator, value };

  const rounded = roundDown(value as number | bigint, type, column.type);
  if (!rounded) return null;
  const bottom =
    column.type.kind === "bigint" || column.type.kind === "decimal" ? rounded.bottom : Number(rounded.bottom);
  if (rounded.isExact) return { kind: "compare", field, operator, value: bottom };
  if (operator === "=") return NEVER;
  return { kind: "compare", field, operator: operator.startsWith("<") ? "<=" : ">", value: bottom };
}

function columnWithin(operand: TypedExpression, comparedAs: SqlType): Attribute | undefined {
  if (!keepsOrder(operand.type, comparedAs)) return undefined;
  if (operand.kind === "attribute") return operand;
  const isCast = operand.kind === "apply" && CASTS.includes(operand.name);
  return isCast ? columnWithin(operand.args.get(0)!, operand.type) : undefined;
}

/** Whether the cast preserves values, and file statistics order them as the comparison does. */
export function keepsOrder(from: SqlType, to: SqlType): boolean {
  if (!isAtomic(from) || (from.kind === "string" && from.collation !== "UTF8_BINARY")) return false;
  if (sameType(from, to)) return true;
  if (to.kind === "double") return from.kind === "float" || isIntegral(from);
  if (!isExact(from) || !isExact(to)) return false;
  // An integer type holds only some of the numbers with as many digits as its largest.
  return (isIntegral(from) || to.kind === "decimal") && decimalHolds(decimalTypeOf(to), decimalTypeOf(from));
}

/** Floors a number to an unscaled value at the scale of `to`. */
function roundDown(value: number | bigint, from: SqlType, to: SqlType) {
  if (from.kind === "double") {
    const number = Number(value);
    // Beyond this, several integers round to the same double.
    if (!(Math.abs(number) < Number.MAX_SAFE_INTEGER)) return undefined;
    return { bottom: BigInt(Math.floor(number)), isExact: Number.isInteger(number) };
  }
  const unit = powerOfTen(decimalTypeOf(from).scale - decimalTypeOf(to).scale);
  const remainder = ((BigInt(value) % unit) + unit) % unit;
  return { bottom: (BigInt(value) - remainder) / unit, isExact: remainder === 0n };
}
