import { hasRole } from "../../plan/operators.js";
import type { ResolvedPlan, Slice } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { chainOf, emptyLike, stack, transformWithMaxRows, type ChainOperator } from "../chain.js";
import { isDeterministicOperator } from "../properties.js";

/**
 * Removes a LIMIT or an OFFSET that is known to keep every row, or none. This shows: a slice gathers its rows into
 * one partition, and without it they stay where they were.
 */
export function eliminateSlices(plan: ResolvedPlan): ResolvedPlan {
  return transformWithMaxRows(plan, (operator, maxRows) => {
    if (operator.kind !== "slice") return operator;
    if (operator.offset === 0 && maxRows <= (operator.limit ?? Infinity)) return operator.child;
    return operator.limit === 0 || maxRows <= operator.offset ? emptyLike(operator) : operator;
  });
}

/** Slices before computing, and merges slices that meet. One that lands on a sort lets it find just the first rows. */
export function pushSlices(plan: ResolvedPlan): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  const downwards: ChainOperator[] = [];
  let pushing: Slice | undefined;
  for (const operator of operators.toReversed()) {
    if (operator.kind === "slice") {
      pushing = pushing ? merge(operator, pushing) : operator;
      continue;
    }
    if (pushing && !(hasRole(operator, "projection") && isDeterministicOperator(operator))) {
      downwards.push(pushing);
      pushing = undefined;
    }
    downwards.push(operator);
  }
  if (pushing) downwards.push(pushing);
  return stack(source, downwards.reverse());
}

function merge(first: Slice, second: Slice): Slice {
  const left = Math.max(0, (first.limit ?? Infinity) - second.offset);
  const limit = Math.min(left, second.limit ?? Infinity);
  return withFields(first, { offset: first.offset + second.offset, limit: limit === Infinity ? null : limit });
}
