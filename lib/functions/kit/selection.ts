import { concatVectors } from "../../columnar/concat.js";
import { rowsWhere } from "../../columnar/flags.js";
import { allRows, takeInts, takeVector } from "../../columnar/take.js";
import { inTask } from "../../columnar/task-memory.js";
import { repeatValue } from "../../columnar/values.js";
import type { Vector } from "../../columnar/vector.js";
import type { SqlType } from "../../types/sql-type.js";
import { runKernel, updated } from "../../wasm/run-kernel.js";
import { subsetOf, type Evaluator, type Rows } from "../rows.js";

/** Values for some rows of a batch: `vector[i]` belongs at `positions[i]`. */
export interface PartialResult {
  readonly positions: Int32Array;
  readonly vector: Vector;
}

/** The rows of a batch that reach a branch. A branch runs on no others, because it might fail on them. */
export class Selection {
  private constructor(
    private readonly whole: Rows,
    readonly rows: Rows,
    readonly positions: Int32Array,
  ) {}

  static all(rows: Rows): Selection {
    return new Selection(rows, rows, allRows(rows.length, inTask(Int32Array, rows.length)));
  }

  get length(): number {
    return this.positions.length;
  }

  /** Keeps the rows whose flag (one per selected row) is 1. As with a validity, null flags mean all 1s. */
  where(flags: Uint8Array | null): Selection {
    return flags ? this.keep(flags, 0) : this;
  }

  whereNot(flags: Uint8Array): Selection {
    return this.keep(flags, 1);
  }

  evaluate(evaluator: Evaluator): PartialResult {
    return { positions: this.positions, vector: evaluator(this.rows) };
  }

  private keep(flags: Uint8Array, unwanted: 0 | 1): Selection {
    if (!flags.includes(unwanted)) return this;
    const { whole, positions } = this;
    const kept = rowsWhere(flags, unwanted ? 0 : 1);
    const chosen = this.rows === whole ? kept : takeInts(positions, kept);
    return new Selection(whole, subsetOf(whole, chosen), chosen);
  }
}

/** Scatters partial results into row order. Later ones overwrite earlier ones, and uncovered rows are null. */
export function merge(type: SqlType, length: number, parts: readonly PartialResult[]): Vector {
  const last = parts.at(-1);
  if (!last) return repeatValue(type, null, length);
  if (last.positions.length === length) return { ...last.vector, type };
  const sources = inTask(Int32Array, length).fill(0);
  let source = 1;
  for (const { positions } of parts) {
    if (runKernel("numberPositions", positions, positions.length, source, updated(sources)) === null)
      positions.forEach((position, i) => (sources[position] = source + i));
    source += positions.length;
  }
  // Source 0 is a null.
  const pool = concatVectors([repeatValue(type, null, 1), ...parts.map(({ vector }) => vector)]);
  const merged = takeVector(pool, sources);
  return merged.valid?.includes(0) ? merged : { ...merged, valid: null };
}
