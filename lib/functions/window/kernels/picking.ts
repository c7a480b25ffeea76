import type { Batch } from "../../../columnar/batch.js";
import { concatVectors } from "../../../columnar/concat.js";
import { sliceBatch } from "../../../columnar/slice.js";
import { valueComparator } from "../../../columnar/sort/comparator.js";
import { takeBatch, takeVector } from "../../../columnar/take.js";
import { repeatValue } from "../../../columnar/values.js";
import { bothValid, type Vector } from "../../../columnar/vector.js";
import type { Arguments, FrameKernel } from "../definition.js";
import { wholeFrame, type Frames } from "../frames.js";
import { stateKernel } from "./state-kernel.js";

// Functions that return the value of one row of the frame. NONE marks a frame with no such row.

const NONE = -1;

const firstArgument = (args: Arguments): Batch => ({ length: args.length, columns: [args.at(0)] });

/**
 * The `n`-th value of the frame, counted from the end if `n` is negative. If there is none, the result is null, or the
 * current row's argument at position `fallback`.
 */
export function nthKernel(n: number, ignoreNulls: boolean, fallback?: number): FrameKernel {
  return stateKernel({
    strictArguments: Number(ignoreNulls),
    lift: firstArgument,
    condense: (states) =>
      n > 0
        ? sliceBatch(states, 0, Math.min(n, states.length))
        : sliceBatch(states, Math.max(0, states.length + n), states.length),
    evaluate({ states }, frames, current) {
      const [values, rows] = [states.columns[0], nthRows(frames, n)];
      return fallback === undefined ? pickOrNull(values, rows) : pickOr(values, rows, current.at(fallback));
    },
  });
}

function nthRows({ starts, ends }: Frames, n: number): Int32Array {
  const rows = new Int32Array(starts.length);
  for (let i = 0; i < rows.length; i++) {
    const row = n > 0 ? starts[i] + n - 1 : ends[i] + n;
    rows[i] = row >= starts[i] && row < ends[i] ? row : NONE;
  }
  return rows;
}

/** The greatest value of the frame if `sign` is 1, and the least if it is -1. */
export function extremeKernel(sign: 1 | -1): FrameKernel {
  return stateKernel({
    strictArguments: 1,
    lift: firstArgument,
    condense: (states) => takeBatch(states, extremeRows(states.columns[0], wholeFrame(states.length), sign)),
    evaluate: ({ states: { columns } }, frames) => pickOrNull(columns[0], extremeRows(columns[0], frames, sign)),
  });
}

/** A monotonic queue: its head is the frame's best row, and each row enters and leaves it once. */
function extremeRows(values: Vector, { starts, ends }: Frames, sign: number): Int32Array {
  const compare = valueComparator(values, values);
  const rows = new Int32Array(starts.length);
  const queue = new Int32Array(values.length);
  for (let i = 0, head = 0, tail = 0, next = 0; i < rows.length; i++) {
    while (head < tail && queue[head] < starts[i]) head++;
    for (next = Math.max(next, starts[i]); next < ends[i]; next++) {
      while (head < tail && sign * compare(next, queue[tail - 1]) > 0) tail--;
      queue[tail++] = next;
    }
    rows[i] = head < tail ? queue[head] : NONE;
  }
  return rows;
}

function pickOrNull(values: Vector, rows: Int32Array): Vector {
  if (!rows.includes(NONE)) return takeVector(values, rows);
  // Repeating a variable-width placeholder under the nulls could take far more memory than the values.
  if (values.layout !== "fixed" || values.length === 0) {
    const padded = concatVectors([repeatValue(values.type, null, 1), values]);
    for (let i = 0; i < rows.length; i++) rows[i]++;
    return takeVector(padded, rows);
  }
  const found = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] === NONE) rows[i] = 0;
    else found[i] = 1;
  }
  const picked = takeVector(values, rows);
  return { ...picked, valid: bothValid(picked.valid, found) };
}

function pickOr(values: Vector, rows: Int32Array, fallbacks: Vector): Vector {
  for (let i = 0; i < rows.length; i++) if (rows[i] === NONE) rows[i] = values.length + i;
  return takeVector(concatVectors([values, fallbacks]), rows);
}
