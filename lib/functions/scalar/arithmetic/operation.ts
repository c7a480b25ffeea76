import { SparkError } from "../../../common/errors.js";

/**
 * Kernels switch on the operation inside their loop. That branch is always predicted, whereas a callback would make the
 * call site polymorphic and stop being inlined.
 */
export type Operation = "+" | "-" | "*" | "/" | "div" | "%" | "pmod" | "negative" | "abs";

export function divides(operation: Operation): boolean {
  return operation === "/" || operation === "div" || operation === "%" || operation === "pmod";
}

export function arithmeticError(condition: string, cause: string): SparkError {
  return new SparkError(condition, `${cause}. With spark.sql.ansi.enabled=false this is not an error.`);
}

export function zeroDivisorError(operation: Operation): SparkError {
  return operation === "/" || operation === "div"
    ? arithmeticError("DIVIDE_BY_ZERO", "Division by zero")
    : arithmeticError("REMAINDER_BY_ZERO", "Remainder of a division by zero");
}
