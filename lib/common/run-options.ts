/** One step of a running query, such as a sort. */
export interface StageProgress {
  readonly name: string;
  /** The rows that it has taken in so far. A sort that needs several passes counts a row in each. */
  readonly rows: number;
  /** How much of its work, as far as that is known yet, it has done: from 0 to 1. */
  readonly fraction: number;
}

/** What a query has read of files so far, and what its filters let it skip. */
export interface ScanProgress {
  readonly files: number;
  /** Files in partition folders that a filter rules out. They are never opened, so their row groups are not counted. */
  readonly skippedFiles: number;
  readonly rowGroups: number;
  /** Row groups of Parquet files whose statistics show that no row passes a filter. */
  readonly skippedRowGroups: number;
}

/** How far a query has come. */
export interface Progress {
  /** The stages that have started, in that order. The one named `Result` gives the rows. */
  readonly stages: readonly StageProgress[];
  /** How much has been written to disk for want of memory. */
  readonly spilledBytes: number;
  readonly scanned: ScanProgress;
  /** True in the last report, which comes however the query ends. */
  readonly done: boolean;
}

/**
 * What any action takes as its last argument.
 * @example
 * ```ts
 * await people.orderBy("age").collect({ signal: AbortSignal.timeout(5000), onProgress: console.log });
 * ```
 */
export interface RunOptions {
  /** Stops the query, which then fails with `OPERATION_CANCELED`. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second while the query runs, and once at its end. If it throws, the query fails. */
  readonly onProgress?: (progress: Progress) => void;
}
