// The fast paths of exact arithmetic. Each fills in the results that it can, and returns the other rows.
import { allRows } from "../../../columnar/take.js";
import { inTask, shortened } from "../../../columnar/task-memory.js";
import { widthOf, type FixedVector } from "../../../columnar/vector.js";
import { powerOfTen } from "../../../types/decimal.js";
import * as codes from "../../../wasm/operation-codes.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import type { Alignment } from "./big-numbers.js";
import type { Operation } from "./operation.js";

const CODES: Record<Operation, number> = {
  "+": codes.ADD,
  "-": codes.SUBTRACT,
  "*": codes.MULTIPLY,
  "/": codes.DIVIDE,
  div: codes.QUOTIENT,
  "%": codes.REMAINDER,
  pmod: codes.POSITIVE_REMAINDER,
  negative: codes.NEGATE,
  abs: codes.ABS,
};

/** For BIGINT and DECIMAL. */
export function calculateLongs(
  operation: Operation,
  left: FixedVector,
  right: FixedVector,
  alignment: Alignment,
  { type, length, values }: FixedVector,
): Int32Array {
  const bound = type.kind === "decimal" ? powerOfTen(type.precision) : 2n ** 63n;
  const hardRows = inTask(Int32Array, length);
  const count = runKernel(
    "calculateLongs",
    CODES[operation],
    length,
    left.values,
    widthOf(left.type),
    alignment.left,
    right.values,
    widthOf(right.type),
    alignment.right,
    alignment.excess,
    BigInt64Array.of(bound, bound >> 64n),
    filled(values),
    widthOf(type),
    filled(hardRows),
  );
  return count === null ? allRows(length, hardRows) : shortened(hardRows, count);
}

/** For narrower integers, in doubles. A result of `bound` or more in magnitude is left out. */
export function calculateInts(
  operation: Operation,
  lefts: Int32Array,
  rights: Int32Array,
  results: Int32Array,
  bound: number,
): number[] {
  const hardRows: number[] = [];
  for (let row = 0; row < results.length; row++) {
    const result = calculate(operation, lefts[row], rights[row]);
    if (Math.abs(result) < bound) results[row] = result;
    else hardRows.push(row);
  }
  return hardRows;
}

/** A zero divisor gives NaN or an infinity, which fails every bound check. */
function calculate(operation: Operation, x: number, y: number): number {
  switch (operation) {
    case "+":
      return x + y;
    case "-":
      return x - y;
    case "*":
      return x * y;
    case "/":
      return Math.trunc(x / y) + Math.trunc((2 * remainder(x, y)) / y);
    case "div":
      return Math.trunc(x / y);
    case "%":
      return remainder(x, y);
    case "pmod":
      return y > 0 ? x - Math.floor(x / y) * y : NaN;
    case "negative":
      return -x;
    case "abs":
      return Math.abs(x);
  }
}

/** Several times faster than `%` on doubles. */
function remainder(x: number, y: number): number {
  return x - Math.trunc(x / y) * y;
}
