import { List } from "immutable";
import type { Loader } from "../../columnar/local-data.js";
import { unsupported } from "../../common/errors.js";
import { nameKey } from "../../common/names.js";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import { outputOf } from "../../plan/operators.js";
import type { Plan, Table } from "../../plan/plan.js";
import { resolvedPlan, type ResolvedPlan } from "../../plan/resolved-plan.js";
import { descendants, someNode } from "../../plan/traverse.js";
import type { Attribute } from "../../plan/typed-expression.js";
import type { CteBinding, Environment } from "../environment.js";
import { distinctColumns, selectOf } from "../joins/builders.js";
import type { Relation } from "../relation.js";
import { resolveTable } from "../rules/tables.js";
import { readsOuterQuery } from "./checks.js";
import { partsOf } from "./prepare.js";
import { expressionsIn } from "./rewrite.js";

const loaders = new WeakMap<CteBinding, Loader>();

/** A CTE is inlined at each use, unless it is nondeterministic and used twice: then it is materialized once. */
export async function resolveTableOnce(node: Table, environment: Environment): Promise<Relation> {
  const relation = await resolveTable(node, environment);
  const key = nameKey(node.name.last(""), environment.settings);
  const binding = node.name.size === 1 ? environment.queries.get(key) : undefined;
  if (!binding || isRepeatable(relation.plan) || countUses(key, binding.environment.withClause!, environment) < 2)
    return relation;
  const columns = distinctColumns(relation.scope.columns.map(({ attribute }) => attribute));
  const load = loaders.get(binding) ?? retain(relation.plan, columns, binding.environment);
  loaders.set(binding, load);
  return { ...relation, plan: scanOfShared(load, columns) };
}

/** Materializes a nondeterministic plan, so that all its copies return the same rows. */
export function repeatable(plan: ResolvedPlan, environment: Environment): ResolvedPlan {
  if (isRepeatable(plan)) return plan;
  const columns = distinctColumns(outputOf(plan));
  return scanOfShared(retain(plan, columns, environment), columns);
}

export function isRepeatable(plan: ResolvedPlan): boolean {
  return !someNode(plan, (node) => !expressionsIn(node).every(isDeterministic));
}

function retain(plan: ResolvedPlan, columns: readonly Attribute[], environment: Environment): Loader {
  if (readsOuterQuery(plan, environment)) throw unsupported("reading a correlated, nondeterministic query twice");
  return environment.session.retain(selectOf(plan, columns));
}

function scanOfShared(load: Loader, columns: readonly Attribute[]): ResolvedPlan {
  return resolvedPlan({ kind: "memoryScan", label: "shared rows", load, output: List(columns) });
}

function countUses(key: string, root: Plan, environment: Environment): number {
  let uses = 0;
  for (const node of descendants(root)) {
    if (node.kind === "table" && nameKey(node.name.last(""), environment.settings) === key) uses++;
    for (const { query } of partsOf(node, environment).subqueries) uses += countUses(key, query, environment);
  }
  return uses;
}
