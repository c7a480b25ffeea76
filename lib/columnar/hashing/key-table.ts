import type { SqlType } from "../../types/sql-type.js";
import { filled, runKernel } from "../../wasm/run-kernel.js";
import { concatVectors } from "../concat.js";
import { takeInts, takeVector } from "../take.js";
import { inTask } from "../task-memory.js";
import { vectorFromValues } from "../values.js";
import type { Vector } from "../vector.js";
import { distinctCodes } from "./distinct-codes.js";
import { canonical, indexFor, Tables, type KeyIndex } from "./key-index.js";

/**
 * Numbers the distinct rows of some key columns 0, 1, 2... in the order in which they first appear. Keys are equal as
 * GROUP BY has it: null equals null, NaN equals NaN, the two zeros are one, and strings follow their collation.
 */
export class KeyTable {
  private readonly index: KeyIndex;
  private readonly parts: Vector[][] = [];

  /** With `allNew`, it expects most keys to be distinct. */
  constructor(
    private readonly types: readonly SqlType[],
    allNew = false,
  ) {
    this.index = indexFor(types, new Tables(inTask, allNew));
  }

  get size(): number {
    return this.index.size;
  }

  /** The id of each row. A key that is new gets the next id. */
  add(keys: readonly Vector[], length: number): Int32Array {
    const distinct = distinctCodes(keys, length);
    if (distinct) return takeInts(this.add(distinct.keys, distinct.keys[0].length), distinct.codes);
    const known = this.size;
    const ids = this.index.idsOf(keys, length, true);
    if (this.size > known) {
      const rows = firstRows(ids, known, this.size);
      this.parts.push(keys.map((key) => canonical(takeVector(key, rows))));
    }
    return ids;
  }

  /** The id of each row, or -1 if its key was never added. */
  find(keys: readonly Vector[], length: number): Int32Array {
    return this.index.idsOf(keys, length, false);
  }

  /** The key columns, with a row for each id. */
  keys(): Vector[] {
    const { parts } = this;
    if (parts.length === 0) return this.types.map((type) => vectorFromValues(type, []));
    return parts.length === 1 ? parts[0] : parts[0].map((_, i) => concatVectors(parts.map((part) => part[i])));
  }
}

/** The row at which each id from `start` up to `end` first appears. */
function firstRows(ids: Int32Array, start: number, end: number): Int32Array {
  const rows = inTask(Int32Array, end - start);
  if (runKernel("findFirstRows", ids, start, rows.length, filled(rows)) !== null) return rows;
  for (let row = 0, next = start; next < end; row++) if (ids[row] === next) rows[next++ - start] = row;
  return rows;
}
