import type { Plan } from "../plan/plan.js";
import { rootEnvironment, type Environment } from "./environment.js";
import { analysisOf, type Relation } from "./relation.js";
import { resolvePlan } from "./resolve-plan.js";
import { fitToTable, withDefaultsAsNull, type InsertColumns, type InsertTarget } from "./rules/insert.js";
import type { Analysis, SessionState } from "./session-state.js";

export function analyze(plan: Plan, session: SessionState): Promise<Analysis> {
  return analyzeThen(plan, session, (relation) => relation);
}

/** Analyzes the query of an INSERT, and converts its output to the table's columns. */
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

/** Analysis is one pass, repeated only if the query needs a column that a cached plan does not hold. */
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
