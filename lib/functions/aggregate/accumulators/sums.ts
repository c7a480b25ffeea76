import { vectorFromValues } from "../../../columnar/values.js";
import {
  arrayTypeOf,
  elementsPerRow,
  fixedVector,
  wordsOf,
  type FixedVector,
  type Vector,
} from "../../../columnar/vector.js";
import type { SqlType } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import { doublesOf, intsOf } from "../../kit/arrays.js";
import type { Accumulator } from "../definition.js";
import { sumInWasm } from "./in-wasm.js";
import { addEach, numbersAccumulator, validWhereCounted, type Numbers } from "./numbers.js";

/** Counts and sums as doubles, in input order. */
export function floatingSums(finish: (counts: Float64Array, sums: Float64Array) => Vector): Accumulator {
  return numbersAccumulator({
    width: 2,
    update([counts, sums], groupIds, [vector]) {
      const { valid } = vector;
      const values = vector.type.kind === "int" ? intsOf(vector) : doublesOf(vector);
      for (
        let row = sumInWasm(counts, sums, groupIds, { type: vector.type, values, valid });
        row < groupIds.length;
        row++
      ) {
        if (valid !== null && valid[row] === 0) continue;
        counts[groupIds[row]]++;
        sums[groupIds[row]] += values[row];
      }
    },
    merge: addEach,
    finish: ([counts, sums]) => finish(counts, sums),
  });
}

// Exact sums use doubles too, because `bigint` is slow. Limb `i` counts units of 2^(32 i) and has 20 spare bits, so
// carries are rare and most sums stay in the first limb.

const WORD = 2 ** 32;
const LARGEST_LIMB = 2 ** 52;

interface ExactTotals {
  readonly counts: Float64Array;
  readonly limbs: Numbers;
}

/** Counts and sums integers, unscaled decimals or intervals. The intermediate sums cannot overflow. */
export function exactSums(type: SqlType, finish: (totals: ExactTotals) => Vector): Accumulator {
  const wordCount = Math.ceil((arrayTypeOf(type).BYTES_PER_ELEMENT * elementsPerRow(type)) / 4);
  return numbersAccumulator({
    width: 2 + wordCount,
    update([counts, ...limbs], groupIds, [vector]) {
      const { valid } = vector;
      const values = wordCount === 1 ? intsOf(vector) : (vector as FixedVector<BigInt64Array>).values;
      const start = sumInWasm(counts, limbs[0], groupIds, { type, values, valid }, LARGEST_LIMB - 1);
      const words = wordsOf(values).subarray(wordCount * start);
      addWords({ counts, limbs }, groupIds.subarray(start), words, valid && valid.subarray(start));
    },
    merge([counts, ...limbs], groupIds, [otherCounts, ...otherLimbs]) {
      addEach([counts], groupIds, [otherCounts]);
      otherLimbs.forEach((other, limb) => {
        for (let row = 0; row < groupIds.length; row++)
          if (other[row] !== 0) addAt(limbs, limb, groupIds[row], other[row]);
      });
    },
    finish: ([counts, ...limbs]) => finish({ counts, limbs }),
  });
}

function addWords({ counts, limbs }: ExactTotals, ids: Int32Array, words: Int32Array, valid: Uint8Array | null): void {
  const [lowest] = limbs;
  const width = limbs.length - 1;
  for (let row = 0; row < ids.length; row++) {
    if (valid !== null && valid[row] === 0) continue;
    const group = ids[row];
    const at = width * row;
    counts[group]++;
    // Skip the high words that are only sign extension.
    let top = width - 1;
    while (top > 0 && words[at + top] === words[at + top - 1] >> 31) top--;
    if (top === 0 && Math.abs(lowest[group]) < LARGEST_LIMB - WORD) lowest[group] += words[at];
    else for (let i = 0; i <= top; i++) addAt(limbs, i, group, i === top ? words[at + i] : words[at + i] >>> 0);
  }
}

function addAt(limbs: Numbers, limb: number, group: number, amount: number): void {
  const sum = limbs[limb][group] + amount;
  const carry = Math.abs(sum) < LARGEST_LIMB || limb === limbs.length - 1 ? 0 : Math.trunc(sum / WORD);
  limbs[limb][group] = sum - carry * WORD;
  if (carry !== 0) addAt(limbs, limb + 1, group, carry);
}

/** Computes each group's result from its sum and count. An empty group gives null. */
export function fromTotals(
  { counts, limbs }: ExactTotals,
  type: SqlType,
  compute: (sum: bigint, count: number) => Value,
): Vector {
  const values: Value[] = [];
  for (let group = 0; group < counts.length; group++) {
    let sum = 0n;
    for (let limb = limbs.length - 1; limb >= 0; limb--) sum = (sum << 32n) + BigInt(limbs[limb][group]);
    values.push(counts[group] === 0 ? null : compute(sum, counts[group]));
  }
  return vectorFromValues(type, values);
}

/** A fast path to 64-bit sums that avoids `bigint`. Returns null unless every sum fits the first limb. */
export function smallSums({ counts, limbs: [lowest, ...higher] }: ExactTotals, type: SqlType): Vector | null {
  for (const limb of higher) for (let group = 0; group < limb.length; group++) if (limb[group] !== 0) return null;
  return fixedVector(type, longsFrom(lowest), validWhereCounted(counts));
}

export function longsFrom(integers: Float64Array): BigInt64Array {
  const words = new Int32Array(2 * integers.length);
  for (let row = 0; row < integers.length; row++) {
    words[2 * row] = integers[row];
    words[2 * row + 1] = Math.floor(integers[row] / WORD);
  }
  return new BigInt64Array(words.buffer);
}
