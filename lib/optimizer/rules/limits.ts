import { hasRole } from "../../plan/operators.js";
import type { ResolvedPlan, Slice } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { chainOf, emptyLike, stack, transformWithMaxRows, type ChainOperator } from "../chain.js";
import { isDeterministicOperator } from "../properties.js";

/**
 * Catalyst's EliminateLimits and EliminateOffsets: drops a slice that `maxRows` shows to keep every row, and empties
 * one that keeps none. This is observable, since a slice gathers its rows into one partition.
 *   Slice limit=9, offset=0       =>   RangeScan end=9, start=0
 *   +- RangeScan end=9, start=0
 */
export function eliminateSlices(plan: ResolvedPlan): ResolvedPlan {
  return transformWithMaxRows(plan, (operator, maxRows) => {
    if (operator.kind !== "slice") return operator;
    if (operator.offset === 0 && maxRows <= (operator.limit ?? Infinity)) return operator.child;
    return operator.limit === 0 || maxRows <= operator.offset ? emptyLike(operator) : operator;
  });
}

/**
 * Pushes slices below projections, so that one can meet a sort and become a top-k, and merges adjacent ones. Spark
 * merges in EliminateLimits, and plans TakeOrderedAndProjectExec for a limit over a projected sort.
 *   Slice limit=4, offset=2         =>   Compute [(id + 1) AS a]
 *   +- Compute [(id + 1) AS a]           +- Slice limit=3, offset=2
 *      +- Slice limit=5, offset=0
 */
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
