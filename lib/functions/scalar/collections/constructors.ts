import { concatVectors } from "../../../columnar/concat.js";
import { allRows, takeVector } from "../../../columnar/take.js";
import { vectorFromValues } from "../../../columnar/values.js";
import { listVector, structVector, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import {
  arrayOf,
  fieldOf,
  mapOf,
  structOf,
  type ArraySqlType,
  type MapSqlType,
  type SqlType,
} from "../../../types/sql-type.js";
import { nullableAs } from "../../cast/compile.js";
import type { FunctionDefinition, TypedCall, UntypedCall } from "../../definition.js";
import { mismatch } from "../../kit/mismatch.js";
import { unify } from "../../kit/unify.js";
import { evaluateAll, type Rows } from "../../rows.js";
import { checkedMap } from "./map-entries.js";
import { checkKeyType } from "./signatures.js";

/** Splits `k1, v1, k2, v2, ...` into the keys and the values. */
function unzip<Item>(args: readonly Item[]): [Item[], Item[]] {
  return [args.filter((_, position) => position % 2 === 0), args.filter((_, position) => position % 2 === 1)];
}

function checkPaired({ name, args }: UntypedCall): void {
  if (args.length % 2 === 0) return;
  const message = `\`${name}\` takes its arguments in pairs, but was given ${args.length}.`;
  throw new SparkError("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", message);
}

/** The first row of each argument, then the second of each, and so on. */
function interleave(type: SqlType, args: TypedCall["args"], rows: Rows): Vector {
  if (args.length === 0) return vectorFromValues(type, []);
  const sources = new Int32Array(args.length * rows.length);
  for (let row = 0, at = 0; row < rows.length; row++) {
    for (let position = 0; position < args.length; position++) sources[at++] = position * rows.length + row;
  }
  return { ...takeVector(concatVectors(evaluateAll(args, rows)), sources), type };
}

function evenOffsets(length: number, size: number): Int32Array {
  return allRows(length + 1).map((row) => row * size);
}

const array: FunctionDefinition = {
  names: ["array"],
  arity: [0, Infinity],
  signature(call) {
    const element = unify(call, call.args);
    const containsNull = call.args.some((arg) => nullableAs(arg, element, call.settings));
    return { inputs: call.args.map(() => element), result: arrayOf(element, containsNull), nullable: false };
  },
  compile:
    ({ args, type }) =>
    (rows) =>
      listVector(type, evenOffsets(rows.length, args.length), interleave((type as ArraySqlType).element, args, rows)),
};

const map: FunctionDefinition = {
  names: ["map"],
  arity: [0, Infinity],
  signature(call) {
    checkPaired(call);
    const [keys, values] = unzip(call.args);
    const key = unify(call, keys, { failure: "CREATE_MAP_KEY_DIFF_TYPES" });
    const value = unify(call, values, { failure: "CREATE_MAP_VALUE_DIFF_TYPES" });
    checkKeyType(call, key);
    const valueContainsNull = values.some((arg) => nullableAs(arg, value, call.settings));
    const result = mapOf(key, value, valueContainsNull);
    return { inputs: keys.flatMap(() => [key, value]), result, nullable: false };
  },
  compile(call) {
    const type = call.type as MapSqlType;
    const [keyArgs, valueArgs] = unzip(call.args);
    return (rows) => {
      const layout = { offsets: evenOffsets(rows.length, keyArgs.length), valid: null };
      return checkedMap(call, layout, interleave(type.key, keyArgs, rows), interleave(type.value, valueArgs, rows));
    };
  },
};

const namedStruct: FunctionDefinition = {
  names: ["named_struct"],
  arity: [0, Infinity],
  signature(call) {
    checkPaired(call);
    const [names, values] = unzip(call.args);
    if (names.some(({ type, constant }) => type.kind !== "string" || constant === undefined)) {
      throw mismatch("CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING", call, "each field name must be a constant string");
    }
    if (names.some(({ constant }) => constant === null))
      throw mismatch("UNEXPECTED_NULL", call, "a field name cannot be null");
    const fields = values.map(({ type, nullable }, i) => fieldOf(names[i].constant as string, type, nullable));
    return { inputs: call.args.map(({ type }) => type), result: structOf(fields), nullable: false };
  },
  compile({ args, type }) {
    const [, values] = unzip(args);
    return (rows) => structVector(type, rows.length, evaluateAll(values, rows));
  },
};

export const constructorFunctions: readonly FunctionDefinition[] = [array, map, namedStruct];
