import { inTask } from "../../../columnar/task-memory.js";
import { valueReader } from "../../../columnar/values.js";
import { bothValid, elementsPerRow, fixedVector, type FixedVector } from "../../../columnar/vector.js";
import type { CastMode } from "../../../types/cast-rules.js";
import type { TypedCall } from "../../definition.js";
import { intsOf, narrowed } from "../../kit/arrays.js";
import type { Kernel } from "../../kit/strict.js";
import { alignmentOf, bitsOf, exactOperation } from "./big-numbers.js";
import type { Operation } from "./operation.js";
import { calculateInts, calculateLongs } from "./small-numbers.js";

/**
 * Integer and decimal arithmetic. A fast path takes the usual rows. The others,
 * including every overflow and zero divisor, are recomputed with `bigint`, the reference implementation.
 */
export function exactKernel(operation: Operation, call: TypedCall, mode: CastMode): Kernel {
  const { type } = call;
  const alignment = alignmentOf(operation, call);
  const calculate = exactOperation(operation, call, alignment, mode);
  const isLong = type.kind === "bigint" || type.kind === "decimal";
  const width = elementsPerRow(type);
  return ([left, right = left]) => {
    const given = bothValid(left.valid, right.valid);
    const results = isLong ? inTask(BigInt64Array, width * left.length) : new Int32Array(left.length);
    const hardRows =
      results instanceof Int32Array
        ? calculateInts(operation, intsOf(left), intsOf(right), results, 2 ** (bitsOf(type) - 1))
        : calculateLongs(operation, left as FixedVector, right as FixedVector, alignment, fixedVector(type, results));
    let valid = given;
    const [readLeft, readRight] = [left, right].map(valueReader);
    for (const row of hardRows) {
      if (given && !given[row]) continue;
      const result = calculate(BigInt(readLeft(row) as bigint), BigInt(readRight(row) as bigint));
      if (result === null) {
        if (!valid || valid === given) valid = given?.slice() ?? new Uint8Array(left.length).fill(1);
        valid[row] = 0;
      } else if (results instanceof Int32Array) {
        results[row] = Number(result);
      } else {
        results[width * row] = result;
        if (width === 2) results[2 * row + 1] = result >> 64n;
      }
    }
    return results instanceof Int32Array ? narrowed(type, results, valid) : fixedVector(type, results, valid);
  };
}
