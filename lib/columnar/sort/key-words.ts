import { OPAQUE_KEY } from "../../wasm/key-kind.js";
import { Workspace } from "../../wasm/workspace.js";
import type { Batch } from "../batch.js";
import type { SortKey } from "./comparator.js";
import { keyColumnsOf, type KeyColumn } from "./key-columns.js";

/** A place in a normalised key: position 0 of a column is its null flag, and the words of its value follow. */
export interface Place {
  readonly column: number;
  readonly position: number;
}

export const FIRST_PLACE: Place = { column: 0, position: 0 };

/** The bytes of an entry: a row's number, then one word of its key. */
export const ENTRY = 8;
const COLUMN_BYTES = 32;
const COUNTER_BYTES = 64 * 1024;

/**
 * The normalised keys of a batch's rows, set up in the workspace for the kernels of lib/wasm/assembly, with an entry for
 * each row. Entries are referred to by their addresses.
 */
export class KeyWords {
  readonly start: number;
  readonly end: number;
  /** What a sort of the entries needs beside them. */
  readonly spare: number;
  readonly columnsAt: number;
  private readonly memory: Uint32Array;

  /** Returns null without calling `work` when the kernels cannot be used. `work` may reserve as much as the entries take. */
  static use<Result>(batch: Batch, keys: readonly SortKey[], work: (keyWords: KeyWords) => Result): Result | null {
    const columns = keyColumnsOf(keys, batch.columns);
    const arrays = columns.flatMap(({ valid, values, offsets }) => [valid, values, offsets]);
    const keyBytes = arrays.reduce((total, array) => total + (array?.byteLength ?? 0) + COLUMN_BYTES, 0);
    const bytes = keyBytes + 3 * ENTRY * batch.length + 2 * COUNTER_BYTES;
    return Workspace.use(bytes, (workspace) => work(new KeyWords(workspace, columns, batch.length)), arrays.length + 8);
  }

  private constructor(
    readonly workspace: Workspace,
    private readonly columns: readonly KeyColumn[],
    length: number,
  ) {
    this.memory = new Uint32Array(workspace.buffer);
    this.columnsAt = workspace.reserve(COLUMN_BYTES * columns.length);
    columns.forEach(({ kind, valid, ascending, nullsFirst, values, offsets, width = 0 }, i) => {
      const [validAt, valuesAt, offsetsAt] = [valid, values, offsets].map((array) => workspace.add(array));
      const fields = [
        kind,
        validAt,
        Number(nullsFirst),
        ascending ? 0 : -1,
        valuesAt - (offsets?.[0] ?? 0),
        offsetsAt,
        width,
      ];
      this.memory.set(fields, this.addressOf(i) / 4);
    });
    this.start = workspace.reserve(ENTRY * length);
    this.end = this.start + ENTRY * length;
    this.spare = workspace.reserve(ENTRY * length + COUNTER_BYTES);
    workspace.kernels.numberEntries(this.start, length);
  }

  get columnsEnd(): number {
    return this.addressOf(this.columns.length);
  }

  rowAt(entry: number): number {
    return this.memory[entry / 4];
  }

  wordAt(entry: number): number {
    return this.memory[entry / 4 + 1];
  }

  /** Whether the key has no more words, so that rows which tie so far are equal. */
  isEnd({ column }: Place): boolean {
    return column === this.columns.length;
  }

  /** Whether the rows from here on can be told apart only by the comparator. */
  needsComparator({ column, position }: Place): boolean {
    return position > 0 && this.columns[column].kind === OPAQUE_KEY;
  }

  /** Sets each entry's word to its row's word at this place. Returns whether they are all equal. */
  fill({ column, position }: Place, start: number, end: number): boolean {
    const { kernels } = this.workspace;
    kernels.fillWords(this.addressOf(column), position, start, end);
    return kernels.runEnd(start, end) === end;
  }

  /** The word at this place if every row is known to share it: the null flag of a column with no nulls. */
  knownWord({ column, position }: Place): number | undefined {
    const { valid, nullsFirst } = this.columns[column];
    return position === 0 && !valid ? Number(nullsFirst) : undefined;
  }

  /** The place that comes next for the rows that have this word here. */
  after({ column, position }: Place, word: number): Place {
    const next = this.workspace.kernels.nextPosition(this.addressOf(column), position, word);
    return { column: next === 0 ? column + 1 : column, position: next };
  }

  private addressOf(column: number): number {
    return this.columnsAt + COLUMN_BYTES * column;
  }
}
