import type { ParquetType } from "hyparquet";
import { FieldRepetitionTypes, ParquetTypes } from "hyparquet/src/constants.js";
import { decodeUtf8 } from "../../../columnar/utf8.js";
import { LIMITS } from "../../../common/limits.js";
import { annotationOf, type Annotation, type LogicalType } from "./annotation.js";
import { check, isCount, LARGEST_PAGE } from "./failures.js";
import type { Struct } from "./thrift.js";

export type SchemaElement = Struct<{
  1: number;
  2: number;
  3: number;
  4: Uint8Array;
  5: number;
  6: number;
  7: number;
  8: number;
  10: LogicalType;
}>;

/** A group or a column of the schema as the file spells it. */
export interface SchemaNode {
  readonly name: string;
  readonly physical: ParquetType | "GROUP";
  /** The bytes of a plain value, or 0 where that is not a fixed, whole number. */
  readonly width: number;
  readonly annotation: Annotation;
  readonly repeated: boolean;
  /** How many nodes from the root to this one may be absent: the definition level at which it is present. */
  readonly definition: number;
  /** How many of them are repeated. */
  readonly repetition: number;
  /** The position in each row group of this column, or of this group's first. */
  readonly column: number;
  readonly children: readonly SchemaNode[];
}

const WIDTHS: Partial<Record<string, number>> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };
/** A list takes two nodes, and the innermost element one. Levels then still fit a byte. */
const DEEPEST = 2 * LIMITS.typeDepth.most + 1;

/** The elements are the tree's nodes, depth first. */
export function schemaTree(elements: readonly SchemaElement[]): SchemaNode {
  let next = 0;
  let columns = 0;

  function readNode(depth: number, parentDefinition: number, parentRepetition: number): SchemaNode {
    const element = elements[next++];
    check(element?.field_4 instanceof Uint8Array, "its schema is incomplete");
    check(depth <= DEEPEST, `its schema is more than ${DEEPEST} levels deep`);
    const { field_1: type, field_2: length, field_3: occurs = 0, field_5: childCount = 0 } = element;
    const occurrence = depth === 0 ? "REQUIRED" : FieldRepetitionTypes[occurs];
    const physical = type === undefined || childCount > 0 || depth === 0 ? "GROUP" : ParquetTypes[type];
    const width = physical === "FIXED_LEN_BYTE_ARRAY" ? length || -1 : (WIDTHS[physical] ?? 0);
    check(physical && occurrence && isCount(width, LARGEST_PAGE), "its schema has an unknown type");
    const repeated = occurrence === "REPEATED";
    const definition = parentDefinition + Number(occurrence !== "REQUIRED");
    const repetition = parentRepetition + Number(repeated);
    const column = physical === "GROUP" ? columns : columns++;
    const children: SchemaNode[] = [];
    while (children.length < childCount) children.push(readNode(depth + 1, definition, repetition));
    const name = decodeUtf8(element.field_4);
    return {
      name,
      physical,
      width,
      annotation: annotationOf(element),
      repeated,
      definition,
      repetition,
      column,
      children,
    };
  }

  return readNode(0, 0, 0);
}

export function leavesOf(node: SchemaNode): SchemaNode[] {
  return node.physical === "GROUP" ? node.children.flatMap(leavesOf) : [node];
}
