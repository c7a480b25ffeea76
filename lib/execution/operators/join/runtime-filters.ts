// Sideways information passing. A join reads its smaller side first, and sends a filter of its keys to the other's scans.
import type { Batch } from "../../../columnar/batch.js";
import { extremesOf } from "../../../columnar/extremes.js";
import { rowsWhere } from "../../../columnar/flags.js";
import { keyFilterOf } from "../../../columnar/hashing/key-filter.js";
import { takeVector } from "../../../columnar/take.js";
import { withTaskMemory } from "../../../columnar/task-memory.js";
import { valueReader } from "../../../columnar/values.js";
import type { ScalarVector } from "../../../columnar/vector.js";
import type { RuntimeFilter } from "../scan.js";

/** How many rows an input of a join is expected to have. Filters from the joins above it lower that before it starts. */
export interface Expectation {
  rows: number;
}

/** Where a filter of one key column goes. */
export interface FilterRoute {
  /** The key's position on the side that makes the filter. */
  readonly position: number;
  /** About how many distinct values the key has on the other side. */
  readonly distinct: number;
  /** The lists that the scans read when they start, and the position of the key in each scan's output. */
  readonly targets: readonly { readonly inbox: RuntimeFilter[]; readonly position: number }[];
  /** The inputs of the joins on the way. */
  readonly passed: readonly Expectation[];
}

export function sendFilters(rows: Batch, routes: readonly FilterRoute[]): void {
  for (const { position, distinct, targets, passed } of routes) {
    const column = rows.columns[position];
    const keys = (column.valid ? takeVector(column, rowsWhere(column.valid)) : column) as ScalarVector;
    const filter = withTaskMemory(() => keyFilterOf(keys));
    const read = keys.length > 0 && valueReader(extremesOf(keys));
    const bounds = read ? { least: read(0), most: read(1) } : null;
    const selectivity = Math.min(1, filter.keyCount / distinct);
    for (const target of targets) target.inbox.push({ position: target.position, filter, bounds, selectivity });
    for (const expectation of passed) expectation.rows *= selectivity;
  }
}
