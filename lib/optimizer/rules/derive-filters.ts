import { conjunctsOf, termsOf } from "../../plan/conditions.js";
import { dropsUnmatched } from "../../plan/operators.js";
import type { ResolvedPlan } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { chainOf, stack } from "../chain.js";
import { filterBy, idsOf, impliedOn } from "../conditions.js";

/**
 * Catalyst's PushExtraPredicateThroughJoin: filters each side by what an OR over both implies for it. The condition stays.
 *   Join (((x = 1) AND (y = 2)) OR ((x = 3) AND (y = 4)))   =>   Join (((x = 1) AND (y = 2)) OR ((x = 3) AND (y = 4)))
 *   :- LocalScan [x]                                             :- Filter ((x = 1) OR (x = 3))
 *   +- LocalScan [y]                                             +- Filter ((y = 2) OR (y = 4))
 */
export function deriveFilters(plan: ResolvedPlan): ResolvedPlan {
  const { source: join, operators } = chainOf(plan);
  if (join.kind !== "join") return plan;
  const disjunctions = conjunctsOf(join.condition).filter((conjunct) => termsOf("or", conjunct).length > 1);
  if (disjunctions.length === 0) return plan;
  const filtered = (side: "left" | "right") => {
    if (!dropsUnmatched(join, side)) return join[side];
    const ids = idsOf(join[side]);
    return filterBy(
      disjunctions.flatMap((conjunct) => impliedOn(conjunct, ids) ?? []),
      join[side],
    );
  };
  return stack(withFields(join, { left: filtered("left"), right: filtered("right") }), operators);
}
