import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { valueReader } from "../../lib/columnar/values.js";
import { readInTask } from "../../lib/io/deferred.js";
import type { FileTable } from "../../lib/io/file-table.js";
import type { SplitRequest } from "../../lib/io/format.js";
import { chunkDecoder, splitFile } from "../../lib/io/chunks.js";
import { openFiles } from "../../lib/io/open.js";
import type { Field } from "../../lib/types/sql-type.js";
import type { Value } from "../../lib/types/value.js";
import { settings } from "../support/settings.js";

export type Options = Record<string, string>;

/** Gives the enclosing suite a folder of its own, and returns a function that writes a file there. */
export function useFolder(): (content: string | Uint8Array, name?: string) => string {
  let folder: string;
  before(() => (folder = mkdtempSync(join(tmpdir(), "flintframe-"))));
  after(() => rmSync(folder, { recursive: true }));
  return (content, name = "data.csv") => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  };
}

/** CSV is opened as Spark would open it: detection has a spec of its own. */
export function open(paths: string | string[], given: Options = {}, schema: Field[] | null = null, format = "csv") {
  const options = new Map(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value]));
  return openFiles(
    { format, paths: [paths].flat(), options, schema },
    { ...settings, detectOptions: format !== "csv" },
  );
}

export async function* chunksOf(table: FileTable, request: SplitRequest) {
  for (const file of table.files.keys()) yield* splitFile(table, file, request);
}

/** Reads through clones of the table and the chunks, as another thread would. */
export async function rowsOf(table: FileTable, positions = [...table.fields.keys()], chunkSize = 2 ** 22) {
  const clone = structuredClone(table);
  const rows: Value[][] = [];
  for await (const chunk of chunksOf(table, { chunkSize, positions, predicate: null })) {
    const decode = await chunkDecoder(clone, structuredClone(chunk), positions, settings);
    await readInTask(() => {
      const { length, columns } = decode().toBatch();
      const readers = columns.map(valueReader);
      for (let row = 0; row < length; row++) rows.push(readers.map((read) => read(row)));
    });
  }
  return rows;
}
