import type { Batch } from "../../columnar/batch.js";
import { perEntry } from "../../columnar/dictionary.js";
import { valueReader, vectorFromValues } from "../../columnar/values.js";
import { bytesVector, fixedVector, type BytesVector, type Vector } from "../../columnar/vector.js";
import { valueText } from "../../text/value-text.js";
import { INT, isFloating, STRING, type SqlType } from "../../types/sql-type.js";
import { assignBuckets } from "./partitioner.js";

export interface Bucketing {
  readonly columns: readonly number[];
  readonly count: number;
}

/** Normalises a write's partition columns, and appends the bucket id as a last column. */
export interface FileKeysStep {
  readonly kind: "fileKeys";
  readonly folders: readonly { readonly column: number; readonly emptyIsNull: boolean }[];
  readonly buckets: Bucketing | null;
}

/** Whether values that sort as equal can need different folders: `a` and `A` under a collation, or 0.0 and -0.0. */
export function hasUnlikeEquals(type: SqlType): boolean {
  return isFloating(type) || (type.kind === "string" && type.collation !== "UTF8_BINARY");
}

export function withFileKeys(batch: Batch, { folders, buckets }: FileKeysStep): Batch {
  const columns = [...batch.columns];
  for (const { column, emptyIsNull } of folders)
    columns[column] = perEntry((vector) => folderKeys(vector, emptyIsNull))(columns[column]);
  if (buckets) columns.push(bucketsOf(batch, buckets));
  return { length: batch.length, columns };
}

function folderKeys(vector: Vector, emptyIsNull: boolean): Vector {
  if (isFloating(vector.type)) return asText(vector);
  if (vector.layout !== "bytes") return vector;
  const type = vector.type.kind === "string" ? STRING : vector.type;
  return bytesVector(type, vector.offsets, vector.data, emptyIsNull ? nonEmpty(vector) : vector.valid);
}

function asText(numbers: Vector): Vector {
  const read = valueReader(numbers);
  const text = (row: number) => (read(row) === null ? null : valueText(read(row), numbers.type, "UTC"));
  return vectorFromValues(
    STRING,
    Array.from({ length: numbers.length }, (_, row) => text(row)),
  );
}

function nonEmpty({ offsets, valid, length }: BytesVector): Uint8Array | null {
  let present: Uint8Array | undefined;
  for (let row = 0; row < length; row++) {
    if (offsets[row] === offsets[row + 1]) (present ??= valid?.slice() ?? new Uint8Array(length).fill(1))[row] = 0;
  }
  return present ?? valid;
}

function bucketsOf(batch: Batch, { columns, count }: Bucketing): Vector {
  const bucketOf = new Int32Array(batch.length);
  assignBuckets(batch, { kind: "hash", columns, count }, bucketOf);
  return fixedVector(INT, bucketOf);
}
