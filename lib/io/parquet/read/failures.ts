import { SparkError } from "../../../common/errors.js";
import { typeName, type SqlType } from "../../../types/sql-type.js";
import type { DataFile } from "../../file-table.js";

/** Caps on the sizes that a file may claim. Most writers aim for pages of 1 MB, and DuckDB for 100 MB. */
export const LARGEST_PAGE = 512 * 2 ** 20;
export const LARGEST_FOOTER = 128 * 2 ** 20;
export const MOST_VALUES_IN_PAGE = 2 ** 27;

/** Asserts something that holds in any valid file. `withFileContext` turns the failure into a `SparkError`. */
export function check(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new Error(otherwise);
}

export function isCount(value: unknown, most: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;
}

export async function withFileContext<Result>(
  file: DataFile,
  work: () => Result | Promise<Result>,
  condition?: string,
): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    throw inFile(file, cause, condition);
  }
}

/** Any error as a `SparkError` that names the file. Library decoders throw anything on corrupt bytes. */
export function inFile({ path }: DataFile, cause: unknown, condition = "FAILED_READ_FILE.NO_HINT"): SparkError {
  if (!(cause instanceof SparkError)) {
    const isOurs = cause instanceof Error && cause.name === "Error";
    const reason = isOurs ? cause.message : "its contents are damaged";
    return new SparkError(condition, `Cannot read ${path} as Parquet: ${reason}.`, { cause });
  }
  if (cause.message.includes(path)) return cause;
  const message = cause.message.replace(`[${cause.condition}] `, "");
  return new SparkError(cause.condition, `${message} The file is ${path}.`);
}

export function typeMismatch(column: string, stored: string, wanted: SqlType): SparkError {
  const message = `\`${column}\` is stored as ${stored}, which cannot be read as ${typeName(wanted)}.`;
  return new SparkError("FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH", message);
}
