import type { List } from "immutable";
import type { Loader, LocalData } from "../columnar/local-data.js";
import type { EvaluationMode } from "../common/settings.js";
import type { FileTable } from "../io/file-table.js";
import type { Predicate } from "../io/predicate.js";
import { nodeMaker, type TreeNode } from "./tree.js";
import type { Attribute, TypedExpression } from "./typed-expression.js";

type Node = TreeNode<"resolvedPlan">;

interface Unary extends Node {
  readonly child: ResolvedPlan;
}

interface Scan extends Node {
  readonly output: List<Attribute>;
}

/** Rows that have no partitions yet. As in Spark, they are sliced after the filters and limits right above them. */
export interface LocalScan extends Scan {
  readonly kind: "localScan";
  readonly data: LocalData;
}

/** Rows held in memory in partitions: a table's, a cached DataFrame's, or the one row under a bare SELECT. */
interface MemoryScan extends Scan {
  readonly kind: "memoryScan";
  readonly label: string;
  readonly load: Loader;
}

export interface RangeScan extends Scan {
  readonly kind: "rangeScan";
  readonly start: bigint;
  readonly end: bigint;
  readonly step: bigint;
  readonly partitionCount: number;
}

export interface FileScan extends Scan {
  readonly kind: "fileScan";
  readonly table: FileTable;
  /** For each attribute of the output, its position among the table's columns. */
  readonly positions: List<number>;
  /** The positions of the files that may hold rows which the query wants. */
  readonly keptFiles: readonly number[];
  /** Rows that fail it may be left out. */
  readonly predicate: Predicate | null;
}

export interface Definition extends TreeNode<"clause"> {
  readonly kind: "definition";
  readonly attribute: Attribute;
  readonly value: TypedExpression;
}

/**
 * Appends columns; each may use those before it. A select list only ever adds columns and the optimizer removes
 * those that nothing reads. So a sort can use a column that was not selected, and a long chain of `withColumn` calls
 * does not list every column at every step.
 */
export interface Compute extends Unary {
  readonly kind: "compute";
  readonly definitions: List<Definition>;
}

/** Keeps just these columns, in this order. One may be listed twice. */
export interface Select extends Unary {
  readonly kind: "select";
  readonly columns: List<Attribute>;
}

/** Keeps all but these columns. */
export interface Discard extends Unary {
  readonly kind: "discard";
  readonly columns: List<Attribute>;
}

export interface ResolvedFilter extends Unary {
  readonly kind: "filter";
  readonly condition: TypedExpression;
}

export interface Ordering extends TreeNode<"clause"> {
  readonly kind: "ordering";
  readonly key: TypedExpression;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

export interface ResolvedSort extends Unary {
  readonly kind: "sort";
  readonly orderings: List<Ordering>;
  readonly global: boolean;
}

interface Shuffle extends Unary {
  readonly count: number;
}

export interface HashShuffle extends Shuffle {
  readonly kind: "hashShuffle";
  readonly keys: List<TypedExpression>;
}

interface RangeShuffle extends Shuffle {
  readonly kind: "rangeShuffle";
  readonly orderings: List<Ordering>;
}

interface RoundRobinShuffle extends Shuffle {
  readonly kind: "roundRobinShuffle";
}

interface ResolvedCoalesce extends Unary {
  readonly kind: "coalesce";
  readonly count: number;
}

/** LIMIT and OFFSET: skips `offset` rows in partition order, then keeps `limit` rows, or all of them if it is null. */
export interface Slice extends Unary {
  readonly kind: "slice";
  readonly offset: number;
  readonly limit: number | null;
}

export interface ResolvedTail extends Unary {
  readonly kind: "tail";
  readonly count: number;
}

type Clause = TreeNode<"clause">;

/** The column that an aggregate or a window function gives. IGNORE NULLS is among the arguments. */
export interface Aggregation extends Clause {
  readonly kind: "aggregation";
  readonly attribute: Attribute;
  readonly name: string;
  /** They are evaluated for every row, so the analyzer guards those that the filter must keep from failing. */
  readonly args: List<TypedExpression>;
  readonly distinct: boolean;
  readonly filter: TypedExpression | null;
  /** WITHIN GROUP. */
  readonly orderings: List<Ordering>;
  readonly evaluationMode: EvaluationMode | null;
}

/** Gives the keys, then the aggregations: a row for each group, or exactly one row if there are no keys. */
export interface ResolvedAggregate extends Unary {
  readonly kind: "aggregate";
  readonly keys: List<Attribute>;
  readonly aggregations: List<Aggregation>;
}

/** Gives each row once for each projection, in any order. Grouping sets are an aggregate above this. */
export interface Expand extends Unary {
  readonly kind: "expand";
  readonly output: List<Attribute>;
  readonly projections: List<List<TypedExpression>>;
}

/**
 * Gives the left side's columns, then the right side's. A semi or an anti join gives only the left's, and a mark join
 * adds to those `mark`: whether any row matched.
 */
export interface ResolvedJoin extends Node {
  readonly kind: "join";
  readonly left: ResolvedPlan;
  readonly right: ResolvedPlan;
  readonly type: "inner" | "left" | "right" | "full" | "semi" | "anti" | "mark";
  readonly condition: TypedExpression | null;
  readonly mark: Attribute | null;
  /** Set when it stands for a subquery in an expression, so the left side's partitions and order must survive. */
  readonly keepsLeft: boolean;
}

/** UNION ALL: the partitions of one input after another. Each input is a `select` of the output's types. */
export interface Union extends Node {
  readonly kind: "union";
  readonly inputs: List<ResolvedPlan>;
  readonly output: List<Attribute>;
}

/** A window function over a frame. */
export interface Windowing extends Clause {
  readonly kind: "windowing";
  readonly aggregation: Aggregation;
  readonly unit: "rows" | "range";
  /**
   * The first and last row of the frame, counted from the current row (ROWS) or from its peers (RANGE, only 0), and
   * infinite if unbounded. For RANGE, an expression gives the value of the sort key that the frame reaches.
   */
  readonly start: number | TypedExpression;
  readonly end: number | TypedExpression;
}

/** Appends the columns of window functions that share their partitioning and their order. */
export interface ResolvedWindow extends Unary {
  readonly kind: "window";
  readonly partitionBy: List<TypedExpression>;
  readonly orderings: List<Ordering>;
  readonly windowings: List<Windowing>;
}

/**
 * Repeats each row for each item of an array or a map, and appends the item's position and the item. Every generator
 * comes down to this. If `outer`, a row without items stays, with nulls.
 */
export interface Explode extends Unary {
  readonly kind: "explode";
  readonly collection: TypedExpression;
  readonly position: Attribute;
  readonly item: Attribute;
  readonly outer: boolean;
  /** The ids of columns that only `collection` reads. Repeating an array for each of its items would take quadratic time. */
  readonly unread: List<number>;
}

/** A logical plan after analysis: every name is an attribute and every expression has a type. */
export type ResolvedPlan =
  | LocalScan
  | MemoryScan
  | RangeScan
  | FileScan
  | Compute
  | Select
  | Discard
  | ResolvedFilter
  | ResolvedSort
  | HashShuffle
  | RangeShuffle
  | RoundRobinShuffle
  | ResolvedCoalesce
  | Slice
  | ResolvedTail
  | ResolvedAggregate
  | Expand
  | ResolvedJoin
  | Union
  | ResolvedWindow
  | Explode;

export const resolvedPlan = nodeMaker<ResolvedPlan>("resolvedPlan");
export const resolvedClause = nodeMaker<Definition | Ordering | Aggregation | Windowing>("clause");
