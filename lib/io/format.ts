import type { Batch } from "../columnar/batch.js";
import { SparkError, unsupported } from "../types/errors.js";
import type { Settings } from "../types/settings.js";
import type { DataFile, FileChunk, FileTable, ReadRequest } from "./file-table.js";
import type { Predicate } from "./predicate.js";

/** What a scan wants of a file. Positions, in the predicate too, are among the table's `fields`. */
export interface SplitRequest {
  readonly chunkSize: number;
  readonly positions: readonly number[];
  readonly predicate: Predicate | null;
  /** A format that has row groups calls this for each, to say whether the predicate let it be skipped. */
  readonly onRowGroup?: (skipped: boolean) => void;
}

/** How one kind of file is read. `Options` and `Content` are plain data that only the format understands. */
export interface Format<Options = unknown, Content = unknown> {
  /** The options that it acts on or refuses, besides those that find the files. */
  readonly optionNames: readonly string[];

  open(
    files: readonly DataFile[],
    request: ReadRequest,
    settings: Settings,
  ): Promise<Pick<FileTable<Options>, "fields" | "options">>;

  split(table: FileTable<Options>, file: number, request: SplitRequest): AsyncIterable<FileChunk<Content>>;

  decode(
    table: FileTable<Options>,
    chunk: FileChunk<Content>,
    positions: readonly number[],
    settings: Settings,
  ): Promise<Batch>;
}

const OWN_FORMATS = ["csv", "json", "parquet", "arrow"];
const OTHER_SPARK_FORMATS = ["orc", "text", "xml", "avro", "binaryfile", "jdbc"];

/** Whether a name is that of a format, though perhaps of one that only Spark reads. */
export function isFormatName(name: string): boolean {
  return OWN_FORMATS.includes(name) || OTHER_SPARK_FORMATS.includes(name);
}

/** A format's code is loaded on first use, so that a program that reads no file does not pay for it. */
export async function loadFormat(name: string): Promise<Format> {
  if (name === "csv") return (await import("./csv/csv.js")).csv;
  if (name === "json") return (await import("./json/json.js")).json;
  if (name === "parquet") return (await import("./parquet/parquet.js")).parquet;
  if (name === "arrow") return (await import("./arrow/arrow.js")).arrow;
  if (OTHER_SPARK_FORMATS.includes(name)) throw unsupported(`the ${name} format`);
  throw new SparkError("DATA_SOURCE_NOT_FOUND", `There is no format named "${name}".`);
}
