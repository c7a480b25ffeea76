import { SparkError } from "../../../common/errors.js";
import { comparisonType } from "../../../types/coercion.js";
import {
  arrayOf,
  containsType,
  mapOf,
  sameType,
  VOID,
  type ArraySqlType,
  type MapSqlType,
  type SqlType,
} from "../../../types/sql-type.js";
import type { UntypedCall } from "../../definition.js";
import { mismatch, wrongArgument } from "../../kit/mismatch.js";
import { inputType, only } from "../../kit/parameters.js";

const anArray = only("an ARRAY", ({ kind }) => kind === "array", arrayOf(VOID));
const aMap = only("a MAP", ({ kind }) => kind === "map", mapOf(VOID, VOID));

export function arrayAt(call: UntypedCall, position: number): ArraySqlType {
  return inputType(call, position, anArray) as ArraySqlType;
}

/** Like `arrayAt`, but rejects an untyped NULL. */
export function typedArrayAt(call: UntypedCall, position: number): ArraySqlType {
  if (call.args[position].type.kind === "void") throw wrongArgument(call, position, anArray.wanted);
  return arrayAt(call, position);
}

export function mapAt(call: UntypedCall, position: number): MapSqlType {
  return inputType(call, position, aMap) as MapSqlType;
}

export function typedMapAt(call: UntypedCall, position: number): MapSqlType {
  if (call.args[position].type.kind === "void") throw wrongArgument(call, position, aMap.wanted);
  return mapAt(call, position);
}

/** The tightest common type, by the rule that applies to the elements of two compared arrays. */
export function tightestType(call: UntypedCall, a: SqlType, b: SqlType, failure: string): SqlType {
  const common = comparisonType(arrayOf(a), arrayOf(b), call.settings.ansi) as ArraySqlType | undefined;
  if (!common) throw mismatch(failure, call, "the values have no type in common");
  return common.element;
}

export function refuseUntypedNull(call: UntypedCall): void {
  if (call.args.some(({ type }) => sameType(type, VOID))) throw mismatch("NULL_TYPE", call, "cast the NULL to a type");
}

export function checkKeyType(call: UntypedCall, key: SqlType): SqlType {
  if (!containsType(key, ({ kind }) => kind === "map")) return key;
  throw mismatch("INVALID_MAP_KEY_TYPE", call, "a key cannot hold a map");
}

/** Spark's maximum array length. */
const MOST_ITEMS = 2 ** 31 - 16;

export function checkSize(name: string, size: number, limit: "PARAMETER" | "FUNCTION"): number {
  if (size <= MOST_ITEMS) return size;
  const message = `\`${name}\` would make an array of ${size} elements, and the most is ${MOST_ITEMS}.`;
  throw new SparkError(`COLLECTION_SIZE_LIMIT_EXCEEDED.${limit}`, message);
}

export function zeroIndex(name: string): SparkError {
  return new SparkError("INVALID_INDEX_OF_ZERO", `\`${name}\` counts from 1, or back from -1, so 0 is no position.`);
}
