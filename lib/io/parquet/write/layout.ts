import { SparkError, unsupported } from "../../../common/errors.js";
import { containsType, typeName, type Field, type SqlType } from "../../../types/sql-type.js";
import type { WriteSchema } from "../../format.js";
import { BLOOM_OPTIONS, bloomSizings, type BloomSizing } from "./bloom-filter.js";
import { codecNamed, type Codec } from "./codecs.js";
import type { RowGroup } from "./metadata-types.js";
import { leavesOf, type SchemaStyle } from "./schema.js";

type SortingColumns = NonNullable<RowGroup["sorting_columns"]>;

export interface ParquetLayout {
  readonly fields: readonly Field[];
  readonly style: SchemaStyle;
  readonly codec: Codec;
  readonly sortingColumns: SortingColumns;
  /** For each leaf column. */
  readonly bloomSizings: readonly (BloomSizing | null)[];
}

export function layoutOf(
  schema: WriteSchema,
  { parquetLegacyFormat, parquetTimestampType }: SchemaStyle,
): ParquetLayout {
  const { fields, options } = schema;
  checkFields(fields);
  for (const name of options.keys()) {
    if (name.startsWith("parquet.") && name !== "parquet.compression" && !BLOOM_OPTIONS.includes(name.split("#")[0]))
      throw unsupported(`the write option ${name}`);
  }
  const codec = codecNamed(options.get("compression") ?? options.get("parquet.compression") ?? "snappy");
  const style = { parquetLegacyFormat, parquetTimestampType };
  const leaves = fields.flatMap((field) => leavesOf(field, style));
  return {
    fields,
    style,
    codec,
    sortingColumns: sortingColumnsOf(schema, style),
    bloomSizings: bloomSizings(options, leaves),
  };
}

function checkFields(fields: readonly Field[]): void {
  const row: SqlType = { kind: "struct", fields };
  if (containsType(row, (type) => type.kind === "struct" && type.fields.length === 0)) {
    const message = `Parquet cannot hold a row or a struct that has no fields, as in ${typeName(row)}.`;
    throw new SparkError("EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE", message);
  }
  const ambiguous = fields.find(({ type }) => containsType(type, repeatsName));
  // Spark writes such a file, but readers find fields by name and so cannot tell the two apart.
  if (ambiguous) throw unsupported(`writing Parquet with a repeated field name, as in ${typeName(ambiguous.type)}`);
}

function repeatsName(type: SqlType): boolean {
  return type.kind === "struct" && new Set(type.fields.map(({ name }) => name)).size < type.fields.length;
}

/** The longest prefix of the sort order that Parquet can express. `column_idx` counts leaf columns, not fields. */
function sortingColumnsOf({ fields, order }: WriteSchema, style: SchemaStyle): SortingColumns {
  const end = order.findIndex(({ column }) => !hasParquetOrder(fields[column].type, style));
  return order.slice(0, end < 0 ? order.length : end).map(({ column, ascending, nullsFirst }) => ({
    column_idx: fields.slice(0, column).flatMap((field) => leavesOf(field, style)).length,
    descending: !ascending,
    nulls_first: nullsFirst,
  }));
}

function hasParquetOrder(type: SqlType, style: SchemaStyle): boolean {
  // INT96 has no defined order, and truncating to milliseconds creates ties that the next key does not order.
  if (type.kind === "timestamp") return style.parquetTimestampType === "TIMESTAMP_MICROS";
  if (type.kind === "string") return type.collation === "UTF8_BINARY";
  return type.kind !== "array" && type.kind !== "map" && type.kind !== "struct";
}
