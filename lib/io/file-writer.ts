import type { Batch } from "../columnar/batch.js";
import type { Settings } from "../types/settings.js";
import type { Field } from "../types/sql-type.js";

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
export interface FileWriter<Layout = unknown, Summary = unknown> {
  /** The options that it acts on or refuses, besides those of every write. */
  readonly optionNames: readonly string[];
  /** Checks the types and the options before anything is written. The extension is Spark's: `.snappy.parquet`. */
  prepare(schema: WriteSchema, settings: Settings): { readonly layout: Layout; readonly extension: string };
  /** Encodes and compresses some rows of one file. It runs on any thread. */
  encode(batch: Batch, layout: Layout, settings: Settings): Promise<Encoded<Summary>>;
  assemble(layout: Layout): FileAssembler<Summary>;
}
