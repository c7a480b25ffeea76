import { repeatValue } from "../../../columnar/values.js";
import {
  bytesVector,
  listVector,
  structVector,
  type BytesVector,
  type ListVector,
  type Vector,
} from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { arrayOf, fieldOf, structOf, type ArraySqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition } from "../../definition.js";
import { intsOf } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { wrongArgument } from "../../kit/mismatch.js";
import { inputType, int, stringOrBinary } from "../../kit/parameters.js";
import { allValid, strict } from "../../kit/strict.js";
import { isPresent, keepItems, pickLists, shapeOf, sizeAt, withoutNullItems, zipped } from "./lists.js";
import { arrayAt } from "./signatures.js";

const arrayCompact: FunctionDefinition = {
  names: ["array_compact"],
  arity: [1, 1],
  signature: (call) => ({ inputs: [arrayAt(call, 0)], result: arrayOf(arrayAt(call, 0).element, false) }),
  compile: ({ args, type }) =>
    strict(args, ([vector]) => {
      const list = vector as ListVector;
      return keepItems(list, type, (item) => isPresent(list.items, item));
    }),
};

const flatten: FunctionDefinition = {
  names: ["flatten"],
  arity: [1, 1],
  signature(call) {
    const array = arrayAt(call, 0);
    if (array.element.kind !== "array") throw wrongArgument(call, 0, "an ARRAY of arrays");
    return { inputs: [array], result: array.element, nullable: array.containsNull || undefined };
  },
  compile: ({ args, type }) =>
    strict(args, ([vector]) => {
      const outer = withoutNullItems(vector);
      const inner = outer.items as ListVector;
      const offsets = outer.offsets.map((offset) => inner.offsets[offset]);
      return listVector(type, offsets, inner.items, outer.valid);
    }),
};

const slice: FunctionDefinition = {
  names: ["slice"],
  arity: [3, 3],
  signature(call) {
    const array = arrayAt(call, 0);
    return { inputs: [array, inputType(call, 1, int), inputType(call, 2, int)], result: array };
  },
  compile: ({ args, type }) =>
    strict(args, (vectors) => {
      const list = vectors[0] as ListVector;
      const [starts, lengths] = vectors.slice(1).map(intsOf);
      return pickLists(shapeOf(type, vectors), list.items, (row, picker) => {
        if (starts[row] === 0) throw badSlice("START", "counts from 1, or back from -1, so it cannot start at 0");
        if (lengths[row] < 0) throw badSlice("LENGTH", `cannot take ${lengths[row]} elements`);
        const index = starts[row] > 0 ? starts[row] - 1 : sizeAt(list, row) + starts[row];
        const start = list.offsets[row] + index;
        if (index >= 0) picker.addRange(start, Math.min(start + lengths[row], list.offsets[row + 1]));
      });
    }),
};

function badSlice(parameter: string, problem: string): SparkError {
  return new SparkError(`INVALID_PARAMETER_VALUE.${parameter}`, `\`slice\` ${problem}.`);
}

function reverseItems(list: ListVector): Vector {
  const { offsets } = list;
  return pickLists(list, list.items, (row, picker) => {
    for (let item = offsets[row + 1] - 1; item >= offsets[row]; item--) picker.add(item);
  });
}

/** The bytes of one character stay in order. */
function reverseBytes({ type, offsets, data, length, valid }: BytesVector): Vector {
  const [base] = offsets;
  const reversed = new Uint8Array(offsets[length] - base);
  const isText = type.kind === "string";
  for (let row = 0, at = 0; row < length; row++) {
    for (let end = offsets[row + 1], start = end - 1; start >= offsets[row]; end = start--) {
      while (isText && start > offsets[row] && (data[start] & 0xc0) === 0x80) start--;
      for (let i = start; i < end; i++) reversed[at++] = data[i];
    }
  }
  const rebased = offsets.map((offset) => offset - base);
  return bytesVector(type, rebased, reversed, valid);
}

const reverse: FunctionDefinition = {
  names: ["reverse"],
  arity: [1, 1],
  signature(call) {
    const [{ type }] = call.args;
    const input = type.kind === "array" ? type : inputType(call, 0, stringOrBinary);
    return { inputs: [input], result: input };
  },
  compile: ({ args }) =>
    strict(args, ([vector]) => (vector.layout === "list" ? reverseItems(vector) : reverseBytes(vector as BytesVector))),
};

/** The analyzer adds a last argument, which lists the names of the fields. */
const arraysZip: FunctionDefinition = {
  names: ["arrays_zip"],
  arity: [1, Infinity],
  signature(call) {
    const { type, constant } = call.args[call.args.length - 1];
    const names = constant as string[];
    const arrays = names.map((_, position) => arrayAt(call, position));
    const fields = arrays.map(({ element }, position) => fieldOf(names[position], element));
    return { inputs: [...arrays, type], result: arrayOf(structOf(fields), false) };
  },
  compile({ args, type }) {
    if (args.length === 1) return ({ length }) => repeatValue(type, [], length);
    return strict(args.slice(0, -1), (lists) => {
      const { offsets, sides } = zipped(lists as ListVector[]);
      const items = structVector((type as ArraySqlType).element, sides[0].length, sides);
      return listVector(type, offsets, items, allValid(lists));
    });
  },
  display: (args, { name }) => prefix(name, args.slice(0, -1)),
};

export const reshapingFunctions: readonly FunctionDefinition[] = [arrayCompact, flatten, slice, reverse, arraysZip];
