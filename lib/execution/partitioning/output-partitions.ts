import type { Batch } from "../../columnar/batch.js";
import { ascendingKey, rowComparator } from "../../columnar/sort/comparator.js";
import { valueReader } from "../../columnar/values.js";
import { firstWhere } from "../../common/arrays.js";
import { folderName, type OutputPartition } from "../../io/part-names.js";
import { valueText } from "../../text/value-text.js";

/** A write's partition, bucket and data columns. */
export interface OutputPartitioning {
  readonly folders: readonly { readonly column: number; readonly name: string }[];
  readonly bucketColumn: number | null;
  readonly dataColumns: readonly number[];
  readonly timeZone: string;
}

export interface KeyedOutputPartition extends OutputPartition {
  /** Distinguishes values that share a folder, as null and the empty string do. */
  readonly key: string;
}

/** Splits a batch, whose rows are grouped by output partition, into one segment for each. */
export function findOutputPartitions(
  batch: Batch,
  partitioning: OutputPartitioning,
): { ends: number[]; outputPartitions: KeyedOutputPartition[] } {
  const { folders, bucketColumn, timeZone } = partitioning;
  const columns = [...folders.map(({ column }) => column), ...(bucketColumn === null ? [] : [bucketColumn])];
  const keys = columns.map(ascendingKey);
  const compare = rowComparator(keys, batch.columns);
  const readers = columns.map((column) => valueReader(batch.columns[column]));
  const ends: number[] = [];
  const outputPartitions: KeyedOutputPartition[] = [];
  for (let start = 0; start < batch.length; start = ends[ends.length - 1]) {
    ends.push(firstWhere(start + 1, batch.length, (row) => compare(start, row) !== 0));
    const values = readers.map((read) => read(start));
    const text = (i: number) =>
      values[i] === null ? null : valueText(values[i], batch.columns[columns[i]].type, timeZone);
    outputPartitions.push({
      folders: folders.map(({ name }, i) => folderName(name, text(i))),
      bucket: bucketColumn === null ? null : (values.at(-1) as number),
      key: JSON.stringify(values.map((value) => (value === null ? null : String(value)))),
    });
  }
  return { ends, outputPartitions };
}
