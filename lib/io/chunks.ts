// Reads an opened table chunk by chunk, through its format.
import type { Batch } from "../columnar/batch.js";
import { dictionaryVector } from "../columnar/dictionary.js";
import { inTask } from "../columnar/task-memory.js";
import { vectorFromValues } from "../columnar/values.js";
import type { Settings } from "../common/settings.js";
import { partitionColumnAt, type FileChunk, type FileTable } from "./file-table.js";
import type { SplitRequest } from "./format.js";
import { loadReader } from "./formats.js";
import { mayMatch, type Predicate } from "./predicate.js";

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
