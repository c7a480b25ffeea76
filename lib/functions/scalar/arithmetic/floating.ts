import { bothValid } from "../../../columnar/vector.js";
import type { CastMode } from "../../../types/cast-rules.js";
import type { TypedCall } from "../../definition.js";
import { doublesOf, narrowed } from "../../kit/arrays.js";
import type { Kernel } from "../../kit/strict.js";
import { divides, zeroDivisorError, type Operation } from "./operation.js";

/** FLOAT is computed as DOUBLE and rounded once, which gives the same bits. */
export function floatingKernel(operation: Operation, { type }: TypedCall, mode: CastMode): Kernel {
  return ([left, right = left]) => {
    const lefts = doublesOf(left);
    const rights = doublesOf(right);
    let valid = bothValid(left.valid, right.valid);
    if (divides(operation)) {
      const given = valid;
      for (let row = rights.indexOf(0); row >= 0; row = rights.indexOf(0, row + 1)) {
        if (given && !given[row]) continue;
        if (mode === "ansi") throw zeroDivisorError(operation);
        if (!valid || valid === given) valid = given?.slice() ?? new Uint8Array(rights.length).fill(1);
        valid[row] = 0;
      }
    }
    return narrowed(type, calculateAll(operation, lefts, rights), valid);
  };
}

function calculateAll(operation: Operation, lefts: Float64Array, rights: Float64Array): Float64Array {
  const results = new Float64Array(lefts.length);
  for (let row = 0; row < results.length; row++) results[row] = calculate(operation, lefts[row], rights[row]);
  return results;
}

function calculate(operation: Operation, x: number, y: number): number {
  switch (operation) {
    case "+":
      return x + y;
    case "-":
      return x - y;
    case "*":
      return x * y;
    case "/":
      return x / y;
    case "div":
      return Math.trunc(x / y);
    case "%":
      return x % y;
    case "pmod":
      return x % y < 0 ? ((x % y) + y) % y : x % y;
    case "negative":
      return -x;
    case "abs":
      return Math.abs(x);
  }
}
