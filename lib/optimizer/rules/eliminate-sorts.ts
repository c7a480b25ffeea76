import { is } from "immutable";
import type { Settings } from "../../common/settings.js";
import { hasRole } from "../../plan/operators.js";
import { resolvedPlan, type ResolvedPlan, type ResolvedSort } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { chainOf, stack, transformChain, transformWithMaxRows, type ChainOperator } from "../chain.js";
import { isDeterministicOperator, isRepartitioning } from "../properties.js";

/** What the steps above a sort need of it. */
type Need = "everything" | "tiesAndRanges" | "ties" | "ranges" | "nothing";

/**
 * Skips a sort whose order is lost: a SORT BY right below a shuffle, or any sort whose rows are repartitioned and
 * sorted again. This shows, as a shuffle keeps rows in the order that they arrive. A sort that is only sorted again
 * stays, since it settles the ties of the later, stable sort.
 */
export function eliminateSorts(plan: ResolvedPlan, settings: Settings): ResolvedPlan {
  const { source, operators } = chainOf(plan);
  const downwards: ChainOperator[] = [];
  let need: Need = "everything";
  for (let position = operators.length - 1; position >= 0; position--) {
    const operator = operators[position];
    if (operator.kind !== "sort") {
      downwards.push(operator);
      need = needBelow(operator, need);
      continue;
    }
    const above = operators.at(position + 1);
    if (need === "everything" && !operator.global && above && hasRole(above, "shuffle")) need = "ranges";
    downwards.push(...whatIsLeft(operator, need, settings));
    need = needBelowSort(operator, need);
  }
  return stack(source, downwards.reverse());
}

function needBelow(operator: ChainOperator, need: Need): Need {
  if (need === "everything" || hasRole(operator, "limit")) return "everything";
  if (!isDeterministicOperator(operator)) return "everything";
  return isRepartitioning(operator) ? "nothing" : need;
}

function needBelowSort({ global }: ResolvedSort, need: Need): Need {
  if (need === "everything" || need === "tiesAndRanges") return global ? "ties" : "tiesAndRanges";
  return need === "ranges" && global ? "nothing" : need;
}

/** The steps, top first, that stand in for a sort. A SORT BY exposes the ranges of an ORDER BY, so they are Spark's. */
function whatIsLeft(sort: ResolvedSort, need: Need, { shufflePartitions }: Settings): ChainOperator[] {
  const { orderings, global, child } = sort;
  const ranges = global ? [resolvedPlan({ kind: "rangeShuffle", orderings, count: shufflePartitions, child })] : [];
  switch (need) {
    case "everything":
    case "ties":
      return [sort];
    case "tiesAndRanges":
      return [withFields(sort, { global: false }), ...ranges];
    case "ranges":
      return ranges;
    case "nothing":
      return [];
  }
}

/** One row is always in order, so it stays in the partition where it is. */
export function removeOneRowSorts(plan: ResolvedPlan): ResolvedPlan {
  return transformWithMaxRows(plan, (operator, maxRows) =>
    operator.kind === "sort" && maxRows <= 1 ? operator.child : operator,
  );
}

/** A constant key orders nothing. A sort that has no other key goes, and so moves no rows. */
export function removeConstantOrderings(plan: ResolvedPlan): ResolvedPlan {
  return transformChain(plan, (operator) => {
    if (operator.kind !== "sort" || operator.orderings.every(({ key }) => key.kind !== "constant")) return operator;
    const orderings = operator.orderings.filter(({ key }) => key.kind !== "constant");
    return orderings.size === 0 ? operator.child : withFields(operator, { orderings });
  });
}

/** Skips a SORT BY whose input is already in its order. */
export function removeRepeatedSorts(plan: ResolvedPlan): ResolvedPlan {
  let latest: ResolvedSort | undefined;
  return transformChain(plan, (operator) => {
    if (hasRole(operator, "shuffle", "coalesce", "limit")) latest = undefined;
    if (operator.kind !== "sort") return operator;
    const { global, orderings } = operator;
    const inOrder = !global && latest && is(latest.orderings.take(orderings.size), orderings);
    if (inOrder && isDeterministicOperator(operator)) return operator.child;
    return (latest = operator);
  });
}
