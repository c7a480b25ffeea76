import { hasRole } from "../../plan/operators.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { chainOf, emptyLike, stack } from "../chain.js";
import { isRepartitioning } from "../properties.js";

/**
 * Catalyst's PropagateEmptyRelation: a chain over an empty local relation is empty, and has no partitions. A final
 * repartitioning is kept, so that the result has the number of partitions asked for.
 *   Sort [id], global=false   =>   LocalScan 0 rows
 *   +- LocalScan 0 rows
 */
export function propagateEmpty(plan: ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  if (source.kind !== "localScan" || source.data.rowCount > 0 || operators.length === 0) return plan;
  const last = operators.findLastIndex((operator) => !hasRole(operator, "projection", "filter"));
  if (last < 0 || !isRepartitioning(operators[last])) return emptyLike(plan);
  return stack(emptyLike(operators[last].child), operators.slice(last));
}
