import { concatVectors } from "../../../columnar/concat.js";
import type { Vector } from "../../../columnar/vector.js";
import { arrayOf, INT, type SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition } from "../../definition.js";
import { intsOf } from "../../kit/arrays.js";
import { inputType, only } from "../../kit/parameters.js";
import { evaluateAll } from "../../rows.js";
import { position } from "./elements.js";
import { NO_ITEM, packed, pickLists, shapeOf, sizeAt, type Shape } from "./lists.js";
import { arrayAndElement } from "./search.js";
import { checkSize, typedArrayAt, zeroIndex } from "./signatures.js";

/** Inserts a value into each list. A position beyond either end pads the list with nulls. */
function insert(shape: Shape, lists: Vector, values: Vector, positionAt: (row: number) => number): Vector {
  const list = packed(lists);
  const { offsets, items } = list;
  return pickLists(shape, concatVectors([items, values]), (row, picker) => {
    const given = positionAt(row);
    if (given === 0) throw zeroIndex("array_insert");
    checkSize("array_insert", Math.abs(given), "FUNCTION");
    const size = sizeAt(list, row);
    const index = given > 0 ? given - 1 : size + given + 1;
    const split = offsets[row] + Math.min(Math.max(index, 0), size);
    picker.addRange(offsets[row], split);
    picker.addRepeated(NO_ITEM, index - size);
    picker.add(items.length + row);
    picker.addRepeated(NO_ITEM, -index);
    picker.addRange(split, offsets[row + 1]);
  });
}

function insertAtEnd(name: string, end: 1 | -1): FunctionDefinition {
  return {
    names: [name],
    arity: [2, 2],
    signature(call) {
      typedArrayAt(call, 0);
      const inputs = arrayAndElement(call);
      return { inputs, result: arrayOf(inputs[1]), nullable: call.args[0].nullable };
    },
    compile:
      ({ args, type }) =>
      (rows) => {
        const [lists, values] = evaluateAll(args, rows);
        return insert(shapeOf(type, [lists]), lists, values, () => end);
      },
  };
}

const arrayInsert: FunctionDefinition = {
  names: ["array_insert"],
  arity: [3, 3],
  signature(call) {
    const index = inputType(call, 1, position);
    const [array, element] = arrayAndElement(call, 2);
    const nullable = call.args[0].nullable || call.args[1].nullable;
    return { inputs: [array, index, element], result: arrayOf(element), nullable };
  },
  compile:
    ({ args, type }) =>
    (rows) => {
      const [lists, positions, values] = evaluateAll(args, rows);
      const indices = intsOf(positions);
      return insert(shapeOf(type, [lists, positions]), lists, values, (row) => indices[row]);
    },
};

function repeat(type: SqlType, values: Vector, times: Vector): Vector {
  const counts = intsOf(times);
  return pickLists(shapeOf(type, [times]), values, (row, picker) => {
    picker.addRepeated(row, checkSize("array_repeat", counts[row], "PARAMETER"));
  });
}

const count = only("an INT", ({ kind }) => kind === "int", INT);

const arrayRepeat: FunctionDefinition = {
  names: ["array_repeat"],
  arity: [2, 2],
  signature(call) {
    const [{ type, nullable }, times] = call.args;
    const inputs = [type, inputType(call, 1, count)];
    return { inputs, result: arrayOf(type, nullable), nullable: times.nullable };
  },
  compile:
    ({ args: [value, times], type }) =>
    (rows) =>
      repeat(type, value.evaluate(rows), times.evaluate(rows)),
};

export const insertionFunctions: readonly FunctionDefinition[] = [
  insertAtEnd("array_append", -1),
  insertAtEnd("array_prepend", 1),
  arrayInsert,
  arrayRepeat,
];
