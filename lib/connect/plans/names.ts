import type { Plan } from "../../plan/plan.js";

/** A multipart identifier. Each part is quoted, so it may contain dots or be a keyword. */
export function identifier(parts: Iterable<string>): string {
  return Array.from(parts, (part) => `\`${part.replaceAll("`", "``")}\``).join(".");
}

const planIds = new WeakMap<Plan, bigint>();
let lastPlanId = 0n;

export function newPlanId(): bigint {
  return ++lastPlanId;
}

/** The `plan_id` that `df.col` and subqueries refer to. It is stable, so the server can cache the analyzed plan. */
export function planIdOf(plan: Plan): bigint {
  const id = planIds.get(plan) ?? newPlanId();
  planIds.set(plan, id);
  return id;
}
