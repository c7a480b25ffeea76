import type { PartitionedData } from "../columnar/local-data.js";
import type { Settings } from "../common/settings.js";
import type { FileTable } from "../io/file-table.js";
import type { Expression, UserFunction } from "../plan/expression.js";
import type { Plan, Read, Views } from "../plan/plan.js";
import type { ResolvedPlan } from "../plan/resolved-plan.js";
import type { Field, SqlType } from "../types/sql-type.js";
import type { Value } from "../types/value.js";
import type { Relation } from "./relation.js";

type Loader = () => Promise<PartitionedData>;

/** All that the analyzer knows of a session. */
export interface SessionState {
  readonly settings: Settings;
  readonly views: Views;
  /** A stored table; undefined if there is none. */
  findTable(name: readonly string[]): { name: string; fields: readonly Field[]; load: Loader } | undefined;
  /** Names of tables, for suggestions. */
  tableNames(): readonly string[];
  openFiles(read: Read): Promise<FileTable>;
  parseExpression(text: string): Expression;
  parseTypeOrSchema(text: string): SqlType;
  findUserFunction(name: string): UserFunction | undefined;
  /** Runs a plan now, and gives the values of its visible columns, row by row. */
  collect(relation: Relation): Promise<Value[][]>;
  /** A loader that runs a plan when it is first called, and gives those same rows ever after. */
  retain(plan: ResolvedPlan): Loader;
  /** Set when this very node is cached: given its analysis, returns the loader of a scan that stands in for it. */
  findCached(plan: Plan): ((analysis: Analysis) => Loader) | undefined;
}

export interface Analysis {
  /** Its root is a `select` of exactly the visible columns. */
  readonly plan: ResolvedPlan;
  readonly fields: readonly Field[];
}
