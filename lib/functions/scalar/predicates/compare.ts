import { valueComparator } from "../../../columnar/sort/comparator.js";
import { inTask } from "../../../columnar/task-memory.js";
import {
  bothValid,
  usedBytes,
  widthOf,
  type BytesVector,
  type FixedVector,
  type Vector,
} from "../../../columnar/vector.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { isFloating } from "../../../types/sql-type.js";
import { booleans, doublesOf, intsOf } from "../../kit/arrays.js";

// A comparison operator is a bit mask of the outcomes that make it true. One loop per array type then serves every
// operator: it computes the outcome as 0, 1 or 2, and reads that bit.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;

/** Compares two vectors of one type, row by row. */
export function compare(outcomes: number, left: Vector, right: Vector): FixedVector<Uint8Array> {
  const { type } = left;
  const valid = bothValid(left.valid, right.valid);
  const flags = inTask(Uint8Array, left.length);
  if (left.layout === "fixed" && isFloating(type)) compareDoubles(outcomes, doublesOf(left), doublesOf(right), flags);
  else if (left.layout === "fixed" && widthOf(type) < 8) compareInts(outcomes, intsOf(left), intsOf(right), flags);
  else if (left.layout === "fixed") {
    const { values } = right as FixedVector;
    if (runKernel("compareLongs", outcomes, left.values, values, widthOf(type), flags.length, filled(flags)) === null)
      compareValues(outcomes, left, right, valid, flags);
  } else if (left.layout === "bytes" && (type.kind !== "string" || type.collation === "UTF8_BINARY")) {
    const other = right as BytesVector;
    const sides = [left.offsets, usedBytes(left), other.offsets, usedBytes(other)] as const;
    if (runKernel("compareStrings", outcomes, ...sides, flags.length, filled(flags)) === null)
      compareValues(outcomes, left, right, valid, flags);
  } else compareValues(outcomes, left, right, valid, flags);
  return booleans(flags, valid);
}

function compareValues(
  outcomes: number,
  left: Vector,
  right: Vector,
  valid: Uint8Array | null,
  flags: Uint8Array,
): void {
  const order = valueComparator(left, right);
  for (let row = 0; row < flags.length; row++)
    flags[row] = !valid || valid[row] ? (outcomes >> (Math.sign(order(row, row)) + 1)) & 1 : 0;
}

function compareInts(outcomes: number, lefts: Int32Array, rights: Int32Array, flags: Uint8Array): void {
  if (runKernel("compareInts", outcomes, lefts, rights, flags.length, filled(flags)) !== null) return;
  for (let row = 0; row < flags.length; row++) {
    flags[row] = (outcomes >> (+(lefts[row] >= rights[row]) + +(lefts[row] > rights[row]))) & 1;
  }
}

/** NaN equals itself, and is greater than any other number. */
function compareDoubles(outcomes: number, lefts: Float64Array, rights: Float64Array, flags: Uint8Array): void {
  for (let row = 0; row < flags.length; row++) {
    const x = lefts[row];
    const y = rights[row];
    const rank = Number.isNaN(x) ? 2 - +Number.isNaN(y) : +(x >= y) + +(x > y);
    flags[row] = (outcomes >> rank) & 1;
  }
}
