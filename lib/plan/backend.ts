import type { PartitionBatch } from "../columnar/batch.js";
import type { RunOptions } from "../common/run-options.js";
import type { Field } from "../types/sql-type.js";
import type { ExplainMode } from "./command.js";
import type { Expression, UserFunction } from "./expression.js";
import type { Plan } from "./plan.js";

/** The values of a statement's `?` or `:name` markers. */
export type SqlParameters = readonly Expression[] | ReadonlyMap<string, Expression>;

export interface QueryResult {
  readonly fields: readonly Field[];
  /**
   * The rows, in partition order. Work starts when the first batch is asked for and stops when the loop is left.
   * No batch is empty, and each belongs to the caller alone.
   */
  readonly batches: AsyncIterable<PartitionBatch>;
  /** The most bytes that an action may gather of it. A server holds its results to a limit of its own. */
  readonly maxResultSize?: number;
  /** How many partitions there were, empty ones included. It is known once `batches` has ended. */
  partitionCount(): number;
}

/** Whatever runs plans for a session. It is all that the fluent API knows of an engine. */
export interface Backend {
  /** Runs a command at once, or checks a query. Either way the plan gives the statement's rows. */
  sql(text: string, parameters: SqlParameters, options: RunOptions): Promise<Plan>;
  /** The plan that reads a table or a view. */
  table(name: readonly string[]): Plan;
  schema(plan: Plan): Promise<readonly Field[]>;
  explain(plan: Plan, mode: ExplainMode): Promise<string>;
  /** Partitions cost a cluster extra work. Unless they are asked for, all rows may be reported as one partition. */
  execute(plan: Plan, options: RunOptions, wanted?: "rows" | "partitions"): Promise<QueryResult>;
  count(plan: Plan, options: RunOptions): Promise<number>;
  write(plan: Plan, request: WriteRequest, options: RunOptions): Promise<void>;
  createView(name: readonly string[], plan: Plan, replace: boolean): Promise<void>;
  /** Makes a function callable from SQL, under its name. */
  registerFunction(definition: UserFunction): void;
  cache(plan: Plan): void;
  uncache(plan: Plan): void;
  getConf(key: string): Promise<string | undefined>;
  setConf(key: string, value: string): Promise<void>;
  unsetConf(key: string): Promise<void>;
  stop(): Promise<void>;
}

/** What `df.write` asks for. */
export interface WriteRequest {
  /** Null for the session's default. */
  readonly format: string | null;
  readonly path: string;
  readonly mode: "errorIfExists" | "overwrite" | "append" | "ignore";
  /** Names are in lower case. */
  readonly options: ReadonlyMap<string, string>;
  readonly partitionBy: readonly string[];
  readonly buckets: {
    readonly count: number;
    readonly columns: readonly string[];
    readonly sortBy: readonly string[];
  } | null;
}
