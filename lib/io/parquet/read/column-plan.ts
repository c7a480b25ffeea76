import { SparkError } from "../../../common/errors.js";
import { itemType, type Field, type SqlType } from "../../../types/sql-type.js";
import { differOnlyInCase } from "../../null-columns.js";
import type { Calendar } from "./calendar.js";
import { converterOf, isTickCount } from "./convert.js";
import { check, typeMismatch } from "./failures.js";
import type { Footer } from "./footer.js";
import type { ParquetOptions } from "./options.js";
import { leavesOf, type SchemaNode } from "./schema-tree.js";
import { shapeOf } from "./shape.js";
import { storedTypeName } from "./spark-types.js";
import { isAllNull } from "./statistics.js";

/** A leaf column to read. `type` is null if only its levels are needed. */
export interface Leaf {
  readonly node: SchemaNode;
  readonly type: SqlType | null;
}

interface Stored {
  readonly type: SqlType;
  /** The index of a leaf whose definition levels show where this value is null. */
  readonly leaf: number;
  /** The definition level at which it is not null. */
  readonly definition: number;
}

/** A plan for assembling one vector from leaf columns. */
export type ColumnPlan =
  | { readonly kind: "missing"; readonly type: SqlType }
  | (Stored & { readonly kind: "leaf" })
  | (Stored & { readonly kind: "struct"; readonly fields: readonly ColumnPlan[] })
  | (Stored & { readonly kind: "list"; readonly items: ColumnPlan; readonly itemLevels: Levels });

export interface Levels {
  readonly definition: number;
  readonly repetition: number;
}

/** Matches the requested fields to one file's schema by name, and collects the leaf columns that they need. */
export class ColumnPlanner {
  readonly leaves: Leaf[] = [];
  /** Set if the plans hold only for this file, and not for all with its schema. */
  usedStatistics = false;

  constructor(
    private readonly footer: Footer,
    private readonly calendar: Calendar,
    private readonly options: ParquetOptions,
  ) {}

  field(group: SchemaNode, { name, type }: Field, caseSensitive = this.options.caseSensitive): ColumnPlan {
    const node = childNamed(group, name, caseSensitive);
    return node ? this.value(node, type) : { kind: "missing", type };
  }

  private value(node: SchemaNode, type: SqlType): ColumnPlan {
    const shape = shapeOf(node);
    const stored = { type, leaf: this.leaves.length, definition: node.definition };
    if (shape.kind === "leaf" && this.canRead(node, type)) {
      this.leaves.push({ node, type });
      return { ...stored, kind: "leaf" };
    }
    if (shape.kind === "struct" && type.kind === "struct") {
      const caseSensitive = this.options.caseSensitive || differOnlyInCase(type.fields);
      const fields = type.fields.map((field) => this.field(node, field, caseSensitive));
      return this.withLevels(node, { ...stored, kind: "struct", fields });
    }
    if ((shape.kind === "array" && type.kind === "array") || (shape.kind === "map" && type.kind === "map")) {
      const { item, repeated, definition } = shape;
      const items: ColumnPlan =
        type.kind === "array"
          ? this.value(item, type.element)
          : {
              kind: "struct",
              type: itemType(type),
              leaf: stored.leaf,
              definition: item.definition,
              fields: [this.value(item.children[0], type.key), this.value(item.children[1], type.value)],
            };
      const itemLevels = { definition: repeated.definition, repetition: repeated.repetition };
      return this.withLevels(node, { ...stored, kind: "list", definition, items, itemLevels });
    }
    this.usedStatistics = true;
    if (shape.kind === "leaf" && isAllNull(this.footer, node)) return { kind: "missing", type };
    throw typeMismatch(node.name, shape.kind === "leaf" ? storedTypeName(node) : shape.kind, type);
  }

  /** Only an explicit schema may swap TIMESTAMP and TIMESTAMP_NTZ or, without `nanosAsLong`, read a time as BIGINT. */
  private canRead(node: SchemaNode, type: SqlType): boolean {
    if (!converterOf(node, type, this.calendar)) return false;
    const { hasGivenSchema, nanosAsLong } = this.options;
    if (hasGivenSchema) return true;
    const { annotation } = node;
    if (type.kind === "bigint" && isTickCount(annotation)) return nanosAsLong && annotation.kind === "TIMESTAMP";
    return annotation.kind !== "TIMESTAMP" || annotation.utc === (type.kind === "timestamp");
  }

  /** A group with none of the requested fields still needs its nulls and lengths, so read the levels of one leaf. */
  private withLevels(group: SchemaNode, plan: ColumnPlan & Stored): ColumnPlan {
    if (plan.leaf === this.leaves.length) {
      const [node] = leavesOf(group);
      check(node, `the group ${group.name} has no column`);
      this.leaves.push({ node, type: null });
    }
    return plan;
  }
}

const childrenByName = new WeakMap<readonly SchemaNode[], Map<string, SchemaNode[]>>();

export function childNamed({ children }: SchemaNode, name: string, caseSensitive: boolean): SchemaNode | undefined {
  const similar = indexByName(children).get(name.toLowerCase()) ?? [];
  if (caseSensitive) return similar.find((child) => child.name === name);
  if (similar.length <= 1) return similar[0];
  const message = `\`${name}\` could be ${similar.map((child) => `\`${child.name}\``).join(" or ")}.`;
  throw new SparkError("FAILED_READ_FILE.NO_HINT", `${message} Set spark.sql.caseSensitive to tell them apart.`);
}

/** Cached, since a file may have thousands of columns. */
function indexByName(children: readonly SchemaNode[]): Map<string, SchemaNode[]> {
  let index = childrenByName.get(children);
  if (index) return index;
  childrenByName.set(children, (index = new Map()));
  for (const child of children) {
    const key = child.name.toLowerCase();
    index.set(key, [...(index.get(key) ?? []), child]);
  }
  return index;
}
