import { valueComparator } from "../../../columnar/sort/comparator.js";
import { valueReader } from "../../../columnar/values.js";
import { listVector, structVector, type ListVector, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { valueText } from "../../../text/value-text.js";
import { itemType, type MapSqlType } from "../../../types/sql-type.js";
import type { TypedCall } from "../../definition.js";
import { firstEquals, withoutNegativeZero } from "./equal-items.js";
import { entriesOf, NO_ITEM, pickItems } from "./lists.js";

type ListShape = Pick<ListVector, "offsets" | "valid">;

/** Builds maps from packed keys that are known to be non-null and distinct. */
export function mapVector(
  { type }: TypedCall,
  { offsets, valid }: ListShape,
  keys: Vector,
  values: Vector,
): ListVector {
  return listVector(type, offsets, structVector(itemType(type as MapSqlType), keys.length, [keys, values]), valid);
}

/** Like `mapVector`, but throws on a null or duplicate key. */
export function checkedMap(call: TypedCall, layout: ListShape, givenKeys: Vector, values: Vector): ListVector {
  const keys = givenKeys.layout === "fixed" ? withoutNegativeZero(givenKeys) : givenKeys;
  const repeated = firstEquals(layout.offsets, keys).findIndex((first, entry) => first !== entry);
  const missing = keys.valid?.indexOf(0) ?? -1;
  if (missing >= 0 && (repeated < 0 || missing < repeated)) {
    throw new SparkError("NULL_MAP_KEY", "The key of a map cannot be null.");
  }
  if (repeated < 0) return mapVector(call, layout, keys, values);
  const key = valueText(valueReader(keys)(repeated), keys.type, call.settings.timeZone);
  throw new SparkError("DUPLICATED_MAP_KEY", `A map was given the key ${key} more than once.`);
}

/** Given a map and a key per row, returns a function from a row to its matching entry. */
export function entryFinder([maps, wanted]: readonly Vector[]): (row: number) => number {
  const { offsets } = maps as ListVector;
  const order = valueComparator(entriesOf(maps as ListVector)[0], wanted);
  return (row) => {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) if (order(entry, row) === 0) return entry;
    return NO_ITEM;
  };
}

export function lookUpValues(args: readonly Vector[]): Vector {
  return pickItems(entriesOf(args[0] as ListVector)[1], args, entryFinder(args));
}
