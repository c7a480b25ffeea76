import type { Batch } from "../columnar/batch.js";
import type { Settings } from "../common/settings.js";
import type { Field } from "../types/sql-type.js";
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
export interface FormatReader<Options = unknown, Content = unknown> {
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

/** What a format is asked to write. Option names are in lower case. */
export interface WriteSchema {
  readonly fields: readonly Field[];
  readonly options: ReadonlyMap<string, string>;
  /** The order of the rows in every file, by position among the fields. */
  readonly order: readonly { readonly column: number; readonly ascending: boolean; readonly nullsFirst: boolean }[];
}

/** Some rows as they will lie in a file, with whatever the file's end has to say about them. */
export interface Encoded<Summary = unknown> {
  readonly bytes: Uint8Array;
  readonly summary: Summary;
}

/** Puts one file together on the main thread. It does no I/O: its caller appends the bytes that it gives. */
export interface FileAssembler<Summary = unknown> {
  start(): Uint8Array;
  append(encoded: Encoded<Summary>): Uint8Array;
  finish(): Uint8Array;
}

/** How one kind of file is written. `Layout` and `Summary` are plain data that only the format understands. */
export interface FormatWriter<Layout = unknown, Summary = unknown> {
  /** The options that it acts on or refuses, besides those of every write. */
  readonly optionNames: readonly string[];
  /** Checks the types and the options before anything is written. The extension is Spark's: `.snappy.parquet`. */
  prepare(schema: WriteSchema, settings: Settings): { readonly layout: Layout; readonly extension: string };
  /** Encodes and compresses some rows of one file. It runs on any thread. */
  encode(batch: Batch, layout: Layout, settings: Settings): Promise<Encoded<Summary>>;
  assemble(layout: Layout): FileAssembler<Summary>;
}
