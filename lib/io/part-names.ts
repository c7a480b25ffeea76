import { SparkError } from "../common/errors.js";
import { onWindows } from "../platform/output-paths.js";

const MOST_NAME_BYTES = 255;

/** The partition folder for one value. It contains `=` and no slash, so it cannot escape the output directory. */
export function folderName(column: string, value: string | null): string {
  // A leading dot would hide the folder from every reader.
  const name = `${escaped(column).replace(/^\./, "%2E")}=${value ? escaped(value) : "__HIVE_DEFAULT_PARTITION__"}`;
  if (new TextEncoder().encode(name).length <= MOST_NAME_BYTES) return name;
  const message = `The partition folder ${name.slice(0, 40)}... would have a name of over ${MOST_NAME_BYTES} bytes.`;
  throw new SparkError("LIMIT_EXCEEDED", message);
}

/** Hive's path escaping, extended to NUL, which no file system accepts. */
function escaped(text: string): string {
  const special = onWindows() ? /[^!-~\x80-\uffff]|["#%'*/:=?\\{[\]^<>|]/g : /[^ -~\x80-\uffff]|["#%'*/:=?\\{[\]^]/g;
  return text.replace(special, (letter) => `%${letter.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

/** The partition folders and the bucket that rows are written to. */
export interface OutputPartition {
  readonly folders: readonly string[];
  readonly bucket: number | null;
}

/** Spark's name for a part file, without the extension. `count` numbers a task's files in one output partition. */
export function fileName(
  writeId: string,
  partition: number,
  { folders, bucket }: OutputPartition,
  count: number,
): string {
  const padded = (number: number, digits: number) => String(number).padStart(digits, "0");
  const separator = bucket !== null ? `_${padded(bucket, 5)}.` : folders.length > 0 ? "." : "-";
  return `part-${padded(partition, 5)}-${writeId}${separator}c${padded(count, 3)}`;
}

/** Whether a path is named like a part file from Spark or flintframe. */
export function isPartFile(path: string): boolean {
  return /(^|[/\\])part-\d{5,}-[\da-f-]{36}(_\d{5})?[.-]c\d{3,}\.[^/\\]*$/.test(path);
}
