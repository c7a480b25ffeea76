import { Workspace } from "../../wasm/workspace.js";
import { arena, onHeap, type Allocator } from "../allocator.js";
import type { Batch } from "../batch.js";
import { concatBatches, concatVectors } from "../concat.js";
import { ownedBatch } from "../share.js";
import { batchBytes } from "../size.js";
import { takeVector } from "../take.js";
import type { Vector } from "../vector.js";
import type { SortKey } from "./comparator.js";
import { FEW_ROWS, sortedRows } from "./sort-rows.js";

/**
 * Sorts rows that together fit the cache. Each column's parts are joined in the workspace just before it is gathered,
 * which brings them into the cache and makes the gather's random reads cheap.
 */
export function sortPiece(parts: readonly Batch[], keys: readonly SortKey[]): Batch {
  const length = parts.reduce((total, part) => total + part.length, 0);
  const bytes = parts.reduce((total, part) => total + batchBytes(part), 0);

  /** `scratch` gives memory that lasts only until it is called again. */
  function sortWith(keyMemory: Allocator, scratch: () => Allocator): Batch {
    const join = (column: number, allocate: Allocator) =>
      concatVectors(
        parts.map((part) => part.columns[column]),
        allocate,
      );
    const joined: Vector[] = [];
    for (const { column } of keys) joined[column] ??= join(column, keyMemory);
    const rows = sortedRows({ length, columns: joined }, keys);
    return ownedBatch(bytes, (allocate) => {
      if (isIdentity(rows)) return concatBatches(parts, allocate);
      const columns = parts[0].columns.map((_, column) =>
        takeVector(joined[column] ?? join(column, scratch()), rows, allocate),
      );
      return { length, columns };
    });
  }

  function inWorkspace(workspace: Workspace): Batch {
    const [keysAt, scratchAt] = [workspace.reserve(bytes), workspace.reserve(bytes)];
    return sortWith(arena(workspace.buffer, keysAt), () => arena(workspace.buffer, scratchAt));
  }
  return (length < FEW_ROWS ? null : Workspace.use(2 * bytes, inWorkspace)) ?? sortWith(onHeap, () => onHeap);
}

function isIdentity(rows: Int32Array): boolean {
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i) return false;
  return true;
}
