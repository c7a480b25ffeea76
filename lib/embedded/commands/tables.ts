import { analyze, analyzeInsert } from "../../analyzer/analyze.js";
import { checkDistinctColumns, quoteName } from "../../analyzer/names.js";
import { SparkError } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import type { RunOptions } from "../../common/run-options.js";
import type { Settings } from "../../common/settings.js";
import { retainPlan } from "../../execution/execute-plan.js";
import { optimizeFully } from "../../optimizer/optimize.js";
import type { ObjectName } from "../../plan/command.js";
import { arrayOf, fieldOf, mapOf, structOf, type Field, type SqlType } from "../../types/sql-type.js";
import { loadersOf } from "../cache.js";
import { findTable, findView, notFound, tableKey, withTable, type Catalog, type StoredTable } from "../catalog.js";
import type { Snapshot } from "../session.js";
import type { CommandOf } from "./answer.js";

export async function createTable(
  command: CommandOf<"createTable">,
  snapshot: Snapshot,
  options: RunOptions,
): Promise<Catalog> {
  const { definition, ifExists } = command;
  const { catalog, settings } = snapshot;
  const name = newTableKey(command.name, settings);
  const source = "query" in definition ? await analyze(definition.query, snapshot) : { ...definition, plan: null };
  const names = source.fields.map((field) => field.name);
  checkDistinctColumns(names, settings);
  if (catalog.tables.has(name) && ifExists !== "replace") {
    if (ifExists === "ignore") return catalog;
    throw new SparkError("TABLE_OR_VIEW_ALREADY_EXISTS", `There is already a table called ${quoteName(name)}.`);
  }
  const parts = source.plan
    ? [await retainPlan(await optimizeFully(source.plan, settings, options), settings, options)]
    : [];
  return withTable(catalog, { name, fields: source.fields.map(nullableField) }, parts);
}

export async function insert(command: CommandOf<"insert">, snapshot: Snapshot, options: RunOptions): Promise<Catalog> {
  const { catalog, settings } = snapshot;
  const table = writableTable(command.table, snapshot);
  const { plan } = await analyzeInsert(command.query, table, command.columns, snapshot);
  if (command.overwrite && loadersOf(plan).includes(table.load)) {
    const message = `${quoteName(table.name)} cannot be overwritten by a query that reads it.`;
    throw new SparkError("UNSUPPORTED_OVERWRITE.TABLE", message);
  }
  const added = await retainPlan(await optimizeFully(plan, settings, options), settings, options);
  return withTable(catalog, table, command.overwrite ? [added] : [table.data, added]);
}

export function truncate(command: CommandOf<"truncate">, snapshot: Snapshot): Catalog {
  return withTable(snapshot.catalog, writableTable(command.table, snapshot), []);
}

function writableTable(name: ObjectName, { catalog, settings }: Snapshot): StoredTable {
  if (findView(catalog, name, settings)) {
    const message = `${quoteName(...name)} is a view, and only a table's rows can be changed.`;
    throw new SparkError("EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE", message);
  }
  const table = findTable(catalog, name, settings);
  if (!table) throw notFound(name);
  return table;
}

function newTableKey(name: ObjectName, settings: Settings): string {
  const key = tableKey(name, settings);
  if (key === undefined) {
    const schema = quoteName(...name.slice(0, -1));
    throw new SparkError("SCHEMA_NOT_FOUND", `There is no schema called ${schema}. The only one is \`default\`.`);
  }
  if (!/^\w+$/.test(key)) {
    const message = `A table's name may have only ASCII letters, digits and underscores, unlike ${quoteName(key)}.`;
    throw new SparkError("INVALID_SCHEMA_OR_RELATION_NAME", message);
  }
  return key;
}

/** Spark's tables are file sources, so every field is nullable, whatever was declared. */
function nullableField({ name, type }: Field): Field {
  return fieldOf(name, nullableType(type));
}

function nullableType(type: SqlType): SqlType {
  if (type.kind === "array") return arrayOf(nullableType(type.element));
  if (type.kind === "map") return mapOf(nullableType(type.key), nullableType(type.value));
  return type.kind === "struct" ? structOf(type.fields.map(nullableField)) : type;
}

/** A temporary view hides a table of the same name, even from DROP TABLE. */
export function drop({ what, name, ifExists }: CommandOf<"drop">, { catalog, settings }: Snapshot): Catalog {
  if (findView(catalog, name, settings)) return { ...catalog, views: catalog.views.delete(nameKey(name[0], settings)) };
  const table = findTable(catalog, name, settings);
  if (!table) {
    if (ifExists) return catalog;
    throw notFound(name);
  }
  if (what === "view") {
    throw new SparkError("WRONG_COMMAND_FOR_OBJECT_TYPE", `${quoteName(...name)} is a table, so use DROP TABLE.`);
  }
  return { ...catalog, tables: catalog.tables.delete(table.name) };
}
