import { inTask } from "../../../columnar/task-memory.js";
import { vectorFromValues } from "../../../columnar/values.js";
import {
  arrayTypeOf,
  elementsPerRow,
  fixedVector,
  wordsOf,
  type FixedVector,
  type StructVector,
  type Vector,
} from "../../../columnar/vector.js";
import { DOUBLE, type SqlType } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import { filled, runKernel, updated } from "../../../wasm/run-kernel.js";
import { allBetween } from "../../cast/doubles.js";
import { doublesOf, intsOf } from "../../kit/arrays.js";
import type { Accumulator } from "../definition.js";
import { pays, sumIntegersInWasm } from "./in-wasm.js";
import { addEach, grown, numbersAccumulator, tupleOf, validWhereCounted, type Numbers } from "./numbers.js";

/** Counts and sums as doubles, in input order. Each group's two lie side by side, and so in one cache line. */
export function floatingSums(finish: (counts: Float64Array, sums: Float64Array) => Vector): Accumulator {
  let [pairs, groupCount] = [new Float64Array(0) as Float64Array, 0];
  function split(): [counts: Float64Array, sums: Float64Array] {
    const [counts, sums] = [inTask(Float64Array, groupCount), inTask(Float64Array, groupCount)];
    if (runKernel("splitPairs", pairs, groupCount, filled(counts), filled(sums)) !== null) return [counts, sums];
    for (let group = 0; group < groupCount; group++)
      [counts[group], sums[group]] = [pairs[2 * group], pairs[2 * group + 1]];
    return [counts, sums];
  }
  return {
    resize(count) {
      if (2 * (groupCount = count) > pairs.length) pairs = grown(pairs, 2 * count);
    },
    update(ids, [vector]) {
      const { valid } = vector;
      const values = vector.type.kind === "int" ? intsOf(vector) : doublesOf(vector);
      if (
        pays(ids, pairs) &&
        runKernel("sumDoubles", ids, values, values.BYTES_PER_ELEMENT, valid, ids.length, updated(pairs)) !== null
      )
        return;
      for (let row = 0; row < ids.length; row++) {
        if (valid !== null && valid[row] === 0) continue;
        pairs[2 * ids[row]]++;
        pairs[2 * ids[row] + 1] += values[row];
      }
    },
    merge(ids, state) {
      const [counts, sums] = (state as StructVector).fields.map(doublesOf);
      if (pays(ids, pairs) && runKernel("mergePairs", ids, counts, sums, ids.length, updated(pairs)) !== null) return;
      for (let row = 0; row < ids.length; row++) {
        pairs[2 * ids[row]] += counts[row];
        pairs[2 * ids[row] + 1] += sums[row];
      }
    },
    state: () => tupleOf(split().map((array) => fixedVector(DOUBLE, array))),
    finish: () => finish(...split()),
  };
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
      const words = wordsOf(wordCount === 1 ? intsOf(vector) : (vector as FixedVector).values);
      const start = sumIntegersInWasm([counts, ...limbs], groupIds, words, valid);
      addWords(
        { counts, limbs },
        groupIds.subarray(start),
        words.subarray(wordCount * start),
        valid && valid.subarray(start),
      );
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

/** A fast path to sums that avoids `bigint`. Returns null unless every sum is exact as a double, and under `bound`. */
export function smallSums(
  { counts, limbs: [lowest, ...higher] }: ExactTotals,
  type: SqlType,
  bound = Infinity,
): Vector | null {
  for (const limb of higher) for (let group = 0; group < limb.length; group++) if (limb[group] !== 0) return null;
  if (!allBetween(lowest, -bound, bound)) return null;
  return fixedVector(type, longsFrom(lowest, elementsPerRow(type)), validWhereCounted(counts));
}

/** The same for each sum times `factor`, divided by its count and rounded half up. */
export function smallMeans(
  { counts, limbs: [lowest, ...higher] }: ExactTotals,
  type: SqlType,
  factor: number,
  bound: number,
): Vector | null {
  if (!allBetween(lowest, -LARGEST_LIMB / (2 * factor), LARGEST_LIMB / (2 * factor))) return null;
  // Dividing integers under 2^53 rounds no quotient up to the next integer.
  const means = lowest.map(
    (sum, group) =>
      Math.sign(sum) * Math.floor((2 * factor * Math.abs(sum) + counts[group]) / (2 * counts[group] || 1)),
  );
  return smallSums({ counts, limbs: [means, ...higher] }, type, bound);
}

/** Integers that are exact as doubles, each as `width` longs. */
export function longsFrom(integers: Float64Array, width = 1): BigInt64Array {
  const longs = inTask(BigInt64Array, width * integers.length);
  if (runKernel("longsFromDoubles", integers, integers.length, filled(longs), 8 * width) !== null) return longs;
  const words = wordsOf(longs);
  for (let row = 0, at = 0; row < integers.length; row++, at += 2 * width) {
    const high = Math.floor(integers[row] / WORD);
    words[at] = integers[row];
    words[at + 1] = high;
    if (width === 2) words[at + 2] = words[at + 3] = high >> 31;
  }
  return longs;
}
