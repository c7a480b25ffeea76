import { Map } from "immutable";
import { quoteName } from "../analyzer/names.js";
import type { PartitionedData } from "../columnar/local-data.js";
import { SparkError } from "../common/errors.js";
import { nameKey } from "../common/names.js";
import type { Settings } from "../common/settings.js";
import type { ObjectName } from "../plan/command.js";
import type { View, Views } from "../plan/plan.js";
import type { Field } from "../types/sql-type.js";

export const DEFAULT_SCHEMA = "default";

/** An immutable version of a table. A write creates a new one, so a running query is unaffected. */
export interface StoredTable {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly data: PartitionedData;
  /** Each version has its own loader, so a plan's loaders identify the versions that it reads. */
  readonly load: () => Promise<PartitionedData>;
}

/** An immutable snapshot of a session's tables and views, by name key. */
export interface Catalog {
  readonly tables: Map<string, StoredTable>;
  readonly views: Views;
}

export const EMPTY_CATALOG: Catalog = { tables: Map(), views: Map() };

/** The key for `t`, `default.t` or `spark_catalog.default.t`. Undefined for a name in another schema. */
export function tableKey(name: ObjectName, settings: Settings): string | undefined {
  const path = name.slice(0, -1).map((part) => nameKey(part, settings));
  if (path.length > 1 && path[0] === "spark_catalog") path.shift();
  if (path.length > 1) {
    throw new SparkError(
      "REQUIRES_SINGLE_PART_NAMESPACE",
      `${quoteName(...name)} names more than a schema and a table.`,
    );
  }
  return path.length === 0 || path[0] === DEFAULT_SCHEMA ? nameKey(name[name.length - 1], settings) : undefined;
}

export function findTable({ tables }: Catalog, name: ObjectName, settings: Settings): StoredTable | undefined {
  const key = tableKey(name, settings);
  return key === undefined ? undefined : tables.get(key);
}

/** A temporary view belongs to no schema, so only a one-part name can refer to it. */
export function findView({ views }: Catalog, name: ObjectName, settings: Settings): View | undefined {
  return name.length === 1 ? views.get(nameKey(name[0], settings)) : undefined;
}

/** Sets a table's data to the non-empty partitions of all `parts`, in order. */
export function withTable(
  catalog: Catalog,
  { name, fields }: Pick<StoredTable, "name" | "fields">,
  parts: readonly PartitionedData[],
): Catalog {
  let partitionCount = 0;
  const batches = parts.flatMap((part) =>
    part.batches.map(({ partition, batch }, position) => {
      if (partition !== part.batches[position - 1]?.partition) partitionCount++;
      return { partition: partitionCount - 1, batch };
    }),
  );
  const data = { partitionCount, batches };
  return { ...catalog, tables: catalog.tables.set(name, { name, fields, data, load: async () => data }) };
}

export function notFound(name: ObjectName): SparkError {
  return new SparkError("TABLE_OR_VIEW_NOT_FOUND", `There is no table or view called ${quoteName(...name)}.`);
}
