import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { chainOf, stack } from "../chain.js";
import { isSortOrRepartition } from "../properties.js";

/**
 * Drops the sorts and repartitionings above the last filter of a plan that is only counted. Catalyst has no such rule:
 * EliminateSorts drops sorts below the count's aggregate, but the shuffles run.
 *   Sort [id], global=true         =>   Filter (id > 1)
 *   +- RoundRobinShuffle count=2
 *      +- Filter (id > 1)
 */
export function ignoreSortsAndShuffles(plan: ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  const lastFilter = operators.findLastIndex(({ kind }) => kind === "filter");
  return stack(
    source,
    operators.filter((operator, position) => position < lastFilter || !isSortOrRepartition(operator)),
  );
}
