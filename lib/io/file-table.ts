import type { Field } from "../types/sql-type.js";
import type { Value } from "../types/value.js";

/** What `spark.read` asks for. Option names are in lower case. */
export interface ReadRequest {
  readonly format: string;
  readonly paths: readonly (string | Blob)[];
  readonly options: ReadonlyMap<string, string>;
  readonly schema: readonly Field[] | null;
  /** Whatever reads much in order to open the files calls `pause(signal)` between its steps. */
  readonly signal?: AbortSignal;
}

export interface DataFile {
  /** For a Blob, only a name to show. */
  readonly path: string;
  readonly size: number;
  /** The bytes of a Blob, in memory that every thread can read. */
  readonly memory?: ArrayBufferLike;
}

/** Files that have been found, with a schema that is settled. It is plain data, so it can cross to another thread. */
export interface FileTable<Options = unknown> {
  /** Tells this opening of the files from any other, so that each warns of a thing once. */
  readonly id: string;
  readonly format: string;
  readonly files: readonly DataFile[];
  /** The columns that are in the files, without those that the names of folders give. */
  readonly fields: readonly Field[];
  /** Whatever the format needs in order to read them. */
  readonly options: Options;
  /** Formats leave these alone. */
  readonly partitionColumns?: readonly PartitionColumn[];
}

/** A column whose values are in the names of folders, such as `year=2024`. */
export interface PartitionColumn {
  readonly field: Field;
  /** Its place among all the table's columns. The files' own columns have the same places there as in `fields`. */
  readonly position: number;
  /** One for each file. */
  readonly values: readonly Value[];
}

/** All the columns that a query sees. */
export function columnsOf({ fields, partitionColumns = [] }: FileTable): Field[] {
  const columns = [...fields];
  for (const { field, position } of partitionColumns) columns[position] = field;
  return columns;
}

export function partitionColumnAt(table: FileTable, position: number): PartitionColumn | undefined {
  return table.partitionColumns?.find((column) => column.position === position);
}

/** A part of a file that decodes to one batch by itself, on any thread. It is plain data too. */
export interface FileChunk<Content = unknown> {
  /** The position of its file in the table. Each file is one partition. */
  readonly file: number;
  /** Roughly how many bytes it stands for. */
  readonly size: number;
  /** How many rows it has, where the format knows. */
  readonly rows?: number;
  readonly content: Content;
}
