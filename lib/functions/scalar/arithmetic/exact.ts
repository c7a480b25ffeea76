import { valueReader } from "../../../columnar/values.js";
import {
  bothValid,
  elementsPerRow,
  fixedVector,
  wordsOf,
  type FixedVector,
  type Vector,
} from "../../../columnar/vector.js";
import type { CastMode } from "../../../types/cast-rules.js";
import type { SqlType } from "../../../types/sql-type.js";
import type { TypedCall } from "../../definition.js";
import { intsOf, narrowed } from "../../kit/arrays.js";
import type { Kernel } from "../../kit/strict.js";
import { alignmentOf, bitsOf, exactOperation, type Alignment } from "./big-numbers.js";
import type { Operation } from "./operation.js";
import { calculateInts, calculateLongs, SAFE, type Longs } from "./small-numbers.js";

/**
 * Integer and decimal arithmetic. The fast path uses doubles, which are exact for small numbers. The remaining rows,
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
    const results = isLong ? new BigInt64Array(width * left.length) : new Int32Array(left.length);
    const hardRows =
      results instanceof Int32Array
        ? calculateInts(operation, intsOf(left), intsOf(right), results, 2 ** (bitsOf(type) - 1))
        : calculateLongs(
            operation,
            longsOf(left, alignment.left),
            longsOf(right, alignment.right),
            longsOf(fixedVector(type, results), 0),
            easyBound(type, alignment),
          );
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

function longsOf(vector: Vector, digits: number): Longs {
  const words = wordsOf((vector as FixedVector).values);
  return { words, stride: 2 * elementsPerRow(vector.type), factor: 10 ** digits };
}

/** Results below this magnitude need neither rounding nor an overflow check. */
function easyBound(type: SqlType, { excess }: Alignment): number {
  if (excess !== 0) return 0;
  return type.kind === "decimal" ? Math.min(SAFE, 10 ** type.precision) : SAFE;
}
