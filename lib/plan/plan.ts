import type { List } from "immutable";
import type { LocalData } from "../columnar/local-data.js";
import type { Field } from "../types/sql-type.js";
import type { Alias, Expression, SortOrder } from "./expression.js";
import type { ExpressionClause } from "./relational-expression.js";
import type { RelationalClause, RelationalPlan } from "./relational-plan.js";
import { nodeMaker, type TreeNode } from "./tree.js";
import type { Views } from "./view.js";

type Node = TreeNode<"plan">;

interface Unary extends Node {
  readonly child: Plan;
}

/** A table, a view or a WITH query, by name. */
export interface Table extends Node {
  readonly kind: "table";
  readonly name: List<string>;
}

/** A function in FROM, such as `range(0, 10)`. `spark.range` builds it too. */
export interface TableFunction extends Node {
  readonly kind: "tableFunction";
  readonly name: string;
  readonly args: List<Expression>;
}

export interface InlineTable extends Node {
  readonly kind: "inlineTable";
  readonly rows: List<List<Expression>>;
}

/** What a SELECT without FROM reads: one row of no columns. */
export interface OneRow extends Node {
  readonly kind: "oneRow";
}

/** The rows given to `createDataFrame`, or those that a command answers with. */
export interface Local extends Node {
  readonly kind: "local";
  readonly data: LocalData;
}

/** What a remote `sql()` gives: the server's own description of the statement's rows. */
export interface ServerRelation extends Node {
  readonly kind: "serverRelation";
  /** A Spark Connect relation, which only lib/connect reads. */
  readonly encoded: Uint8Array;
}

export interface Read extends Node {
  readonly kind: "read";
  /** Null for the session's default. */
  readonly format: string | null;
  readonly paths: List<string | Blob>;
  /** Names are in lower case. */
  readonly options: List<readonly [name: string, value: string]>;
  readonly schema: readonly Field[] | null;
}

export interface Project extends Unary {
  readonly kind: "project";
  readonly columns: List<Expression>;
}

/** Replaces the columns of these names, and appends the rest. */
export interface WithColumns extends Unary {
  readonly kind: "withColumns";
  readonly columns: List<Alias>;
}

export interface Rename extends Unary {
  readonly kind: "rename";
  readonly renames: List<readonly [from: string, to: string]>;
}

/** Names every column by position: `toDF`, or `AS t(x, y)`. */
export interface NameColumns extends Unary {
  readonly kind: "nameColumns";
  readonly names: List<string>;
}

/** A string drops every column of exactly that name; an expression is resolved like any other. */
export interface Drop extends Unary {
  readonly kind: "drop";
  readonly columns: List<string | Expression>;
}

/** `AS name` after a table or a subquery, or `df.as(name)`. */
export interface Qualify extends Unary {
  readonly kind: "qualify";
  readonly name: string;
}

export interface Filter extends Unary {
  readonly kind: "filter";
  readonly condition: Expression;
}

/** ORDER BY when `global`, otherwise SORT BY. An INT literal as a key is the position of a column. */
export interface Sort extends Unary {
  readonly kind: "sort";
  readonly orders: List<SortOrder>;
  readonly global: boolean;
}

/**
 * A shuffle: by the hash of `keys`, by ranges if they are sort orders, or round robin if there are none.
 * A null count means `spark.sql.shuffle.partitions`. CLUSTER BY is a local `sort` above this.
 */
export interface Repartition extends Unary {
  readonly kind: "repartition";
  readonly keys: List<Expression>;
  readonly count: number | null;
}

export interface Coalesce extends Unary {
  readonly kind: "coalesce";
  readonly count: number;
}

export interface Hint extends Unary {
  readonly kind: "hint";
  readonly name: string;
  readonly args: List<Expression>;
}

export interface Limit extends Unary {
  readonly kind: "limit";
  readonly count: Expression;
}

export interface Offset extends Unary {
  readonly kind: "offset";
  readonly count: Expression;
}

/** The last rows. Only the `tail` action builds it. */
export interface Tail extends Unary {
  readonly kind: "tail";
  readonly count: number;
}

export interface NamedQuery extends TreeNode<"clause"> {
  readonly kind: "namedQuery";
  readonly name: string;
  readonly query: Plan;
}

/** WITH. Each query sees those before it, and `child` sees them all. */
export interface With extends Unary {
  readonly kind: "with";
  readonly queries: List<NamedQuery>;
}

/** Reads `child` with the views of an earlier moment, so that replacing a view changes no existing DataFrame. */
export interface PinViews extends Unary {
  readonly kind: "pinViews";
  readonly views: Views;
}

/** A logical plan as written. The fluent API and the SQL frontend both build these, and nothing else. */
export type Plan =
  | Table
  | TableFunction
  | InlineTable
  | OneRow
  | Local
  | ServerRelation
  | Read
  | Project
  | WithColumns
  | Rename
  | NameColumns
  | Drop
  | Qualify
  | Filter
  | Sort
  | Repartition
  | Coalesce
  | Hint
  | Limit
  | Offset
  | Tail
  | With
  | PinViews
  | RelationalPlan;

export const plan = nodeMaker<Plan>("plan");
export const clause = nodeMaker<NamedQuery | RelationalClause | ExpressionClause>("clause");
