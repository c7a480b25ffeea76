import type { Batch } from "../columnar/batch.js";
import { dictionaryVector } from "../columnar/dictionary.js";
import { inTask } from "../columnar/task-memory.js";
import { vectorFromValues } from "../columnar/values.js";
import { SparkError } from "../common/errors.js";
import { nameKey } from "../common/names.js";
import type { Settings } from "../common/settings.js";
import { warn } from "../platform/platform.js";
import type { Field } from "../types/sql-type.js";
import { partitionColumnAt, type FileChunk, type FileTable, type ReadRequest } from "./file-table.js";
import type { SplitRequest } from "./format.js";
import { loadReader } from "./formats.js";
import { findFiles, LISTING_OPTIONS } from "./listing/find-files.js";
import { partitionColumnsOf, placeColumns } from "./listing/partition-columns.js";
import { unknownOptions } from "./options.js";
import { mayMatch, type Predicate } from "./predicate.js";

let lastTableId = 0;

/** Lists the files, validates the options and resolves the schema. */
export async function openFiles(request: ReadRequest, settings: Settings): Promise<FileTable> {
  const name = request.format.toLowerCase();
  const format = await loadReader(name);
  unknownOptions(request.options, [...format.optionNames, ...LISTING_OPTIONS], `reading ${name}`).forEach(warn);
  checkDistinctNames(request.schema ?? [], settings);
  const found = await findFiles(request, settings);
  if (!request.schema && found.length === 0) {
    throw new SparkError("UNABLE_TO_INFER_SCHEMA", `There is no ${name} file to take a schema from, so give one.`);
  }
  request.threads?.expect(found.reduce((total, { file }) => total + file.size, 0));
  const keys = found.map(({ keys }) => keys);
  const columns = partitionColumnsOf(keys, request, settings);
  const partitionFields = columns.map(({ field }) => field);
  checkDistinctNames(partitionFields, settings);

  const files = found.map(({ file }) => file);
  const schema = request.schema?.filter(({ name }) => !partitionFields.some((field) => field.name === name)) ?? null;
  const { fields, options } = await format.open(files, { ...request, schema }, settings);
  checkDistinctNames(fields, settings);
  return {
    id: String(++lastTableId),
    format: name,
    files,
    // As in Spark, columns read from files are nullable, whatever the schema says.
    fields: fields.map((field) => ({ ...field, nullable: true })),
    options,
    partitionColumns: placeColumns(columns, fields, settings),
  };
}

/** Lazily splits a file into chunks of whole records. Positions index the full schema, with partition columns. */
export async function* splitFile(table: FileTable, file: number, request: SplitRequest): AsyncIterable<FileChunk> {
  if (table.files[file].size === 0) return;
  const format = await loadReader(table.format);
  const positions = positionsInFile(table, request.positions);
  const predicate = request.predicate && withinFile(request.predicate, table, file);
  yield* format.split(table, file, { ...request, positions, predicate });
}

/** Loads a function that decodes one chunk, in a task. Positions index the full schema, with partition columns. */
export async function chunkDecoder(
  table: FileTable,
  chunk: FileChunk,
  positions: readonly number[],
  settings: Settings,
): Promise<() => Batch> {
  const format = await loadReader(table.format);
  const decode = await format.decoder(table, chunk, positionsInFile(table, positions), settings);
  return () => {
    const { length, columns } = decode();
    let next = 0;
    const columnAt = (position: number) => {
      const partition = partitionColumnAt(table, position);
      if (!partition) return columns[next++];
      const value = vectorFromValues(partition.field.type, [partition.values[chunk.file]]);
      return dictionaryVector(value, inTask(Int32Array, length).fill(0));
    };
    return { length, columns: positions.map(columnAt) };
  };
}

function positionsInFile(table: FileTable, positions: readonly number[]): number[] {
  return positions.filter((position) => !partitionColumnAt(table, position));
}

/** Folds the terms on partition columns to constants for one file. An empty AND is true, and an empty OR is false. */
function withinFile(predicate: Predicate, table: FileTable, file: number): Predicate {
  if ("terms" in predicate)
    return { ...predicate, terms: predicate.terms.map((term) => withinFile(term, table, file)) };
  const value = partitionColumnAt(table, predicate.field)?.values[file];
  if (value === undefined) return predicate;
  const range = { least: value, most: value, hasNulls: value === null, allNull: value === null };
  return { kind: mayMatch(predicate, () => range) ? "and" : "or", terms: [] };
}

function checkDistinctNames(fields: readonly Field[], settings: Settings): void {
  const seen = new Set<string>();
  for (const { name } of fields) {
    const key = nameKey(name, settings);
    if (seen.has(key)) throw new SparkError("COLUMN_ALREADY_EXISTS", `The schema has two columns named \`${name}\`.`);
    seen.add(key);
  }
}
