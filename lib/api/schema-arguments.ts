import { SparkError } from "../common/errors.js";
import { parseSchema, parseType } from "../sql/parse.js";
import { containsType, structOf, type Field, type SqlType } from "../types/sql-type.js";
import { wrongArgument } from "./checks.js";
import { DataType, StructType } from "./data-type.js";

export function sqlTypeOf(type: unknown): SqlType {
  if (type instanceof DataType) return type.sqlType;
  if (typeof type === "string") return parseType(type);
  throw wrongArgument("A type", 'a DataType or its name, such as "int"', type);
}

/** The columns of a schema for rows or files. As in Spark, only a table's columns may have a length. */
export function schemaOf(schema: unknown): readonly Field[] {
  const fields = fieldsOf(schema);
  if (containsType(structOf(fields), (type) => type.kind === "string" && type.limit !== undefined)) {
    throw new SparkError("UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING", "Only tables take CHAR and VARCHAR. Use STRING.");
  }
  return fields;
}

function fieldsOf(schema: unknown): readonly Field[] {
  if (schema instanceof StructType) return schema.fields.map(({ field }) => field);
  if (typeof schema === "string") return parseSchema(schema);
  throw wrongArgument("A schema", 'a StructType or text such as "id INT, name STRING"', schema);
}
