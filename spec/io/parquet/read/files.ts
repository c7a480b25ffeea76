import { fileURLToPath } from "node:url";
import type { SchemaElement } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import type { Field } from "../../../../lib/types/sql-type.js";
import { open, type Options } from "../../read.js";

export type WriteOptions = Parameters<typeof parquetWriteBuffer>[0];

export const parquetBytes = (options: WriteOptions) => new Uint8Array(parquetWriteBuffer(options));

/** A file whose one column, `c`, has this stored type. */
export function oneColumn(element: Partial<SchemaElement>, data: unknown[], options: Partial<WriteOptions> = {}) {
  const schema: SchemaElement[] = [
    { name: "root", num_children: 1 },
    { name: "c", repetition_type: "OPTIONAL", ...element },
  ];
  return parquetBytes({ schema, columnData: [{ name: "c", data }], ...options });
}

export function openParquet(paths: string | string[], schema: Field[] | null = null, options: Options = {}) {
  return open(paths, options, schema, "parquet");
}

/** A file that Spark wrote. fixtures/README.md has the queries. */
export const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}.parquet`, import.meta.url));
