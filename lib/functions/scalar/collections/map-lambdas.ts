import type { ListVector, Vector } from "../../../columnar/vector.js";
import { commonType } from "../../../types/coercion.js";
import { arrayOf, mapOf, type MapSqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition, Signature, TypedCall, UntypedCall } from "../../definition.js";
import { trueFlags } from "../../kit/arrays.js";
import { mismatch } from "../../kit/mismatch.js";
import { strict } from "../../kit/strict.js";
import type { Rows } from "../../rows.js";
import { firstEquals } from "./equal-items.js";
import { callLambda, entryParameters, lambdaAt, lambdaResult } from "./lambda-calls.js";
import { entriesOf, joined, keepItems, NO_ITEM, ownersOf, packed, sizeAt, takeOrNull } from "./lists.js";
import { checkedMap, mapVector } from "./map-entries.js";
import { checkKeyType, typedMapAt } from "./signatures.js";

/** Defines a function that applies a lambda to every entry and builds new maps from the results. */
function overEntries(
  name: string,
  signature: (call: UntypedCall, map: MapSqlType) => Signature,
  rebuild: (call: TypedCall, maps: ListVector, results: Vector) => Vector,
): FunctionDefinition {
  return {
    names: [name],
    arity: [2, 2],
    lambdaParameters: lambdaAt(1, (call) => entryParameters(typedMapAt(call, 0))),
    signature: (call) => ({ ...signature(call, typedMapAt(call, 0)), nullable: call.args[0].nullable }),
    compile: (call) => (rows) => {
      const maps = packed(call.args[0].evaluate(rows));
      const [keys, values] = entriesOf(maps);
      return rebuild(call, maps, callLambda(call.args[1], rows, ownersOf(maps), [() => keys, () => values]));
    },
  };
}

const mapFilter = overEntries(
  "map_filter",
  (call, map) => ({ inputs: [map, lambdaResult(call, 1)], result: map }),
  ({ type }, maps, results) => {
    const flags = trueFlags(results);
    return keepItems(maps, type, (entry) => flags[entry] === 1);
  },
);

const transformKeys = overEntries(
  "transform_keys",
  (call, map) => {
    const key = checkKeyType(call, call.args[1].type);
    return { inputs: [map, key], result: { ...map, key } };
  },
  (call, maps, keys) => checkedMap(call, maps, keys, entriesOf(maps)[1]),
);

const transformValues = overEntries(
  "transform_values",
  ({ args: [, { type, nullable }] }, map) => ({ inputs: [map, type], result: mapOf(map.key, type, nullable) }),
  (call, maps, values) => mapVector(call, maps, entriesOf(maps)[0], values),
);

function withCommonKey(call: UntypedCall): MapSqlType[] {
  const maps = [typedMapAt(call, 0), typedMapAt(call, 1)];
  const key = commonType([maps[0].key, maps[1].key], call.settings.ansi);
  if (!key) throw mismatch("MAP_ZIP_WITH_DIFF_TYPES", call, "the keys have no type in common");
  return maps.map((map) => ({ ...map, key }));
}

function zipMaps(call: TypedCall, rows: Rows, vectors: readonly Vector[]): Vector {
  const sides = vectors as ListVector[];
  const keyLists = sides.map((maps) => ({ ...maps, items: entriesOf(maps)[0] }));
  const all = joined(arrayOf(keyLists[0].items.type), keyLists);
  const firsts = firstEquals(all.offsets, all.items);
  const distinct = keepItems(all, all.type, (key) => firsts[key] === key);
  // For each key, at the index of its first occurrence: its entry in each map.
  const entries = sides.map(() => new Int32Array(firsts.length).fill(NO_ITEM));
  ownersOf(all).forEach((row, key) => {
    const index = key - all.offsets[row];
    const leftSize = sizeAt(sides[0], row);
    const side = index < leftSize ? 0 : 1;
    const known = entries[side][firsts[key]] !== NO_ITEM;
    if (!known) entries[side][firsts[key]] = sides[side].offsets[row] + index - side * leftSize;
  });
  const values = sides.map((maps, side) => () => {
    const chosen = entries[side].filter((_, key) => firsts[key] === key);
    return takeOrNull(entriesOf(maps)[1], chosen);
  });
  const results = callLambda(call.args[2], rows, ownersOf(distinct), [() => distinct.items, ...values]);
  return mapVector(call, distinct, distinct.items, results);
}

const mapZipWith: FunctionDefinition = {
  names: ["map_zip_with"],
  arity: [3, 3],
  lambdaParameters: lambdaAt(2, (call) => {
    const maps = withCommonKey(call);
    return [{ type: maps[0].key, nullable: false }, ...maps.map(({ value }) => ({ type: value, nullable: true }))];
  }),
  signature(call) {
    const maps = withCommonKey(call);
    const [left, right, { type, nullable }] = call.args;
    const result = mapOf(maps[0].key, type, nullable);
    return { inputs: [...maps, type], result, nullable: left.nullable || right.nullable };
  },
  compile: (call) => (rows) => strict(call.args.slice(0, 2), (maps) => zipMaps(call, rows, maps))(rows),
};

export const mapLambdaFunctions: readonly FunctionDefinition[] = [
  mapFilter,
  transformKeys,
  transformValues,
  mapZipWith,
];
