import type { ListVector, Vector } from "../../../columnar/vector.js";
import { arrayOf, BOOLEAN, type SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { booleans, presentFlags } from "../../kit/arrays.js";
import { checkOrderable, mismatch } from "../../kit/mismatch.js";
import { strict } from "../../kit/strict.js";
import { firstEquals, withoutNegativeZero } from "./equal-items.js";
import { isPresent, joined, keepItems, packed, sizeAt } from "./lists.js";
import { arrayAt, tightestType } from "./signatures.js";

function distinct(list: ListVector, type: SqlType): Vector {
  const firsts = firstEquals(list.offsets, list.items);
  return withoutNegativeZero(keepItems(list, type, (item) => firsts[item] === item));
}

/** Concatenates two lists. `isLeft` selects the left list's distinct items, and `onRight` flags those in both. */
function matched(type: SqlType, args: readonly Vector[]) {
  const both = joined(type, args);
  const firsts = firstEquals(both.offsets, both.items);
  const leftEnd = (row: number) => both.offsets[row] + sizeAt(args[0] as ListVector, row);
  const onRight = new Uint8Array(firsts.length);
  for (let row = 0; row < both.length; row++) {
    for (let item = leftEnd(row); item < both.offsets[row + 1]; item++) onRight[firsts[item]] = 1;
  }
  return { both, onRight, isLeft: (item: number, row: number) => firsts[item] === item && item < leftEnd(row) };
}

function twoArrays(call: UntypedCall) {
  const [left, right] = call.args.map(({ type }) => type);
  if (left.kind !== "array" || right.kind !== "array") {
    throw mismatch("BINARY_ARRAY_DIFF_TYPES", call, "both arguments must be arrays");
  }
  const element = checkOrderable(call, tightestType(call, left.element, right.element, "BINARY_ARRAY_DIFF_TYPES"));
  return [arrayOf(element, left.containsNull), arrayOf(element, right.containsNull)];
}

function setOperation(
  name: string,
  containsNull: (left: boolean, right: boolean) => boolean,
  combine: (type: SqlType, args: readonly Vector[]) => Vector,
): FunctionDefinition {
  return {
    names: [name],
    arity: [2, 2],
    signature(call) {
      const [left, right] = twoArrays(call);
      const result = arrayOf(left.element, containsNull(left.containsNull, right.containsNull));
      return { inputs: [left, right], result };
    },
    compile: ({ args, type }) => strict(args, (vectors) => combine(type, vectors)),
  };
}

function leftItems(type: SqlType, args: readonly Vector[], shared: 0 | 1): Vector {
  const { both, onRight, isLeft } = matched(type, args);
  return withoutNegativeZero(keepItems(both, type, (item, row) => onRight[item] === shared && isLeft(item, row)));
}

const arrayDistinct: FunctionDefinition = {
  names: ["array_distinct"],
  arity: [1, 1],
  signature(call) {
    const array = checkOrderable(call, arrayAt(call, 0));
    return { inputs: [array], result: array };
  },
  compile: ({ args, type }) => strict(args, ([list]) => distinct(packed(list), type)),
};

/** With no element in common, the result is null if either array contains a null and neither is empty. */
const arraysOverlap: FunctionDefinition = {
  names: ["arrays_overlap"],
  arity: [2, 2],
  signature(call) {
    const inputs = twoArrays(call);
    return { inputs, result: BOOLEAN, nullable: inputs.some(({ containsNull }) => containsNull) || undefined };
  },
  compile: ({ args }) =>
    strict(args, (vectors) => {
      const { both, onRight, isLeft } = matched(vectors[0].type, vectors);
      const flags = new Uint8Array(both.length);
      const valid = presentFlags(both).slice();
      for (let row = 0; row < both.length; row++) {
        let hasNull = false;
        for (let item = both.offsets[row]; item < both.offsets[row + 1]; item++) {
          if (!isPresent(both.items, item)) hasNull = true;
          else if (onRight[item] && isLeft(item, row)) flags[row] = 1;
        }
        if (hasNull && !flags[row] && vectors.every((list) => sizeAt(list as ListVector, row) > 0)) valid[row] = 0;
      }
      return booleans(flags, valid.includes(0) ? valid : null);
    }),
};

export const setFunctions: readonly FunctionDefinition[] = [
  arrayDistinct,
  arraysOverlap,
  setOperation(
    "array_union",
    (left, right) => left || right,
    (type, args) => distinct(joined(type, args), type),
  ),
  setOperation(
    "array_intersect",
    (left, right) => left && right,
    (type, args) => leftItems(type, args, 1),
  ),
  setOperation(
    "array_except",
    (left) => left,
    (type, args) => leftItems(type, args, 0),
  ),
];
