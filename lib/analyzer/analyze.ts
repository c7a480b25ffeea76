import { findFunction, isLibraryLoaded, withLibrary } from "../functions/registry.js";
import type { Plan } from "../plan/plan.js";
import type { ResolvedPlan } from "../plan/resolved-plan.js";
import { descendants } from "../plan/traverse.js";
import { nestedIn } from "../plan/tree.js";
import type { TypedExpression } from "../plan/typed-expression.js";
import { rootEnvironment, type Environment } from "./environment.js";
import { analysisOf, type Relation } from "./relation.js";
import { resolvePlan } from "./resolve-plan.js";
import { fitToTable, withDefaultsAsNull, type InsertColumns, type InsertTarget } from "./rules/insert.js";
import type { Analysis, SessionState } from "./session-state.js";

export function analyze(plan: Plan, session: SessionState): Promise<Analysis> {
  return withLibrary(() => analyzeThen(plan, session, (relation) => relation));
}

/** Analyzes the query of an INSERT, and converts its output to the table's columns. */
export function analyzeInsert(
  query: Plan,
  table: InsertTarget,
  columns: InsertColumns,
  session: SessionState,
): Promise<Analysis> {
  return withLibrary(() =>
    analyzeThen(withDefaultsAsNull(query), session, (relation, environment) =>
      fitToTable(relation, table, columns, environment),
    ),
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
    if (bypassedCaches.size !== bypassedBefore) continue;
    const analysis = analysisOf(finish(relation, environment));
    if (!isLibraryLoaded()) lookUpCalls(analysis.plan);
    return analysis;
  }
}

/** Some rules build a call without the registry. Looking it up here loads it before the optimizer meets it. */
function lookUpCalls(plan: ResolvedPlan): void {
  for (const node of descendants(plan)) {
    if (node.kind === "aggregate") node.aggregations.forEach(({ name }) => void findFunction("aggregate", name));
    for (const expression of nestedIn<TypedExpression>(node, "typedExpression"))
      for (const part of descendants(expression)) if (part.kind === "apply") findFunction("scalar", part.name);
  }
}
