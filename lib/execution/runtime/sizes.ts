import { MORSEL_ROWS } from "../../columnar/batch.js";

/** How large a query makes its units of work. No size depends on the number of threads, so no result does. */
export interface Sizes {
  /** A morsel is large enough to hide the cost of scheduling it, and small enough to take a few milliseconds. */
  readonly morselRows: number;
  readonly morselBytes: number;
  /** A sort range-partitions its input into pieces of about this size, which fits the cache. */
  readonly pieceBytes: number;
  /** A piece larger than this is partitioned again. */
  readonly largestPieceBytes: number;
  /** A join's side of up to this size is broadcast. */
  readonly broadcastBytes: number;
  /** The most pieces in one partitioning pass. With more, each morsel would give a piece only a few rows. */
  readonly fanOut: number;
  /** The total input size of the tasks in flight, unless there is only one. */
  readonly runningBytes: number;
}

const KIB = 2 ** 10;
const MIB = 2 ** 20;
const PIECE_ROWS = 40_000;

export function sizesFor(memoryLimit: number): Sizes {
  const largestPieceBytes = Math.min(16 * MIB, memoryLimit / 16);
  const morselBytes = Math.min(8 * MIB, memoryLimit / 8);
  return {
    morselRows: MORSEL_ROWS,
    morselBytes,
    pieceBytes: Math.min(2 * MIB, largestPieceBytes / 2),
    largestPieceBytes,
    broadcastBytes: Math.min(128 * MIB, memoryLimit / 16),
    fanOut: Math.min(512, Math.ceil(morselBytes / (4 * KIB))),
    runningBytes: memoryLimit / 6,
  };
}

/** Rows are gathered a column at a time, so a piece of wide rows can be larger, and fewer pieces cost less to track. */
export function pieceBytesFor(rowBytes: number, { pieceBytes, largestPieceBytes }: Sizes): number {
  return Math.max(pieceBytes, Math.min(PIECE_ROWS * rowBytes || 0, (5 / 16) * largestPieceBytes));
}
