import type { Batch } from "../../../columnar/batch.js";
import { takeVector } from "../../../columnar/take.js";
import { repeatValue } from "../../../columnar/values.js";
import { bothValid, type Vector } from "../../../columnar/vector.js";
import { rowsWhere } from "../../../columnar/flags.js";
import { trueFlags } from "../../../functions/kit/arrays.js";
import type { Arguments } from "../../../functions/window/definition.js";
import type { FrameCall } from "./bound-window.js";

/** The arguments of some rows of a batch, or of all. The keys of WITHIN GROUP follow them. */
export function argumentsOf(call: FrameCall, batch: Batch, rows: Int32Array | null = null): Arguments {
  const length = rows?.length ?? batch.length;
  const vectors: Vector[] = [];
  function read(position: number): Vector {
    const { type, column, constant } = call.args[position] ?? call.orderings[position - call.args.length];
    if (column === null) return repeatValue(type, constant ?? null, length);
    return rows
      ? takeVector({ ...batch.columns[column], valid: validityOf(position, column) }, rows)
      : batch.columns[column];
  }
  const validityOf = (position: number, column: number) =>
    position < call.kernel.strictArguments ? null : batch.columns[column].valid;
  return { length, at: (position) => (vectors[position] ??= read(position)) };
}

/** The rows that a function aggregates: those that pass its FILTER and have no null in a strict argument. */
interface CountedRows {
  readonly args: Arguments;
  /** Turns positions among all the rows into positions among these. */
  renumber(positions: Int32Array): Int32Array;
}

export function countedRows(call: FrameCall, batch: Batch): CountedRows {
  const flags = countedFlags(call, batch);
  if (!flags?.includes(0)) return { args: argumentsOf(call, batch), renumber: (positions) => positions };
  const before = new Int32Array(flags.length + 1);
  for (let row = 0; row < flags.length; row++) before[row + 1] = before[row] + flags[row];
  function renumber(positions: Int32Array): Int32Array {
    const renumbered = new Int32Array(positions.length);
    for (let i = 0; i < positions.length; i++) renumbered[i] = before[positions[i]];
    return renumbered;
  }
  return { args: argumentsOf(call, batch, rowsWhere(flags)), renumber };
}

function countedFlags({ args, filter, kernel }: FrameCall, { length, columns }: Batch): Uint8Array | null {
  let flags = filter === null ? null : trueFlags(columns[filter]);
  for (const { column, constant } of args.slice(0, kernel.strictArguments)) {
    if (column !== null) flags = bothValid(flags, columns[column].valid);
    else if (constant === null) return new Uint8Array(length);
  }
  return flags;
}
