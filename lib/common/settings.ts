/** The session's configuration as one query sees it: parsed, checked and fixed when the query starts. */
export interface Settings {
  /** `spark.sql.ansi.enabled` */
  readonly ansi: boolean;
  /** `spark.sql.caseSensitive` */
  readonly caseSensitive: boolean;
  /** `spark.sql.session.timeZone` */
  readonly timeZone: string;
  /** `spark.sql.shuffle.partitions` */
  readonly shufflePartitions: number;
  /** The default partition count of `range` and of local relations. */
  readonly defaultParallelism: number;
  /** The N of `local[N]`. */
  readonly threads: number;
  /** `flintframe.threads.threshold`: how many bytes a query reads before it starts the worker threads. */
  readonly threadThreshold: number;
  /** `flintframe.memory.limit`, in bytes. */
  readonly memoryLimit: number;
  /** `spark.local.dir`, or null for the system's temporary folder. */
  readonly spillFolder: string | null;
  /** `spark.ui.showConsoleProgress` */
  readonly consoleProgress: boolean;
  /** `flintframe.read.detect`: whether a read looks at a file to choose the options that were left unset. */
  readonly detectOptions: boolean;
  /** `spark.sql.sources.default` */
  readonly defaultFormat: string;
  /** `spark.sql.sources.partitionColumnTypeInference.enabled` */
  readonly inferPartitionTypes: boolean;
  /** `spark.sql.retainGroupColumns` */
  readonly retainGroupColumns: boolean;
  /** `spark.sql.jsonGenerator.ignoreNullFields` */
  readonly jsonIgnoresNulls: boolean;
  /** `spark.sql.parquet.outputTimestampType` */
  readonly parquetTimestampType: "INT96" | "TIMESTAMP_MICROS" | "TIMESTAMP_MILLIS";
  /** `spark.sql.parquet.writeLegacyFormat` */
  readonly parquetLegacyFormat: boolean;
  /** `spark.sql.legacy.parquet.nanosAsLong` */
  readonly parquetNanosAsLong: boolean;
  /** `spark.driver.maxResultSize`, in bytes. Infinity by default. */
  readonly maxResultSize: number;
  /** When the query began, in microseconds since 1970: the value of `now()` in every row. */
  readonly queryStart: bigint;
}

/** The settings that affect expression results. A view keeps the ones that it was created with. */
export type EvaluationMode = Pick<Settings, "ansi" | "timeZone">;
