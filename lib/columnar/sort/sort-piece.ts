import type { Batch } from "../batch.js";
import { asOneVector } from "../concat.js";
import { dictionaryVector } from "../dictionary.js";
import type { Vector } from "../vector.js";
import type { SortKey } from "./comparator.js";
import { sortedRows } from "./sort-rows.js";

/**
 * Sorts rows that together fit the cache. Joining the parts brings them into it, which makes the gather's random reads
 * cheap. The result is a selection, so that the gather writes straight to wherever the rows go next.
 */
export function sortPiece(parts: readonly Batch[], keys: readonly SortKey[]): readonly Batch[] {
  const length = parts.reduce((total, part) => total + part.length, 0);
  const joined: Vector[] = [];
  const join = (column: number) => (joined[column] ??= asOneVector(parts.map((part) => part.columns[column])));
  for (const { column } of keys) join(column);
  const rows = sortedRows({ length, columns: joined }, keys);
  if (isIdentity(rows)) return parts;
  return [{ length, columns: parts[0].columns.map((_, column) => dictionaryVector(join(column), rows)) }];
}

function isIdentity(rows: Int32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i) return false;
  return true;
}
