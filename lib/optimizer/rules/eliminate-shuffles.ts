import { is } from "immutable";
import { hasRole } from "../../plan/operators.js";
import type { HashShuffle, ResolvedPlan } from "../../plan/resolved-plan.js";
import { transformChain, withChild } from "../chain.js";
import { isDeterministicOperator, isRepartitioning, type Repartitioning } from "../properties.js";

/** Skips an arrangement of rows that the very next step replaces. */
export function collapseRepartitions(plan: ResolvedPlan): ResolvedPlan {
  return transformChain(plan, (operator) => (isRepartitioning(operator) ? collapse(operator) : operator));
}

function collapse(operator: Repartitioning): ResolvedPlan {
  const byKeys = operator.kind === "hashShuffle" || operator.kind === "rangeShuffle";
  let input = operator.child;
  while (isRepartitioning(input) || (byKeys && input.kind === "sort" && input.global)) {
    // Coalescing moves no rows, so it cannot stand in for a shuffle.
    if (operator.kind === "coalesce" && hasRole(input, "shuffle"))
      return operator.count >= input.count ? input : withChild(operator, input);
    input = input.child;
  }
  return withChild(operator, input);
}

/** Skips a shuffle by keys whose input is already partitioned that way. */
export function removeRepeatedShuffles(plan: ResolvedPlan): ResolvedPlan {
  let latest: HashShuffle | undefined;
  return transformChain(plan, (operator) => {
    if (operator.kind === "hashShuffle") {
      // Spark forgets the keys of a shuffle into one partition.
      const inPlace = operator.count > 1 && latest?.count === operator.count && is(latest.keys, operator.keys);
      return inPlace && isDeterministicOperator(operator) ? operator.child : (latest = operator);
    }
    const movesNoRows = hasRole(operator, "projection", "filter") || (operator.kind === "sort" && !operator.global);
    if (!movesNoRows) latest = undefined;
    return operator;
  });
}
