import type { Allocator } from "../../../columnar/allocator.js";
import { selectColumns, type Batch } from "../../../columnar/batch.js";
import { rowsWhere } from "../../../columnar/flags.js";
import { indexFor, Tables, type KeyIndex } from "../../../columnar/hashing/key-index.js";
import { rowBytes, widestRow } from "../../../columnar/size.js";
import { inTask } from "../../../columnar/task-memory.js";
import type { Settings } from "../../../common/settings.js";
import type { Pass } from "./description.js";
import { sortedBounds, type SortedBounds } from "./sorted-bounds.js";

/** The size of rows in a hash table. Even rows without columns take a slot. */
export function tableBytes(rows: number, bytes: number): number {
  return Math.max(bytes, Int32Array.BYTES_PER_ELEMENT * rows);
}

/**
 * The rows of a build side, grouped by key. Without keys, all the rows are group 0, which makes a nested loop a special
 * case of a hash join. It is plain data, so that one thread can build it for all.
 */
export interface JoinTable {
  readonly batch: Batch;
  /** The hash tables that number the keys. */
  readonly tables: readonly object[];
  /** Group `g` is `rows[starts[g] .. starts[g + 1]]`. Null if it is just row `g`. */
  readonly groups: { readonly starts: Int32Array; readonly rows: Int32Array } | null;
  readonly largestGroup: number;
  readonly widestRow: number;
  readonly bounds: SortedBounds | null;
}

/** Groups of up to this many rows are searched as fast without sorting them. */
const SMALL_GROUP = 16;

export function buildTable(batch: Batch, pass: Pass, allocate: Allocator, settings: Settings): JoinTable {
  const { length, columns: keys } = selectColumns(batch, pass.build.keys);
  const tables = new Tables(allocate, true);
  const index =
    keys.length > 0
      ? indexFor(
          keys.map(({ type }) => type),
          tables,
        )
      : null;
  const ids = index?.idsOf(keys, length, true) ?? new Int32Array(length);
  const nulls = keys.flatMap(({ valid }, i) => (valid && !pass.nullSafe[i] ? [rowsWhere(valid, 0)] : []));
  for (const rows of nulls) rows.forEach((row) => (ids[row] = -1));

  const groupCount = index?.size ?? 1;
  const table = { batch, tables: tables.saved, widestRow: widestRow(batch), bounds: null };
  if (groupCount === length && nulls.every((rows) => rows.length === 0))
    return { ...table, groups: null, largestGroup: 1 };
  const [starts, rows] = [allocate(Int32Array, groupCount + 1).fill(0), allocate(Int32Array, length)];
  const largestGroup = groupRows(ids, starts, rows);
  const groups = { starts, rows: rows.subarray(0, starts[groupCount]) };
  const bounds = largestGroup > SMALL_GROUP ? sortedBounds(batch, ids, groups, pass, allocate, settings) : null;
  return { ...table, groups, largestGroup, bounds };
}

/** A counting sort of the rows whose id is not negative. Returns the size of the largest group. */
function groupRows(ids: Int32Array, starts: Int32Array, rows: Int32Array): number {
  let largest = 0;
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) starts[ids[row]]++;
  for (let group = 0, end = 0; group < starts.length; group++) {
    if (starts[group] > largest) largest = starts[group];
    starts[group] = end += starts[group];
  }
  // Filling each group from its end turns the ends into starts.
  for (let row = ids.length - 1; row >= 0; row--) if (ids[row] >= 0) rows[--starts[ids[row]]] = row;
  return largest;
}

const indexes = new WeakMap<JoinTable, KeyIndex>();

/** The group of each row of these key columns, or -1. */
export function groupsOf(table: JoinTable, { length, columns: keys }: Batch): Int32Array {
  if (keys.length === 0) return inTask(Int32Array, length).fill(0);
  if (!indexes.has(table))
    indexes.set(
      table,
      indexFor(
        keys.map(({ type }) => type),
        new Tables(inTask, false, table.tables),
      ),
    );
  return indexes.get(table)!.idsOf(keys, length, false);
}

const sizes = new WeakMap<JoinTable, Float64Array>();

/** For each place among the grouped rows, how many bytes the rows before it take. */
export function bytesBefore(table: JoinTable): Float64Array {
  if (sizes.has(table)) return sizes.get(table)!;
  const { batch, groups } = table;
  const widths = rowBytes(batch.columns, batch.length);
  const totals = new Float64Array((groups?.rows ?? batch).length + 1);
  for (let at = 1; at < totals.length; at++)
    totals[at] = totals[at - 1] + widths[groups ? groups.rows[at - 1] : at - 1];
  sizes.set(table, totals);
  return totals;
}
