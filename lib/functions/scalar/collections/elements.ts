import { fixedVector, type ListVector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { INT, isIntegral, mapOf } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import type { FunctionDefinition, Signature, UntypedCall } from "../../definition.js";
import { intsOf } from "../../kit/arrays.js";
import { wrongArgument } from "../../kit/mismatch.js";
import { inputType, int, type Parameter } from "../../kit/parameters.js";
import { strict, type Kernel } from "../../kit/strict.js";
import { NO_ITEM, pickItems, sizeAt } from "./lists.js";
import { lookUpValues } from "./map-entries.js";
import { arrayAt, tightestType, typedArrayAt, zeroIndex } from "./signatures.js";

/** A BIGINT position is rejected rather than narrowed. */
export const position: Parameter = {
  wanted: "an INT",
  accept: (type) => (isIntegral(type) && type.kind !== "bigint" ? INT : undefined),
};

function elementSignature(call: UntypedCall, fails: boolean): Signature {
  const [{ type, constant }, index] = call.args;
  if (type.kind === "map") {
    const key = tightestType(call, type.key, index.type, "MAP_FUNCTION_DIFF_TYPES");
    return { inputs: [mapOf(key, type.value, type.valueContainsNull), key], result: type.value, nullable: true };
  }
  if (type.kind !== "array") throw wrongArgument(call, 0, "an ARRAY or a MAP");
  const inputs = [type, inputType(call, 1, position)];
  const at = Number(index.constant);
  const known = (constant as Value[] | null | undefined)?.at(at > 0 ? at - 1 : at) ?? null;
  const nullable = index.constant === undefined ? type.containsNull || !fails : known === null;
  return { inputs, result: type.element, nullable: nullable || undefined };
}

function elementsAt(name: string, fails: boolean): Kernel {
  return (vectors) => {
    const list = vectors[0] as ListVector;
    const indices = intsOf(vectors[1]);
    return pickItems(list.items, vectors, (row) => {
      const index = indices[row];
      const size = sizeAt(list, row);
      if (index === 0) throw zeroIndex(name);
      if (Math.abs(index) <= size) return list.offsets[row] + (index > 0 ? index - 1 : size + index);
      if (!fails) return NO_ITEM;
      const message = `Position ${index} is outside an array of ${size} elements. \`try_element_at\` gives null there.`;
      throw new SparkError("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", message);
    });
  };
}

function elementAt(name: string, mayFail: boolean): FunctionDefinition {
  return {
    names: [name],
    arity: [2, 2],
    signature: (call) => elementSignature(call, mayFail && call.settings.ansi),
    compile: ({ args, settings }) =>
      strict(args, args[0].type.kind === "map" ? lookUpValues : elementsAt(name, mayFail && settings.ansi)),
  };
}

const get: FunctionDefinition = {
  names: ["get"],
  arity: [2, 2],
  signature(call) {
    const array = typedArrayAt(call, 0);
    return { inputs: [array, inputType(call, 1, int)], result: array.element, nullable: true };
  },
  compile: ({ args }) =>
    strict(args, (vectors) => {
      const list = vectors[0] as ListVector;
      const indices = intsOf(vectors[1]);
      return pickItems(list.items, vectors, (row) => {
        return indices[row] >= 0 && indices[row] < sizeAt(list, row) ? list.offsets[row] + indices[row] : NO_ITEM;
      });
    }),
};

const arraySize: FunctionDefinition = {
  names: ["array_size"],
  arity: [1, 1],
  signature: (call) => ({ inputs: [arrayAt(call, 0)], result: INT }),
  compile: ({ args }) =>
    strict(args, ([list]) => {
      const sizes = new Int32Array(list.length);
      for (let row = 0; row < sizes.length; row++) sizes[row] = sizeAt(list as ListVector, row);
      return fixedVector(INT, sizes, list.valid);
    }),
};

export const elementFunctions: readonly FunctionDefinition[] = [
  elementAt("element_at", true),
  elementAt("try_element_at", false),
  get,
  arraySize,
];
