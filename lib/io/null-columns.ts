// A file may give an all-null column any type, or none. Such a column is VOID until another file shows its type.
import { nameKey } from "../common/names.js";
import { arrayOf, containsType, mapOf, structOf, type Field, type SqlType } from "../types/sql-type.js";

export function hasVoid(fields: readonly Field[]): boolean {
  return containsType(structOf(fields), ({ kind }) => kind === "void");
}

/** Replaces each VOID in the fields with the type at the same path in `others`. */
export function fillVoids(fields: readonly Field[], others: readonly Field[], caseSensitive: boolean): Field[] {
  const fill = (type: SqlType, other: SqlType): SqlType => {
    if (type.kind === "void") return other;
    if (type.kind === "struct" && other.kind === "struct")
      return structOf(fillVoids(type.fields, other.fields, caseSensitive));
    if (type.kind === "array" && other.kind === "array") return arrayOf(fill(type.element, other.element));
    return type.kind === "map" && other.kind === "map"
      ? mapOf(fill(type.key, other.key), fill(type.value, other.value))
      : type;
  };
  const fieldKey = fieldKeyFor([fields, others], caseSensitive);
  const byKey = new Map(others.map((other) => [fieldKey(other), other.type]));
  return fields.map((field) => ({ ...field, type: fill(field.type, byKey.get(fieldKey(field)) ?? field.type) }));
}

/** The key for matching fields across structs. It is case-sensitive if two fields of one struct differ only in case. */
export function fieldKeyFor(structs: readonly (readonly Field[])[], caseSensitive: boolean): (field: Field) => string {
  const matching = { caseSensitive: caseSensitive || structs.some(differOnlyInCase) };
  return ({ name }) => nameKey(name, matching);
}

export function differOnlyInCase(fields: readonly Field[]): boolean {
  return new Set(fields.map(({ name }) => name.toLowerCase())).size < fields.length;
}
