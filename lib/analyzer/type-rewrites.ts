import { arrayOf, mapOf, structOf, type Collation, type SqlType, type StringSqlType } from "../types/sql-type.js";

/** Rewrites each string in a type, from left to right. */
export function mapStrings(type: SqlType, rewrite: (string: StringSqlType) => StringSqlType): SqlType {
  switch (type.kind) {
    case "string":
      return rewrite(type);
    case "array":
      return arrayOf(mapStrings(type.element, rewrite), type.containsNull);
    case "map":
      return mapOf(mapStrings(type.key, rewrite), mapStrings(type.value, rewrite), type.valueContainsNull);
    case "struct":
      return structOf(type.fields.map((field) => ({ ...field, type: mapStrings(field.type, rewrite) })));
    default:
      return type;
  }
}

/** Queries see CHAR and VARCHAR as plain strings. */
export function withoutLengthLimits(type: SqlType): SqlType {
  return mapStrings(type, (string) => (string.limit ? { kind: "string", collation: string.collation } : string));
}

export function collationsIn(type: SqlType): Collation[] {
  const collations: Collation[] = [];
  mapStrings(type, (string) => (collations.push(string.collation), string));
  return collations;
}
