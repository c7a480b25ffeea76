import type { List } from "immutable";
import type { Expression, Literal } from "./expression.js";
import type { Plan } from "./plan.js";
import type { TreeNode } from "./tree.js";

type Node = TreeNode<"plan">;

interface Unary extends Node {
  readonly child: Plan;
}

interface Binary extends Node {
  readonly left: Plan;
  readonly right: Plan;
}

export type JoinType = "inner" | "cross" | "left" | "right" | "full" | "semi" | "anti";

export interface Join extends Binary {
  readonly kind: "join";
  readonly type: JoinType;
  readonly condition: Expression | null;
  /** The columns of USING, or "natural" for all that the sides share. */
  readonly using: List<string> | "natural" | null;
  /** Whether the right side sees the columns of the left. */
  readonly lateral: boolean;
}

export interface SetOperation extends Binary {
  readonly kind: "setOperation";
  readonly operator: "union" | "intersect" | "except";
  readonly all: boolean;
  readonly matching: "byPosition" | "byName" | "byNameAllowingMissing";
}

/** ROLLUP, CUBE or GROUPING SETS, as an item of GROUP BY. An element of several expressions is rolled up as one. */
export interface GroupingSets extends TreeNode<"clause"> {
  readonly kind: "groupingSets";
  readonly form: "rollup" | "cube" | "sets";
  readonly elements: List<List<Expression>>;
}

/**
 * GROUP BY with its select list. A `project` that calls an aggregate function aggregates too.
 * An INT literal as a key is a position in the list, and a lone column named `all` may mean GROUP BY ALL.
 */
export interface Aggregate extends Unary {
  readonly kind: "aggregate";
  readonly groupBy: List<Expression | GroupingSets>;
  readonly columns: List<Expression>;
  /** In `groupBy(...).agg(...)` and `|> AGGREGATE`, the keys come first by themselves, and are no aliases of `columns`. */
  readonly form: "select" | "pipe" | "dataFrame";
}

/** `groupBy(...).sum("a")` and its like. With no names it takes every numeric column. */
export interface NumericAggregate extends Unary {
  readonly kind: "numericAggregate";
  readonly groupBy: List<Expression | GroupingSets>;
  readonly pivot: PivotOn | null;
  readonly name: string;
  readonly columns: List<string>;
}

/** HAVING, right above its aggregate, or QUALIFY, above that. Both may call functions that a `filter` may not. */
export interface LateFilter extends Unary {
  readonly kind: "lateFilter";
  readonly clause: "having" | "qualify";
  readonly condition: Expression;
}

/** DISTINCT, or `dropDuplicates` by some of the columns. */
export interface Distinct extends Unary {
  readonly kind: "distinct";
  readonly columns: List<string> | null;
}

export interface PivotOn extends TreeNode<"clause"> {
  readonly kind: "pivotOn";
  /** Several columns are a `struct` call. */
  readonly column: Expression;
  /** Constants, perhaps with aliases. Null means the column's distinct values, which takes a query to find. */
  readonly values: List<Expression> | null;
}

export interface Pivot extends Unary {
  readonly kind: "pivot";
  /** Null in SQL, which groups by every column that is not otherwise used. */
  readonly groupBy: List<Expression> | null;
  readonly on: PivotOn;
  readonly aggregates: List<Expression>;
}

export interface UnpivotGroup extends TreeNode<"clause"> {
  readonly kind: "unpivotGroup";
  readonly columns: List<Expression>;
  readonly alias: string | null;
}

export interface Unpivot extends Unary {
  readonly kind: "unpivot";
  /** One of `ids` and `groups` may be null, for all the columns that the other does not name. */
  readonly ids: List<Expression> | null;
  readonly groups: List<UnpivotGroup> | null;
  readonly nameColumn: string;
  readonly valueColumns: List<string>;
  readonly includeNulls: boolean;
}

export interface LateralView extends Unary {
  readonly kind: "lateralView";
  readonly generator: Expression;
  readonly outer: boolean;
  readonly qualifier: string | null;
  readonly names: List<string>;
}

export interface Sample extends Unary {
  readonly kind: "sample";
  readonly fraction: number;
  readonly withReplacement: boolean;
  readonly seed: bigint;
}

/** `na.fill`: one value for the named columns (all, if null), or a value for each of them. */
export interface FillNulls extends Unary {
  readonly kind: "fillNulls";
  readonly columns: List<string> | null;
  readonly values: List<Literal>;
}

/** `na.drop`: keeps the rows with at least `least` values among the columns, or with all of them if that is null. */
export interface DropNulls extends Unary {
  readonly kind: "dropNulls";
  readonly columns: List<string> | null;
  readonly least: number | null;
}

/** `na.replace`. */
export interface ReplaceValues extends Unary {
  readonly kind: "replaceValues";
  readonly columns: List<string> | null;
  readonly from: List<Literal>;
  readonly to: List<Literal>;
}

/** `describe(...columns)` or `summary(...statistics)`. An empty list means the default. */
export interface Statistics extends Unary {
  readonly kind: "statistics";
  readonly form: "describe" | "summary";
  readonly names: List<string>;
}

export type RelationalPlan =
  | Join
  | SetOperation
  | Aggregate
  | NumericAggregate
  | LateFilter
  | Distinct
  | Pivot
  | Unpivot
  | LateralView
  | Sample
  | FillNulls
  | DropNulls
  | ReplaceValues
  | Statistics;

export type RelationalClause = GroupingSets | PivotOn | UnpivotGroup;
