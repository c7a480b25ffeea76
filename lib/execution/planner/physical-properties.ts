import { isDeterministic } from "../../functions/evaluation/constant.js";
import { sameValue } from "../../functions/evaluation/same-value.js";
import { hasRole } from "../../plan/operators.js";
import type { Ordering, RangeScan, ResolvedPlan, ResolvedSort } from "../../plan/resolved-plan.js";
import { nestedIn } from "../../plan/tree.js";
import type { TypedExpression } from "../../plan/typed-expression.js";

/** What is known of where an operator's rows are, so that a shuffle or a sort that would change nothing is left out. */
export interface PhysicalProperties {
  /** Rows with equal `keys` share a partition. With `hashedInto`, it is the one that Spark's hash gives. */
  readonly partitioning: { readonly keys: readonly TypedExpression[]; readonly hashedInto: number | null } | null;
  /** The order within each partition. */
  readonly order: readonly Ordering[];
}

export const UNKNOWN_PROPERTIES: PhysicalProperties = { partitioning: null, order: [] };
/** All rows are in one partition, as if they had been partitioned by no keys. */
export const ONE_PARTITION: PhysicalProperties = { partitioning: { keys: [], hashedInto: null }, order: [] };

export function hashedBy(keys: readonly TypedExpression[], count: number): PhysicalProperties {
  return { partitioning: { keys, hashedInto: count }, order: [] };
}

/** Each number is in one partition, so grouping by it moves no row. An empty range has no partitions. */
export function propertiesOfRange({ start, end, step, partitionCount, output }: RangeScan): PhysicalProperties {
  if (step > 0n ? start >= end : start <= end) return UNKNOWN_PROPERTIES;
  if (partitionCount === 1) return ONE_PARTITION;
  return { partitioning: { keys: output.toArray(), hashedInto: null }, order: [] };
}

/** Whether rows that agree on these keys are sure to share a partition. */
export function isClusteredBy({ partitioning }: PhysicalProperties, keys: readonly TypedExpression[]): boolean {
  return partitioning?.keys.every((known) => keys.some((key) => sameValue(known, key))) ?? false;
}

export function isHashedBy(
  { partitioning }: PhysicalProperties,
  keys: readonly TypedExpression[],
  count: number,
): boolean {
  if (partitioning?.hashedInto !== count || partitioning.keys.length !== keys.length) return false;
  return keys.every((key, i) => sameValue(key, partitioning.keys[i]));
}

export function isSortedBy({ order }: PhysicalProperties, orderings: readonly Ordering[]): boolean {
  return orderings.every(({ key, ascending, nullsFirst }, i) => {
    return order[i]?.ascending === ascending && order[i].nullsFirst === nullsFirst && sameValue(order[i].key, key);
  });
}

/** What the nodes above a node leave it free to skip. It is noted on the way down a plan, and used on the way up. */
export class RequiredProperties {
  private readonly wantedRows = new Map<ResolvedPlan, number>();
  private readonly unplaced = new Set<ResolvedPlan>();

  readonly note = (node: ResolvedPlan): ResolvedPlan => {
    if (node.kind === "slice") this.wantedRows.set(node.child, node.offset + (node.limit ?? Infinity));
    if (node.kind === "select" || node.kind === "discard") this.wantedRows.set(node.child, this.rowsWantedOf(node));
    if (node.kind === "sort" && node.global) this.noteSortedGroups(node);
    return node;
  };

  /** No more than this many of the node's first rows are read. */
  rowsWantedOf(node: ResolvedPlan): number {
    return this.wantedRows.get(node) ?? Infinity;
  }

  /** False for groups that are sorted by all their keys next, which leaves no trace of the partitions they were in. */
  needsPlacement(node: ResolvedPlan): boolean {
    return !this.unplaced.has(node);
  }

  private noteSortedGroups({ child, orderings }: ResolvedSort): void {
    let node = child;
    while (hasRole(node, "projection", "filter")) {
      if (!nestedIn<TypedExpression>(node, "typedExpression").every(isDeterministic)) return;
      node = node.child;
    }
    const isSortKey = ({ id }: { id: number }) =>
      orderings.some(({ key }) => key.kind === "attribute" && key.id === id);
    if (node.kind === "aggregate" && node.keys.every(isSortKey)) this.unplaced.add(node);
  }
}
