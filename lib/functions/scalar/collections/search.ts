import { valueComparator } from "../../../columnar/sort/comparator.js";
import { fixedVector, wordsOf, type ListVector, type Vector } from "../../../columnar/vector.js";
import { commonType } from "../../../types/coercion.js";
import { arrayOf, BIGINT, BOOLEAN } from "../../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { booleans } from "../../kit/arrays.js";
import { checkOrderable, mismatch } from "../../kit/mismatch.js";
import { allValid, strict } from "../../kit/strict.js";
import { isPresent, keepItems, NO_ITEM, packed, pickItems } from "./lists.js";
import { arrayAt, refuseUntypedNull, tightestType } from "./signatures.js";

const DIFFERENT = "ARRAY_FUNCTION_DIFF_TYPES";

/** Coerces an array and a value to a common element type. */
export function arrayAndElement(call: UntypedCall, elementAt = 1) {
  const array = call.args[0].type;
  if (array.kind !== "array") throw mismatch(DIFFERENT, call, "the first argument must be an array");
  const element = tightestType(call, array.element, call.args[elementAt].type, DIFFERENT);
  return [arrayOf(element, array.containsNull), element] as const;
}

function matcher({ items }: ListVector, wanted: Vector): (item: number, row: number) => boolean {
  const compare = valueComparator(items, wanted);
  return (item, row) => isPresent(items, item) && compare(item, row) === 0;
}

/** The one-based position of the value in each row's list, or 0 if absent. */
function positionsOf(list: ListVector, wanted: Vector): Int32Array {
  const { offsets } = list;
  const matches = matcher(list, wanted);
  const positions = new Int32Array(list.length);
  for (let row = 0; row < positions.length; row++) {
    let item = offsets[row];
    while (item < offsets[row + 1] && !matches(item, row)) item++;
    if (item < offsets[row + 1]) positions[row] = item - offsets[row] + 1;
  }
  return positions;
}

const arrayContains: FunctionDefinition = {
  names: ["array_contains"],
  arity: [2, 2],
  signature(call) {
    refuseUntypedNull(call);
    const { element, containsNull } = arrayAt(call, 0);
    const common = commonType([element, call.args[1].type], call.settings.ansi, { promoteStrings: false });
    if (!common) throw mismatch(DIFFERENT, call, "the value and the elements have no type in common");
    const inputs = [arrayOf(checkOrderable(call, common), containsNull), common];
    return { inputs, result: BOOLEAN, nullable: containsNull || undefined };
  },
  compile: ({ args }) =>
    strict(args, (vectors) => {
      const list = packed(vectors[0]);
      const positions = positionsOf(list, vectors[1]);
      const flags = new Uint8Array(list.length);
      for (let row = 0; row < flags.length; row++) flags[row] = positions[row] > 0 ? 1 : 0;
      const valid = allValid(vectors);
      const present = list.items.valid;
      if (!present) return booleans(flags, valid);
      const lacksNulls = (row: number) => !present.subarray(list.offsets[row], list.offsets[row + 1]).includes(0);
      const known = flags.map((found, row) => (valid?.[row] !== 0 && (found || lacksNulls(row)) ? 1 : 0));
      return booleans(flags, known);
    }),
};

const arrayPosition: FunctionDefinition = {
  names: ["array_position"],
  arity: [2, 2],
  signature(call) {
    refuseUntypedNull(call);
    checkOrderable(call, arrayAt(call, 0));
    return { inputs: arrayAndElement(call), result: BIGINT };
  },
  compile: ({ args }) =>
    strict(args, (vectors) => {
      const positions = positionsOf(packed(vectors[0]), vectors[1]);
      const values = new BigInt64Array(positions.length);
      const words = wordsOf(values);
      for (let row = 0; row < positions.length; row++) words[2 * row] = positions[row];
      return fixedVector(BIGINT, values, allValid(vectors));
    }),
};

const arrayRemove: FunctionDefinition = {
  names: ["array_remove"],
  arity: [2, 2],
  signature(call) {
    const inputs = arrayAndElement(call);
    return { inputs, result: checkOrderable(call, inputs[0]) };
  },
  compile: ({ args, type }) =>
    strict(args, (vectors) => {
      const list = packed(vectors[0], allValid(vectors));
      const matches = matcher(list, vectors[1]);
      return keepItems(list, type, (item, row) => !matches(item, row));
    }),
};

function extreme(name: string, direction: 1 | -1): FunctionDefinition {
  return {
    names: [name],
    arity: [1, 1],
    signature(call) {
      const array = arrayAt(call, 0);
      return { inputs: [array], result: checkOrderable(call, array.element), nullable: true };
    },
    compile: ({ args }) =>
      strict(args, (vectors) => {
        const { offsets, items } = packed(vectors[0]);
        const compare = valueComparator(items, items);
        return pickItems(items, vectors, (row) => {
          let best = NO_ITEM;
          for (let item = offsets[row]; item < offsets[row + 1]; item++) {
            if (isPresent(items, item) && (best === NO_ITEM || direction * compare(item, best) > 0)) best = item;
          }
          return best;
        });
      }),
  };
}

export const arraySearchFunctions: readonly FunctionDefinition[] = [
  arrayContains,
  arrayPosition,
  arrayRemove,
  extreme("array_max", 1),
  extreme("array_min", -1),
];
