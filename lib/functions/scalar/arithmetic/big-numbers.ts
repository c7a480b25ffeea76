import { arrayTypeOf } from "../../../columnar/vector.js";
import type { CastMode } from "../../../types/cast-rules.js";
import { decimalText, divideHalfUp, fitsPrecision, powerOfTen } from "../../../types/decimal.js";
import { scaleOf, type SqlType } from "../../../types/sql-type.js";
import type { TypedCall } from "../../definition.js";
import { typeLabel } from "../../kit/mismatch.js";
import { arithmeticError, divides, zeroDivisorError, type Operation } from "./operation.js";

/** The digits by which each unscaled operand is scaled up before the operation, and the result scaled down after. */
export interface Alignment {
  readonly left: number;
  readonly right: number;
  readonly excess: number;
}

export function alignmentOf(operation: Operation, { args, type }: TypedCall): Alignment {
  const [left, right = left] = args.map((arg) => scaleOf(arg.type));
  if (operation === "*") return { left: 0, right: 0, excess: left + right - scaleOf(type) };
  if (operation === "/" || operation === "div") {
    const shift = scaleOf(type) + right - left;
    return { left: Math.max(shift, 0), right: Math.max(-shift, 0), excess: 0 };
  }
  const common = Math.max(left, right);
  return { left: common - left, right: common - right, excess: common - scaleOf(type) };
}

/** Spark's result for two integers or unscaled decimals of any size. */
export function exactOperation(
  operation: Operation,
  { args, type }: TypedCall,
  { left, right, excess }: Alignment,
  mode: CastMode,
): (x: bigint, y: bigint) => bigint | null {
  const bits = bitsOf(type);
  // The JVM does its arithmetic on narrower integers in 32 bits.
  const register = type.kind === "decimal" ? null : Math.max(bits, 32);
  // Spark keeps the low bits of a decimal `div` in either mode.
  const wraps = mode === "legacy" || args[0].type.kind === "decimal";
  return (x, y) => {
    if (y === 0n && divides(operation)) {
      if (mode === "ansi") throw zeroDivisorError(operation);
      return null;
    }
    const exact = calculate(operation, left ? x * powerOfTen(left) : x, right ? y * powerOfTen(right) : y, register);
    if (type.kind !== "decimal") {
      const wrapped = BigInt.asIntN(bits, exact);
      if (wrapped === exact || wraps) return wrapped;
      if (mode === "try") return null;
      const condition = bits < 32 && args.length === 2 ? "BINARY_ARITHMETIC_OVERFLOW" : "ARITHMETIC_OVERFLOW";
      const expression = args.length === 2 ? `${x} ${operation} ${y}` : `${operation}(${x})`;
      throw arithmeticError(condition, `${expression} overflows ${typeLabel(type)}`);
    }
    const rounded = excess ? divideHalfUp(exact, powerOfTen(excess)) : exact;
    if (fitsPrecision(rounded, type.precision)) return rounded;
    if (mode !== "ansi") return null;
    const cause = `${decimalText(rounded, type.scale)} does not fit ${typeLabel(type)}`;
    throw arithmeticError("NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION", cause);
  };
}

export function bitsOf(type: SqlType): number {
  return 8 * arrayTypeOf(type).BYTES_PER_ELEMENT;
}

function calculate(operation: Operation, x: bigint, y: bigint, register: number | null): bigint {
  switch (operation) {
    case "+":
      return x + y;
    case "-":
      return x - y;
    case "*":
      return x * y;
    case "/":
      return divideHalfUp(x, y);
    case "div":
      return x / y;
    case "%":
      return x % y;
    case "pmod": {
      const remainder = x % y;
      if (remainder >= 0n) return remainder;
      return (register ? BigInt.asIntN(register, remainder + y) : remainder + y) % y;
    }
    case "negative":
      return -x;
    case "abs":
      return x < 0n ? -x : x;
  }
}
