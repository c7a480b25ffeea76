import { SparkError } from "../../../types/errors.js";
import {
  arrayOf,
  decimalOf,
  mapOf,
  sameType,
  structOf,
  typeName,
  type Field,
  type SqlType,
} from "../../../types/sql-type.js";
import { fieldKeyFor } from "../../null-columns.js";

/** The fields of both, with the new ones last. Types do not widen, but for the precision of a decimal. */
export function mergeFields(known: readonly Field[], added: readonly Field[], caseSensitive: boolean): Field[] {
  const keyOf = fieldKeyFor([known, added], caseSensitive);
  const addedByKey = new Map(added.map((field) => [keyOf(field), field]));
  const knownKeys = new Set(known.map(keyOf));
  const merged = known.map((field) => {
    const other = addedByKey.get(keyOf(field));
    return other ? { ...field, type: mergeTypes(field.name, field.type, other.type, caseSensitive) } : field;
  });
  return [...merged, ...added.filter((field) => !knownKeys.has(keyOf(field)))];
}

function mergeTypes(name: string, a: SqlType, b: SqlType, caseSensitive: boolean): SqlType {
  const merge = (left: SqlType, right: SqlType) => mergeTypes(name, left, right, caseSensitive);
  if (a.kind === "void" || b.kind === "void") return a.kind === "void" ? b : a;
  if (a.kind === "struct" && b.kind === "struct") return structOf(mergeFields(a.fields, b.fields, caseSensitive));
  if (a.kind === "array" && b.kind === "array") return arrayOf(merge(a.element, b.element));
  if (a.kind === "map" && b.kind === "map") return mapOf(merge(a.key, b.key), merge(a.value, b.value));
  if (a.kind === "decimal" && b.kind === "decimal" && a.scale === b.scale) {
    return decimalOf(Math.max(a.precision, b.precision), a.scale);
  }
  if (sameType(a, b)) return a;
  const message = `\`${name}\` is ${typeName(b)} in one file, but ${typeName(a)} in those before it.`;
  throw new SparkError("CANNOT_MERGE_SCHEMAS", message);
}
