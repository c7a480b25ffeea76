import { repeatValue } from "../../../columnar/values.js";
import { listVector, type ListVector, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { commonType } from "../../../types/coercion.js";
import {
  arrayOf,
  BOOLEAN,
  itemType,
  mapOf,
  STRING,
  type ArraySqlType,
  type MapSqlType,
} from "../../../types/sql-type.js";
import type { FunctionDefinition } from "../../definition.js";
import { booleans } from "../../kit/arrays.js";
import { mismatch, wrongArgument } from "../../kit/mismatch.js";
import { allValid, strict } from "../../kit/strict.js";
import { unify } from "../../kit/unify.js";
import { entriesOf, joined, NO_ITEM, packed, withoutNullItems } from "./lists.js";
import { checkedMap, entryFinder } from "./map-entries.js";
import { arrayAt, checkKeyType, mapAt, refuseUntypedNull } from "./signatures.js";

/** A map is stored as an array of entries, so its keys, values and entries need no copy. */
function mapPart(
  name: string,
  resultOf: (type: MapSqlType) => ArraySqlType,
  itemsOf: (maps: ListVector) => Vector,
): FunctionDefinition {
  return {
    names: [name],
    arity: [1, 1],
    signature: (call) => ({ inputs: [mapAt(call, 0)], result: resultOf(mapAt(call, 0)) }),
    compile: ({ args, type }) =>
      strict(args, ([vector]) => {
        const maps = vector as ListVector;
        return listVector(type, maps.offsets, itemsOf(maps), maps.valid);
      }),
  };
}

const mapContainsKey: FunctionDefinition = {
  names: ["map_contains_key"],
  arity: [2, 2],
  signature(call) {
    refuseUntypedNull(call);
    const map = mapAt(call, 0);
    const key = commonType([map.key, call.args[1].type], call.settings.ansi, { promoteStrings: false });
    if (!key) throw mismatch("MAP_FUNCTION_DIFF_TYPES", call, "the value and the keys have no type in common");
    return { inputs: [{ ...map, key }, key], result: BOOLEAN, nullable: true };
  },
  compile: ({ args }) =>
    strict(args, (vectors) => {
      const find = entryFinder(vectors);
      const flags = new Uint8Array(vectors[0].length).map((_, row) => (find(row) === NO_ITEM ? 0 : 1));
      return booleans(flags, allValid(vectors));
    }),
};

const mapConcat: FunctionDefinition = {
  names: ["map_concat"],
  arity: [0, Infinity],
  signature(call) {
    if (call.args.some(({ type }) => type.kind !== "map")) {
      throw mismatch("MAP_CONCAT_DIFF_TYPES", call, "every argument must be a map");
    }
    const result = call.args.length > 0 ? unify(call, call.args) : mapOf(STRING, STRING, false);
    return { inputs: call.args.map(() => result), result };
  },
  compile(call) {
    if (call.args.length === 0) return ({ length }) => repeatValue(call.type, [], length);
    return strict(call.args, (vectors) => {
      const entries = joined(call.type, vectors);
      const [keys, values] = entriesOf(entries);
      return checkedMap(call, entries, keys, values);
    });
  },
};

const mapFromArrays: FunctionDefinition = {
  names: ["map_from_arrays"],
  arity: [2, 2],
  signature(call) {
    const [keys, values] = [arrayAt(call, 0), arrayAt(call, 1)];
    const result = mapOf(checkKeyType(call, keys.element), values.element, values.containsNull);
    return { inputs: [keys, values], result };
  },
  compile: (call) =>
    strict(call.args, (vectors) => {
      const [keys, values] = vectors.map((vector) => packed(vector, allValid(vectors)));
      if (keys.offsets.some((offset, row) => offset !== values.offsets[row])) {
        throw new SparkError("_LEGACY_ERROR_TEMP_2128", "`map_from_arrays` needs as many keys as values.");
      }
      return checkedMap(call, keys, keys.items, values.items);
    }),
};

const mapFromEntries: FunctionDefinition = {
  names: ["map_from_entries"],
  arity: [1, 1],
  signature(call) {
    const array = arrayAt(call, 0);
    const fields = array.element.kind === "struct" ? array.element.fields : [];
    if (fields.length !== 2) throw wrongArgument(call, 0, "an ARRAY of structs with two fields");
    const result = mapOf(checkKeyType(call, fields[0].type), fields[1].type, fields[1].nullable);
    return { inputs: [array], result, nullable: array.containsNull || undefined };
  },
  compile: (call) =>
    strict(call.args, ([vector]) => {
      const entries = withoutNullItems(vector);
      const [keys, values] = entriesOf(entries);
      return checkedMap(call, entries, keys, values);
    }),
};

export const mapFunctions: readonly FunctionDefinition[] = [
  mapPart(
    "map_keys",
    ({ key }) => arrayOf(key),
    (maps) => entriesOf(maps)[0],
  ),
  mapPart(
    "map_values",
    ({ value }) => arrayOf(value),
    (maps) => entriesOf(maps)[1],
  ),
  mapPart(
    "map_entries",
    (type) => arrayOf(itemType(type), false),
    ({ items }) => items,
  ),
  mapContainsKey,
  mapConcat,
  mapFromArrays,
  mapFromEntries,
];
