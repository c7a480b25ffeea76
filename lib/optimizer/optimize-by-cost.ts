import type { RunOptions } from "../common/run-options.js";
import type { ResolvedPlan } from "../plan/resolved-plan.js";
import { Estimator } from "./cost/estimate.js";
import { loadStatistics } from "./cost/statistics.js";
import { orderJoins } from "./rules/order-joins.js";

/** The optimizer's last stage, which goes by the sizes of the sources. `options` are as for `loadStatistics`. */
export async function optimizeByCost(plan: ResolvedPlan, options: RunOptions | null) {
  const estimator = new Estimator(await loadStatistics(plan, options));
  return { plan: orderJoins(plan, estimator), estimator };
}
