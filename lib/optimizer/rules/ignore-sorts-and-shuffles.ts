import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { chainOf, stack } from "../chain.js";
import { isSortOrRepartition } from "../properties.js";

/** For a plan whose rows are only counted: after the last filter, neither their order nor their partitions matter. */
export function ignoreSortsAndShuffles(plan: ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  const lastFilter = operators.findLastIndex(({ kind }) => kind === "filter");
  return stack(
    source,
    operators.filter((operator, position) => position < lastFilter || !isSortOrRepartition(operator)),
  );
}
