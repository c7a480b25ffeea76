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
