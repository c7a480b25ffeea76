import type { RunOptions } from "../common/run-options.js";
import { measurePlan } from "../execution/execute-plan.js";
import type { Operator } from "../execution/operators/operator.js";
import { planPhysical } from "../execution/planner/plan-physical.js";
import type { Metrics } from "../execution/runtime/metrics.js";
import { optimizeFully } from "../optimizer/optimize.js";
import type { ExplainMode } from "../plan/command.js";
import type { Plan } from "../plan/plan.js";
import { printPlan, printTree } from "../plan/print.js";
import { typeName } from "../types/sql-type.js";
import type { Session } from "./session.js";

/** The physical plan and what else the mode asks for, under Spark's headings. Only `analyze` runs the query. */
export async function explain(
  query: Plan,
  mode: ExplainMode,
  session: Session,
  options: RunOptions = {},
): Promise<string> {
  const { plan, fields, settings } = await session.analyze(query);
  const optimized = await optimizeFully(plan, settings, mode === "analyze" ? options : null);
  const root = await planPhysical(optimized, settings);
  const physical = (label = labelOf) =>
    section(
      "Physical Plan",
      printTree(root, ({ children }) => children, label),
    );
  switch (mode) {
    case "simple":
      return physical();
    case "extended": {
      const schema = fields.map(({ name, type }) => `${name}: ${typeName(type)}`).join(", ");
      return [
        section("Parsed Logical Plan", printPlan(query)),
        section("Analyzed Logical Plan", `${schema}\n${printPlan(plan)}`),
        section("Optimized Logical Plan", printPlan(optimized.plan)),
        physical(),
      ].join("\n");
    }
    case "cost": {
      const { optimizeByCost } = await import("../optimizer/optimize-by-cost.js");
      const estimator = optimized.estimator ?? (await optimizeByCost(optimized.plan, null)).estimator;
      const logical = printPlan(
        optimized.plan,
        (node) => `, Statistics(rowCount=${Math.round(estimator.of(node).rows)})`,
      );
      return [section("Optimized Logical Plan", logical), physical()].join("\n");
    }
    case "formatted": {
      const numbers = new Map(inputsFirst(root).map((operator, i) => [operator, i + 1]));
      const entries = Array.from(
        numbers,
        ([{ name, details }, number]) => `(${number}) ${name}\n${details() && `Arguments: ${details()}\n`}`,
      );
      return [physical((operator) => `${operator.name} (${numbers.get(operator)})`), ...entries].join("\n");
    }
    case "analyze": {
      const start = performance.now();
      const metrics = await measurePlan(root, settings, options);
      const total = `Total: ${(performance.now() - start).toFixed(1)} ms\n`;
      return physical((operator) => `${labelOf(operator)} (${printMetrics(metrics.get(operator))})`) + total;
    }
  }
}

function section(heading: string, text: string): string {
  return `== ${heading} ==\n${text}\n`;
}

function labelOf({ name, details }: Operator): string {
  return `${name} ${details()}`.trimEnd();
}

function inputsFirst(root: Operator): Operator[] {
  const order: Operator[] = [];
  for (const pending = [root]; pending.length > 0;) pending.push(...order[order.push(pending.pop()!) - 1].children);
  return order.reverse();
}

function printMetrics(metrics: Metrics | undefined): string {
  if (!metrics) return "not run";
  return `rows=${metrics.rows}, time=${metrics.milliseconds.toFixed(1)} ms, spilled=${metrics.spilledBytes} B`;
}
