import { fixedVector, wordsOf, type FixedVector, type StructVector } from "../../columnar/vector.js";
import { BIGINT, BOOLEAN, INT } from "../../types/sql-type.js";
import { intsOf } from "../kit/arrays.js";
import { boolean, integral } from "../kit/parameters.js";
import { likeFirst } from "../kit/scalar.js";
import { foldingAccumulator, tupleOf } from "./accumulators/numbers.js";
import { aggregateFunction } from "./declare.js";
import type { Accumulator } from "./definition.js";

type Bitwise = (a: number, b: number) => number;

const and: Bitwise = (a, b) => a & b;
const or: Bitwise = (a, b) => a | b;
const xor: Bitwise = (a, b) => a ^ b;

/** Folds the two 32-bit words of a BIGINT separately. */
function foldingLongs(combine: Bitwise): Accumulator {
  const halves = [foldingAccumulator(INT, combine), foldingAccumulator(INT, combine)];
  return {
    resize: (groupCount) => halves.forEach((half) => half.resize(groupCount)),
    update(groupIds, [vector]) {
      const words = wordsOf((vector as FixedVector).values);
      halves.forEach((half, i) => {
        const ownWords = groupIds.map((_, row) => words[2 * row + i]);
        half.update(groupIds, [fixedVector(INT, ownWords, vector.valid)]);
      });
    },
    merge: (groupIds, state) => halves.forEach((half, i) => half.merge(groupIds, (state as StructVector).fields[i])),
    state: () => tupleOf(halves.map((half) => half.state())),
    finish() {
      const results = halves.map((half) => half.finish());
      const parts = results.map(intsOf);
      const words = new Int32Array(2 * results[0].length).map((_, at) => parts[at & 1][at >> 1]);
      return fixedVector(BIGINT, new BigInt64Array(words.buffer), results[0].valid);
    },
  };
}

function logical(names: readonly string[], combine: Bitwise) {
  return aggregateFunction({
    names,
    takes: [boolean],
    returns: BOOLEAN,
    accumulator: () => foldingAccumulator(BOOLEAN, combine),
  });
}

function bitwise(name: string, combine: Bitwise) {
  return aggregateFunction({
    names: [name],
    takes: [integral],
    returns: likeFirst,
    accumulator: ({ type }) => (type.kind === "bigint" ? foldingLongs(combine) : foldingAccumulator(type, combine)),
  });
}

export const logicFunctions = [
  logical(["bool_and", "every"], and),
  logical(["bool_or", "any", "some"], or),
  bitwise("bit_and", and),
  bitwise("bit_or", or),
  bitwise("bit_xor", xor),
];
