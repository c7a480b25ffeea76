import type { Plan } from "../plan/plan.js";
import { rootEnvironment, type Environment } from "./environment.js";
import { analysisOf, type Relation } from "./relation.js";
import { resolvePlan } from "./resolve-plan.js";
import { fitToTable, withDefaultsAsNull, type InsertColumns, type InsertTarget } from "./rules/insert.js";
import type { Analysis, SessionState } from "./session-state.js";

/** Looks up every name in a plan and gives every expression a type. */
export function analyze(plan: Plan, session: SessionState): Promise<Analysis> {
  return analyzeThen(plan, session, (relation) => relation);
}

/** The query of an INSERT, fitted to the table's columns. */
export function analyzeInsert(
  query: Plan,
  table: InsertTarget,
  columns: InsertColumns,
  session: SessionState,
): Promise<Analysis> {
  return analyzeThen(withDefaultsAsNull(query), session, (relation, environment) =>
    fitToTable(relation, table, columns, environment),
  );
}

/** One pass is enough, unless it finds that a cache lacks a column which the query needs. */
async function analyzeThen(
  plan: Plan,
  session: SessionState,
  finish: (relation: Relation, environment: Environment) => Relation,
): Promise<Analysis> {
  const bypassedCaches = new Set<Plan>();
  for (;;) {
    const bypassedBefore = bypassedCaches.size;
    const environment = rootEnvironment(session, bypassedCaches);
    const relation = await resolvePlan(plan, environment);
    if (bypassedCaches.size === bypassedBefore) return analysisOf(finish(relation, environment));
  }
}
