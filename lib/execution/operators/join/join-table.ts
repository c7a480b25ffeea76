import { selectColumns, type Batch } from "../../../columnar/batch.js";
import { KeyTable } from "../../../columnar/hashing/key-table.js";
import { rowBytes } from "../../../columnar/size.js";
import type { Pass } from "./description.js";

/** The size of rows in a hash table. Even rows without columns take a slot. */
export function tableBytes(rows: number, bytes: number): number {
  return Math.max(bytes, Int32Array.BYTES_PER_ELEMENT * rows);
}

/**
 * The rows of a build side, grouped by key. Group 0 is empty and stands for every absent key. Without keys, all the rows
 * are group 1, which makes a nested loop a special case of a hash join.
 */
export class JoinTable {
  /** Group `g` is `rows[starts[g] .. starts[g + 1]]`. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly isUnique: boolean;
  private readonly keys: KeyTable | null;
  private bytes: Float64Array | undefined;

  constructor(
    readonly batch: Batch,
    { build, nullSafe }: Pass,
  ) {
    const { length, columns: keys } = selectColumns(batch, build.keys);
    this.keys = keys.length > 0 ? new KeyTable(keys.map((key) => key.type)) : null;
    const ids = this.keys?.add(keys, length) ?? new Int32Array(length);
    keys.forEach(({ valid }, i) => {
      if (valid && !nullSafe[i]) for (let row = 0; row < length; row++) if (!valid[row]) ids[row] = -1;
    });

    const starts = new Int32Array((this.keys?.size ?? 1) + 2);
    let largest = 0;
    for (let row = 0; row < length; row++) if (ids[row] >= 0) largest = Math.max(largest, ++starts[ids[row] + 1]);
    for (let group = 1; group < starts.length; group++) starts[group] += starts[group - 1];
    // Filling each group from its end turns the ends into starts.
    const rows = new Int32Array(starts[starts.length - 1]);
    for (let row = length - 1; row >= 0; row--) if (ids[row] >= 0) rows[--starts[ids[row] + 1]] = row;
    [this.starts, this.rows, this.isUnique] = [starts, rows, largest <= 1];
  }

  /** The group of each row of these key columns. */
  groupsOf({ length, columns }: Batch): Int32Array {
    const groups = this.keys?.find(columns, length) ?? new Int32Array(length);
    for (let row = 0; row < length; row++) groups[row]++;
    return groups;
  }

  /** How many bytes the rows of each group take. */
  get groupBytes(): Float64Array {
    if (this.bytes) return this.bytes;
    const { starts, rows, batch } = this;
    const widths = rowBytes(batch.columns, batch.length);
    const bytes = new Float64Array(starts.length - 1);
    for (let group = 1; group < bytes.length; group++) {
      for (let at = starts[group]; at < starts[group + 1]; at++) bytes[group] += widths[rows[at]];
    }
    return (this.bytes = bytes);
  }
}
