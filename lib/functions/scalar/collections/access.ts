import { valueReader } from "../../../columnar/values.js";
import {
  bothValid,
  fixedVector,
  listVector,
  type ListVector,
  type StructVector,
  type Vector,
} from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { implicitCastTarget } from "../../../types/implicit-cast.js";
import {
  arrayOf,
  INT,
  sameType,
  VOID,
  type ArraySqlType,
  type MapSqlType,
  type StructSqlType,
} from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { typeLabel, wrongArgument } from "../../kit/mismatch.js";
import { inputType, integral, only } from "../../kit/parameters.js";
import { strict } from "../../kit/strict.js";
import { NO_ITEM, pickItems } from "./lists.js";
import { lookUpValues } from "./map-entries.js";

const subscript = ([collection, key]: readonly string[]) => `${collection}[${key}]`;

function findField({ args: [{ type }, name] }: UntypedCall) {
  const { fields } = (type.kind === "array" ? type.element : type) as StructSqlType;
  const position = fields.findIndex((field) => field.name === name.constant);
  return { ...fields[position], position };
}

const field: FunctionDefinition = {
  names: ["internal:field"],
  arity: [2, 2],
  signature(call) {
    const inputs = call.args.map(({ type }) => type);
    const [parent] = inputs;
    const { type, nullable } = findField(call);
    if (parent.kind === "array") return { inputs, result: arrayOf(type, nullable || parent.containsNull) };
    return { inputs, result: type, nullable: nullable || undefined };
  },
  compile(call) {
    const { position } = findField(call);
    const extract = (struct: Vector): Vector => {
      const child = (struct as StructVector).fields[position];
      return !struct.valid ? child : { ...child, valid: bothValid(child.valid, struct.valid) };
    };
    return (rows) => {
      const parent = call.args[0].evaluate(rows);
      if (parent.layout !== "list") return extract(parent);
      return listVector(call.type, parent.offsets, extract(parent.items), parent.valid);
    };
  },
  display: ([parent, name]) => `${parent}.${name}`,
};

const element: FunctionDefinition = {
  names: ["internal:element"],
  arity: [2, 2],
  signature(call) {
    const [array, index] = call.args;
    const { element, containsNull } = array.type as ArraySqlType;
    const inputs = [array.type, inputType(call, 1, integral)];
    const known = (array.constant as Value[] | null | undefined)?.[Number(index.constant)] ?? null;
    const nullable = index.constant === undefined ? containsNull || !call.settings.ansi : known === null;
    return { inputs, result: element, nullable: nullable || undefined };
  },
  compile: ({ args, settings }) =>
    strict(args, (vectors) => {
      const { offsets, items } = vectors[0] as ListVector;
      const readIndex = valueReader(vectors[1]);
      return pickItems(items, vectors, (row) => {
        const given = readIndex(row) as number | bigint;
        // Spark reads only the low 32 bits of a BIGINT index.
        const index = typeof given === "bigint" ? Number(BigInt.asIntN(32, given)) : given;
        const size = offsets[row + 1] - offsets[row];
        if (index >= 0 && index < size) return offsets[row] + index;
        if (!settings.ansi) return NO_ITEM;
        throw new SparkError(
          "INVALID_ARRAY_INDEX",
          `Index ${index} is outside an array of ${size} elements, counted from 0.`,
        );
      });
    }),
  display: subscript,
};

const lookup: FunctionDefinition = {
  names: ["internal:lookup"],
  arity: [2, 2],
  signature(call) {
    const [map, { type }] = call.args;
    const { key, value } = map.type as MapSqlType;
    if (!sameType(type, key) && !implicitCastTarget(type, key, call.settings.ansi))
      throw wrongArgument(call, 1, typeLabel(key));
    return { inputs: [map.type, key], result: value, nullable: true };
  },
  compile: ({ args }) => strict(args, lookUpValues),
  display: subscript,
};

const collection = only("an ARRAY or a MAP", ({ kind }) => kind === "array" || kind === "map", arrayOf(VOID));

/** Outside ANSI mode, the size of a null is -1. */
const size: FunctionDefinition = {
  names: ["size", "cardinality"],
  arity: [1, 1],
  signature: (call) => ({
    inputs: [inputType(call, 0, collection)],
    result: INT,
    nullable: call.settings.ansi ? undefined : false,
  }),
  compile:
    ({ args, settings }) =>
    (rows) => {
      const { offsets, valid } = args[0].evaluate(rows) as ListVector;
      const sizes = new Int32Array(rows.length);
      for (let row = 0; row < sizes.length; row++)
        sizes[row] = valid && !valid[row] ? -1 : offsets[row + 1] - offsets[row];
      return fixedVector(INT, sizes, settings.ansi ? valid : null);
    },
};

export const accessFunctions: readonly FunctionDefinition[] = [field, element, lookup, size];
