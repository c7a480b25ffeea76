import { SparkError } from "../../../common/errors.js";
import { nameKey } from "../../../common/names.js";
import type { Field } from "../../../types/sql-type.js";
import { readInTask } from "../../deferred.js";
import type { CsvFile } from "./csv-file.js";
import type { CsvOptions } from "./options.js";
import { fieldCount, fieldText, type Records } from "./records.js";

const PROBE_SIZE = 4 * 2 ** 10;

export interface FirstRecord {
  readonly values: readonly (string | null)[];
  /** The raw bytes of the record. */
  readonly text: Uint8Array;
  /** The record's end, as a position in the file's text. */
  readonly end: number;
}

export async function firstRecord(source: CsvFile, start: number): Promise<FirstRecord | undefined> {
  for await (const chunk of source.chunks(start, PROBE_SIZE)) {
    const take = (records: Records, text: Uint8Array | null) => {
      if (records.count === 0) return undefined;
      const values = Array.from({ length: fieldCount(records, 0) }, (_, field) => fieldText(records, 0, field));
      const [from, to] = records.spans;
      return { values, text: text!.slice(from, to), end: chunk.start + to };
    };
    const first = await readInTask(() => source.withRecords(chunk, take, true));
    if (first) return first;
  }
  return undefined;
}

/** As in Spark's `makeSafeHeader`: a missing name is `_c` plus its position, and a duplicate gets its position. */
export function columnNames(header: readonly (string | null)[], caseSensitive: boolean): string[] {
  const foldedName = (name: string) => nameKey(name, { caseSensitive });
  const counts = new Map<string, number>();
  for (const name of header) if (name) counts.set(foldedName(name), (counts.get(foldedName(name)) ?? 0) + 1);
  return header.map((name, position) => {
    if (!name) return `_c${position}`;
    return counts.get(foldedName(name)) === 1 ? name : `${name}${position}`;
  });
}

/** Describes how a header differs from the schema, or returns `undefined` if the names match in order. */
export function headerMismatch(
  header: readonly (string | null)[],
  fields: readonly Field[],
  options: CsvOptions,
): string | undefined {
  const { corruptColumn, caseSensitive } = options;
  const foldedName = (name: string | null) => name && nameKey(name, { caseSensitive });
  const names = fields.map(({ name }) => name).filter((name) => name !== corruptColumn);
  if (names.length === header.length && names.every((name, at) => foldedName(name) === foldedName(header[at])))
    return undefined;
  return `(${header.join(", ")}) is not the schema's (${names.join(", ")})`;
}

/** Without `enforceSchema`, a header must name the schema's columns. */
export function checkHeader({ values }: FirstRecord, fields: readonly Field[], { text, options }: CsvFile): void {
  const mismatch = headerMismatch(values, fields, options);
  if (!mismatch) return;
  const message = `Cannot read ${text.path}: its header ${mismatch}, and the option enforceSchema is false.`;
  throw new SparkError("FAILED_READ_FILE.NO_HINT", message);
}
