import { isSampling } from "./conditions.js";
import type { RangeScan, ResolvedPlan } from "./resolved-plan.js";
import { childrenOf } from "./tree.js";
import type { Attribute } from "./typed-expression.js";

/** What an operator does to rows. Optimizer rules and the planner go by this, and not by lists of kinds. */
type Role =
  /** Has no input. */
  | "scan"
  /** Changes only the columns. */
  | "projection"
  /** Keeps or drops each row by itself. */
  | "filter"
  /** Reorders rows. */
  | "sort"
  /** Moves rows to other partitions. */
  | "shuffle"
  /** Merges partitions, and moves no row. */
  | "coalesce"
  /** Keeps rows by their position, so it depends on the order and the number of its input's rows. */
  | "limit"
  /** Groups, combines or multiplies rows. */
  | "junction";

interface OperatorProperties<Node> {
  readonly role: Role;
  /** The columns that it creates. */
  defines?(node: Node): Iterable<Attribute>;
  /** The only columns of its input that it passes on. By default it passes on all. */
  keeps?(node: Node): Iterable<Attribute>;
  /** The ids of columns that it does not pass on. */
  drops?(node: Node): Iterable<number>;
  /** Catalyst's `maxRows`. By default that of its input, or unbounded for a scan or a junction. */
  maxRows?(node: Node, inputRows: number): number;
}

const ownOutput = { defines: ({ output }: { output: Iterable<Attribute> }) => output, keeps: () => [] };

const OPERATORS = {
  localScan: { role: "scan", ...ownOutput, maxRows: ({ data }) => data.rowCount },
  rangeScan: { role: "scan", ...ownOutput, maxRows: (range) => Number(rangeLength(range)) },
  // We know the size of a table, but Spark does not, and the bound decides how rows are partitioned.
  memoryScan: { role: "scan", ...ownOutput },
  fileScan: { role: "scan", ...ownOutput },
  compute: {
    role: "projection",
    defines: ({ definitions }) => definitions.toArray().map(({ attribute }) => attribute),
  },
  select: { role: "projection", keeps: ({ columns }) => columns },
  discard: { role: "projection", drops: ({ columns }) => columns.toArray().map(({ id }) => id) },
  filter: { role: "filter" },
  sort: { role: "sort" },
  hashShuffle: { role: "shuffle" },
  rangeShuffle: { role: "shuffle" },
  roundRobinShuffle: { role: "shuffle" },
  coalesce: { role: "coalesce" },
  slice: {
    role: "limit",
    maxRows: ({ offset, limit }, rows) => Math.min(limit ?? Infinity, Math.max(0, rows - offset)),
  },
  tail: { role: "limit", maxRows: ({ count }, rows) => Math.min(count, rows) },
  aggregate: {
    role: "junction",
    keeps: ({ keys }) => keys,
    defines: ({ aggregations }) => aggregations.toArray().map(({ attribute }) => attribute),
  },
  expand: { role: "junction", ...ownOutput },
  explode: { role: "junction", defines: ({ position, item }) => [position, item], drops: ({ unread }) => unread },
  join: { role: "junction", defines: ({ mark }) => (mark ? [mark] : []) },
  union: { role: "junction", ...ownOutput },
  window: {
    role: "junction",
    defines: ({ windowings }) => windowings.toArray().map(({ aggregation }) => aggregation.attribute),
  },
} satisfies { [Kind in ResolvedPlan["kind"]]: OperatorProperties<Extract<ResolvedPlan, { kind: Kind }>> };

type KindIn<R extends Role> = {
  [Kind in keyof typeof OPERATORS]: (typeof OPERATORS)[Kind]["role"] extends R ? Kind : never;
}[keyof typeof OPERATORS];

/** The operators that have one of these roles. */
export type WithRole<R extends Role> = Extract<ResolvedPlan, { kind: KindIn<R> }>;

const propertiesOf = (node: ResolvedPlan) => OPERATORS[node.kind] as OperatorProperties<ResolvedPlan>;

export function hasRole<R extends Role>(node: ResolvedPlan, ...roles: R[]): node is WithRole<R> {
  return roles.includes(propertiesOf(node).role as R);
}

/** The columns that a node adds to those of its inputs, or that it starts from. */
export function definedBy(node: ResolvedPlan): Attribute[] {
  return [...(propertiesOf(node).defines?.(node) ?? [])];
}

/** The most rows that a node can give, if its input gives no more than `inputRows`. */
export function maxRowsOf(node: ResolvedPlan, inputRows = Infinity): number {
  return propertiesOf(node).maxRows?.(node, inputRows) ?? (hasRole(node, "scan", "junction") ? Infinity : inputRows);
}

/** The columns that a plan produces, in order. An outer join may make them null, whatever they say here. */
export function outputOf(root: ResolvedPlan): Attribute[] {
  const groups: Attribute[][] = [];
  const dropped = new Set<number>();
  for (let node = root; ; node = "child" in node ? node.child : childrenOf<ResolvedPlan>(node)[0]) {
    const { keeps, drops } = propertiesOf(node);
    groups.push(definedBy(node));
    for (const id of drops?.(node) ?? []) dropped.add(id);
    if (node.kind === "join" && !["semi", "anti", "mark"].includes(node.type)) groups.push(outputOf(node.right));
    if (keeps) return [[...keeps(node)], ...groups.reverse()].flat().filter(({ id }) => !dropped.has(id));
  }
}

/** Whether local rows are still without partitions after this node, as they are in Catalyst's `LocalRelation`. */
export function keepsRowsLocal(node: ResolvedPlan): boolean {
  if (node.kind === "filter") return !isSampling(node.condition);
  return hasRole(node, "projection") || (node.kind === "slice" && node.offset === 0);
}

export function rangeLength({ start, end, step }: RangeScan): bigint {
  const length = (end - start + step - (step > 0n ? 1n : -1n)) / step;
  return length > 0n ? length : 0n;
}
