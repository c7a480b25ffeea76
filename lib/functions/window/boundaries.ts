import type { Batch } from "../../columnar/batch.js";
import { byteOrderedKeys } from "../../columnar/sort/collation.js";
import { keyComparator } from "../../columnar/sort/comparator.js";
import { usedBytes, type Vector } from "../../columnar/vector.js";
import { rowsWhere } from "../../columnar/flags.js";
import { runKernel, updated } from "../../wasm/run-kernel.js";

/** For a batch that is only a segment of one window partition: the rest of that partition. */
export interface Surroundings {
  readonly rowsBefore: number;
  readonly rowsAfter: number;
  /** How many of those rows are peers of the batch's first row, and of its last. */
  readonly peersBefore: number;
  readonly peersAfter: number;
  /** The number of peer groups before the first row's. */
  readonly groupsBefore: number;
}

const ALONE: Surroundings = { rowsBefore: 0, rowsAfter: 0, peersBefore: 0, peersAfter: 0, groupsBefore: 0 };

/** The boundaries of window partitions and peer groups in sorted rows. */
export class Boundaries {
  readonly length: number;
  /** Where each partition starts, and then where the last one ends. */
  readonly partitions: Int32Array;
  private readonly changes: Uint8Array;
  private peerEdges?: Int32Array;

  constructor(
    private readonly batch: Batch,
    partitionColumns: readonly number[],
    private readonly orderColumns: readonly number[],
    readonly surroundings = ALONE,
  ) {
    this.length = batch.length;
    this.changes = new Uint8Array(batch.length + 1);
    this.changes[0] = this.changes[batch.length] = 1;
    this.partitions = partitionColumns.length > 0 ? this.cutBy(partitionColumns) : Int32Array.of(0, batch.length);
  }

  /** Where each group of peers starts, and then where the last one ends. */
  get peers(): Int32Array {
    return (this.peerEdges ??= this.cutBy(this.orderColumns));
  }

  private cutBy(columns: readonly number[]): Int32Array {
    for (const column of columns) markChanges(this.batch.columns[column], this.changes);
    return rowsWhere(this.changes);
  }
}

/** Marks each row that differs from the one before. */
function markChanges(vector: Vector, changes: Uint8Array): void {
  const values = vector.layout === "fixed" && vector.values.length === vector.length ? vector.values : null;
  const { valid } = vector;
  if (values instanceof Int32Array) return markIntChanges(values, valid, changes);
  if (values instanceof Float64Array) return markDoubleChanges(values, valid, changes);
  if (values instanceof BigInt64Array) return markLongChanges(values, valid, changes);
  const keys = vector.layout === "bytes" && !valid && byteOrderedKeys(vector);
  if (keys && runKernel("markStringChanges", keys.offsets, usedBytes(keys), keys.length, updated(changes)) !== null)
    return;
  const compare = keyComparator(vector, vector);
  for (let row = 1; row < vector.length; row++) if (changes[row] === 0 && compare(row - 1, row) !== 0) changes[row] = 1;
}

// One loop per common array type, because a monomorphic loop compiles to plain loads.

function markIntChanges(values: Int32Array, valid: Uint8Array | null, changes: Uint8Array): void {
  for (let row = 1; row < values.length; row++) {
    if (values[row] !== values[row - 1] && (valid === null || valid[row] === 1)) changes[row] = 1;
  }
  markNullChanges(valid, changes);
}

function markLongChanges(values: BigInt64Array, valid: Uint8Array | null, changes: Uint8Array): void {
  for (let row = 1; row < values.length; row++) {
    if (values[row] !== values[row - 1] && (valid === null || valid[row] === 1)) changes[row] = 1;
  }
  markNullChanges(valid, changes);
}

function markDoubleChanges(values: Float64Array, valid: Uint8Array | null, changes: Uint8Array): void {
  for (let row = 1; row < values.length; row++) {
    const value = values[row];
    const before = values[row - 1];
    // NaN ties with NaN.
    if (value !== before && (value === value || before === before) && (valid === null || valid[row] === 1)) {
      changes[row] = 1;
    }
  }
  markNullChanges(valid, changes);
}

function markNullChanges(valid: Uint8Array | null, changes: Uint8Array): void {
  if (valid) for (let row = 1; row < valid.length; row++) changes[row] |= valid[row] ^ valid[row - 1];
}
