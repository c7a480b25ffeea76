import type { Batch } from "./batch.js";
import { dictionaryVector, type CodeCache } from "./dictionary.js";
import { takeInts } from "./take.js";
import type { Vector } from "./vector.js";

/** Gives a column at some rows, which ascend, or at all of them. */
export type ColumnReader = (position: number, rows: Int32Array | null) => Vector;

/** A read passes through every selection below it, so a longer chain is cut by reading all its columns. */
const DEEPEST = 24;

/**
 * A batch whose columns are read on first use. Filters narrow it first, so a file's column is decoded only for the rows
 * that have passed by then.
 */
export class LazyBatch {
  private readonly columns: (Vector | undefined)[] = [];

  private constructor(
    readonly length: number,
    readonly width: number,
    private readonly read: ColumnReader,
    private readonly whole?: Batch,
    private readonly depth = 0,
  ) {}

  static from(length: number, width: number, read: ColumnReader): LazyBatch {
    return new LazyBatch(length, width, read);
  }

  static of(batch: Batch): LazyBatch {
    const { length, columns } = batch;
    const cache: CodeCache = new Map();
    const read: ColumnReader = (position, rows) =>
      rows ? dictionaryVector(columns[position], rows, cache) : columns[position];
    return new LazyBatch(length, columns.length, read, batch);
  }

  readonly column = (position: number): Vector => (this.columns[position] ??= this.read(position, null));

  /** A column at some rows, or at all of them. One that has been read is not read again. */
  readonly columnAt: ColumnReader = (position, rows) => {
    if (!rows) return this.column(position);
    const known = this.whole ? undefined : this.columns[position];
    return known ? dictionaryVector(known, rows) : this.read(position, rows);
  };

  where(kept: Int32Array): LazyBatch {
    if (kept.length === this.length) return this;
    const composed = new Map<Int32Array | null, Int32Array>([[null, kept]]);
    return this.derive(kept.length, this.width, (position, rows) => {
      if (!composed.has(rows)) composed.set(rows, takeInts(kept, rows!));
      return this.columnAt(position, composed.get(rows)!);
    });
  }

  select(positions: readonly number[]): LazyBatch {
    return this.derive(this.length, positions.length, (position, rows) => this.columnAt(positions[position], rows));
  }

  toBatch(): Batch {
    const { length, width } = this;
    return this.whole ?? { length, columns: Array.from({ length: width }, (_, position) => this.column(position)) };
  }

  private derive(length: number, width: number, read: ColumnReader): LazyBatch {
    const derived = new LazyBatch(length, width, read, undefined, this.depth + 1);
    return derived.depth < DEEPEST ? derived : LazyBatch.of(derived.toBatch());
  }
}
