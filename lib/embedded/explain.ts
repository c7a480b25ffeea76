import { explainPhysical } from "../execution/execute-plan.js";
import { optimize } from "../optimizer/optimize.js";
import type { ExplainMode } from "../plan/command.js";
import type { Plan } from "../plan/plan.js";
import { printPlan } from "../plan/print.js";
import { typeName } from "../types/sql-type.js";
import type { Session } from "./session.js";

/** The physical plan and, if `extended`, the logical plans before it, under Spark's headings. */
export async function explain(query: Plan, mode: ExplainMode, session: Session): Promise<string> {
  const { plan, fields, settings } = await session.analyze(query);
  const optimized = optimize(plan, settings);
  const physical = section("Physical Plan", explainPhysical(optimized, settings));
  if (mode === "simple") return physical;
  const schema = fields.map(({ name, type }) => `${name}: ${typeName(type)}`).join(", ");
  return [
    section("Parsed Logical Plan", printPlan(query)),
    section("Analyzed Logical Plan", `${schema}\n${printPlan(plan)}`),
    section("Optimized Logical Plan", printPlan(optimized)),
    physical,
  ].join("\n");
}

function section(heading: string, text: string): string {
  return `== ${heading} ==\n${text}\n`;
}
