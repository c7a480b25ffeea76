import { List } from "immutable";
import { isFormatName } from "../../io/format.js";
import { plan, type Table, type With } from "../../plan/plan.js";
import { resolved } from "../../plan/resolved-plan.js";
import type { View } from "../../plan/view.js";
import { SparkError } from "../../types/errors.js";
import type { BoundQuery, Environment } from "../environment.js";
import { findRepeated, keyOf, quoteName, suggest } from "../names.js";
import { qualified, scanOf, type Relation } from "../relation.js";
import { resolvePlan } from "../resolve-plan.js";
import { inDialect } from "./dialect.js";

/** What may come before the name of a temporary view. */
const VIEW_NAMESPACES = ["", "session", "system.session"];

/** A name means a WITH query, or else a temporary view, or else files (parquet.`path`), or else a stored table. */
export async function resolveTable(node: Table, environment: Environment): Promise<Relation> {
  const name = node.name.toArray();
  const ownName = name.slice(-1);
  const key = keyOf(ownName[0], environment.settings);
  const query = name.length === 1 && environment.queries.get(key);
  if (query) return qualified(await resolveBoundQuery(query, environment), ownName);
  const view = VIEW_NAMESPACES.includes(name.slice(0, -1).join(".").toLowerCase()) && environment.views.get(key);
  if (view)
    return qualified(await resolveView(view, { ...environment, seeds: environment.seeds.insideView(node) }), ownName);
  const format = name[0].toLowerCase();
  if (name.length === 2 && isFormatName(format)) return resolveFiles(format, ownName, environment);
  return resolveStoredTable(name, environment);
}

function resolveFiles(format: string, paths: readonly string[], environment: Environment): Promise<Relation> {
  return resolvePlan(plan({ kind: "read", format, paths: List(paths), options: List(), schema: null }), environment);
}

export async function resolveWith(node: With, environment: Environment): Promise<Relation> {
  const names = node.queries.map(({ name }) => name);
  const repeated = findRepeated(names, environment.settings);
  if (repeated !== undefined) {
    throw new SparkError("DUPLICATED_CTE_NAMES", `WITH defines ${quoteName(repeated)} more than once.`);
  }
  const bound: BoundQuery[] = [];
  let inner = environment;
  for (const { name, query } of node.queries) {
    const binding = { query, environment: inner, used: false };
    bound.push(binding);
    inner = { ...inner, queries: inner.queries.set(keyOf(name, inner.settings), binding) };
  }
  const { plan, scope } = await resolvePlan(node.child, inner);
  // A query that nothing reads must still be valid. The last goes first, as checking it may check the others.
  for (const binding of bound.reverse()) if (!binding.used) await resolveBoundQuery(binding, environment);
  return { plan, scope: { columns: scope.columns, hidden: null } };
}

function resolveBoundQuery(binding: BoundQuery, { depth }: Environment): Promise<Relation> {
  binding.used = true;
  return resolvePlan(binding.query, { ...binding.environment, depth });
}

/** A view does not see the WITH queries around its use. */
function resolveView(view: View, environment: Environment): Promise<Relation> {
  const openViews = [...environment.openViews, view];
  if (environment.openViews.includes(view)) {
    const cycle = openViews.slice(openViews.indexOf(view)).map(({ name }) => quoteName(name));
    throw new SparkError("RECURSIVE_VIEW", `A view cannot read itself: ${cycle.join(" reads ")}.`);
  }
  const inside = { ...environment, openViews, queries: environment.queries.clear() };
  return inDialect(view.dialect, inside, (inner) => resolvePlan(view.plan, inner));
}

function resolveStoredTable(name: readonly string[], environment: Environment): Relation {
  const { context, views, queries } = environment;
  const ownName = name[name.length - 1];
  const table = context.findTable(name);
  if (!table) {
    const known = [...queries.keys(), ...views.valueSeq().map((view) => view.name), ...context.tableNames()];
    const message = `There is no table or view called ${quoteName(...name)}.${suggest(ownName, known)}`;
    throw new SparkError("TABLE_OR_VIEW_NOT_FOUND", message);
  }
  const scan = scanOf(table.fields, environment, (output) =>
    resolved({ kind: "memoryScan", label: table.name, load: table.load, output }),
  );
  return qualified(scan, ["spark_catalog", "default", ownName]);
}
