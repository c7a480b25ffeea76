import { valueReader } from "../../../columnar/values.js";
import { isFloating, sameType, type SqlType } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import { isReversed, type ColumnRange } from "../../predicate.js";
import { isUnsigned } from "./annotation.js";
import type { Calendar } from "./calendar.js";
import { converterOf } from "./convert.js";
import type { ColumnChunk, Footer, RowGroup, Statistics } from "./footer.js";
import { readPlain } from "./plain.js";
import type { SchemaNode } from "./schema-tree.js";
import { leafType } from "./spark-types.js";

/** A top-level column's statistics in a row group, converted to `type`. `node` is undefined if the file lacks it. */
export function columnRange(
  group: RowGroup,
  node: SchemaNode | undefined,
  type: SqlType,
  calendar: Calendar,
): ColumnRange {
  if (!node) return { hasNulls: true, allNull: true };
  const statistics = isFlat(node) && group.columns[node.column].statistics;
  if (!statistics) return {};
  if (!knownRanges.has(statistics))
    knownRanges.set(statistics, rangeFrom(statistics, group.rows, node, type, calendar));
  return knownRanges.get(statistics)!;
}

/** They last as long as their footer, which belongs to one table, and so is read with one type for each column. */
const knownRanges = new WeakMap<Statistics, ColumnRange>();

/** Whether a top-level column has one value a row. */
export function isFlat(node: SchemaNode): boolean {
  return node.physical !== "GROUP" && !node.repeated;
}

/** What the statistics of a row group or a page say of its rows. */
export function rangeFrom(
  statistics: Statistics,
  rows: number,
  node: SchemaNode,
  type: SqlType,
  calendar: Calendar,
): ColumnRange {
  if (!converterOf(node, type, calendar)) return {};
  const nulls = Number(statistics.field_3 ?? -1);
  const [least, most] = keepsOrder(node, type)
    ? boundsOf(statistics, node).map((bound) => valueOf(bound, node, type, calendar))
    : [];
  return {
    // NaN or reversed bounds show that the writer used another ordering, so ignore them.
    ...(Number.isNaN(least) || Number.isNaN(most) || isReversed({ least, most }) ? {} : { least, most }),
    ...(nulls >= 0 && { hasNulls: nulls > 0, allNull: nulls === rows }),
    mayHaveNaN: isFloating(type) && statistics.field_9 !== 0n,
  };
}

/** Whether the statistics' sort order is valid for `type`. It is not for a collation, or for a narrower integer. */
function keepsOrder(node: SchemaNode, type: SqlType): boolean {
  const own = leafType(node);
  if (!own || node.physical === "INT96" || node.annotation.kind === "UUID") return false;
  if (type.kind === "string") return type.collation === "UTF8_BINARY" && own.kind !== "decimal";
  return sameType(own, type) || (!isUnsigned(node.annotation) && ["bigint", "double", "decimal"].includes(type.kind));
}

/** The deprecated `min` and `max` used signed comparison, so they are wrong for bytes and unsigned integers. */
function boundsOf(statistics: Statistics, { physical, annotation }: SchemaNode): (Uint8Array | undefined)[] {
  const { field_1: legacyMost, field_2: legacyLeast, field_5: most, field_6: least } = statistics;
  if (least || most) return [least, most];
  return physical.endsWith("BYTE_ARRAY") || isUnsigned(annotation) ? [] : [legacyLeast, legacyMost];
}

function valueOf(
  bound: Uint8Array | undefined,
  node: SchemaNode,
  type: SqlType,
  calendar: Calendar,
): Value | undefined {
  if (!(bound instanceof Uint8Array)) return undefined;
  // Bounds stay bytes, as a writer may have truncated one in the middle of a character.
  if (type.kind === "string" || type.kind === "binary") return bound;
  const width = node.physical === "BYTE_ARRAY" ? bound.length : node.width || 1;
  if (bound.length !== width) return undefined;
  const physical = node.physical === "BYTE_ARRAY" ? "FIXED_LEN_BYTE_ARRAY" : node.physical;
  try {
    return valueReader(converterOf(node, type, calendar)!(readPlain(bound, 1, { ...node, physical, width })))(0);
  } catch {
    // A value that cannot be converted is reported if its row is read.
    return undefined;
  }
}

/** Whether a column is known to be all null, in which case its declared type means nothing. */
export function isAllNull({ rowGroups }: Footer, leaf: SchemaNode): boolean {
  const hasNoValue = ({ statistics, entries }: ColumnChunk) => statistics?.field_3 === BigInt(entries);
  return leaf.annotation.kind === "UNKNOWN" || rowGroups.every(({ columns }) => hasNoValue(columns[leaf.column]));
}
