import { hasRole } from "../../plan/operators.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { chainOf, emptyLike, stack } from "../chain.js";
import { isRepartitioning } from "../properties.js";

/**
 * No step makes rows out of none, so a plan over no local rows is itself empty, and has no partitions. The exception
 * is a plan that ends by asking for a number of partitions: it gets them.
 */
export function propagateEmpty(plan: ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  if (source.kind !== "localScan" || source.data.rowCount > 0 || operators.length === 0) return plan;
  const last = operators.findLastIndex((operator) => !hasRole(operator, "projection", "filter"));
  if (last < 0 || !isRepartitioning(operators[last])) return emptyLike(plan);
  return stack(emptyLike(operators[last].child), operators.slice(last));
}
