import type { Batch } from "../../../columnar/batch.js";
import { elementsPerRow, fixedVector, wordsOf, type FixedVector, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { BIGINT, DOUBLE } from "../../../types/sql-type.js";
import { converter } from "../../cast/compile.js";
import { doublesOf, intsOf } from "../../kit/arrays.js";
import type { FrameKernel, WindowCall } from "../definition.js";
import { validWhereNonEmpty, wholeFrame, type Frames } from "../frames.js";
import { stateKernel } from "./state-kernel.js";

export function countKernel({ args }: WindowCall): FrameKernel {
  return stateKernel({
    strictArguments: args.length,
    lift: ({ length }) => ({ length, columns: [] }),
    condense: () => ({ length: 1, columns: [] }),
    evaluate({ hiddenRows }, { starts, ends }) {
      const counts = new BigInt64Array(starts.length);
      const words = wordsOf(counts);
      for (let i = 0; i < starts.length; i++) {
        const count = ends[i] - starts[i] + hiddenRows;
        words[2 * i] = count;
        if (count >= 2 ** 32) words[2 * i + 1] = count / 2 ** 32;
      }
      return fixedVector(BIGINT, counts);
    },
  });
}

/** A sum or average that Spark computes in doubles. */
export function floatKernel({ args, settings }: WindowCall, result: "sum" | "mean"): FrameKernel {
  const toDoubles = args[0].type.kind === "double" ? null : converter(args[0].type, DOUBLE, settings);
  const sumsOf = (states: Batch, frames: Frames) => floatSums(doublesOf(states.columns[0]), frames);
  return stateKernel({
    strictArguments: 1,
    lift: ({ length, at }) => ({ length, columns: [toDoubles?.(at(0)) ?? at(0)] }),
    condense: (states) => ({ length: 1, columns: [fixedVector(DOUBLE, sumsOf(states, wholeFrame(states.length)))] }),
    evaluate({ states, hiddenRows }, frames) {
      const sums = sumsOf(states, frames);
      const { starts, ends } = frames;
      if (result === "mean") for (let i = 0; i < sums.length; i++) sums[i] /= ends[i] - starts[i] + hiddenRows;
      return fixedVector(DOUBLE, sums, validWhereNonEmpty(frames));
    },
  });
}

/** A frame of up to this many rows is summed from scratch, which rounds exactly as Spark does. */
const SHORT_FRAME = 32;

/**
 * A two-stack sliding sum. It never subtracts, because a large value leaving the frame would cancel the small ones.
 * Rows before `middle` have stored suffix sums, and later rows are added as they enter. So a frame with a fixed start
 * is summed in row order.
 */
function floatSums(values: Float64Array, { starts, ends }: Frames): Float64Array {
  const sums = new Float64Array(starts.length);
  const fronts = new Float64Array(values.length + 1);
  for (let i = 0, middle = 0, next = 0, back = 0; i < sums.length; i++) {
    const start = starts[i];
    const end = ends[i];
    if (start !== middle && (end - start <= SHORT_FRAME || start >= next)) {
      middle = next = start;
      back = 0;
    } else if (start > middle) {
      middle = next = end;
      fronts[end] = back = 0;
      for (let row = end - 1; row >= start; row--) fronts[row] = values[row] + fronts[row + 1];
    }
    while (next < end) back += values[next++];
    sums[i] = start < middle ? fronts[start] + back : back;
  }
  return sums;
}

/**
 * Sums integers, or decimals that fit 64 bits. A state holds the exact sum modulo 2^64, and an approximate sum as a
 * double, which is close enough to tell how many times the exact one has wrapped around.
 */
export function exactSumKernel({ type, settings }: WindowCall): FrameKernel {
  return stateKernel({
    strictArguments: 1,
    lift: ({ at }) => exactStates(longsOf(at(0))),
    condense(states) {
      const { wrapped, rough } = exactSums(states, wholeFrame(states.length));
      return exactStates(wrapped, rough);
    },
    evaluate({ states }, frames) {
      const { wrapped, rough } = exactSums(states, frames);
      const wrapsAt = (i: number) => Math.round((rough[i] - Number(wrapped[i])) / 2 ** 64);
      const mayWrap = (sum: number) => Math.abs(sum) >= 2 ** 62;
      if (elementsPerRow(type) === 2) {
        const wide = new BigInt64Array(2 * wrapped.length);
        for (let i = 0; i < wrapped.length; i++) {
          wide[2 * i] = wrapped[i];
          wide[2 * i + 1] = BigInt.asIntN(64, wrapped[i] >> 63n);
          if (mayWrap(rough[i])) wide[2 * i + 1] += BigInt(wrapsAt(i));
        }
        return fixedVector(type, wide, validWhereNonEmpty(frames));
      }
      for (let i = 0; settings.ansi && i < rough.length; i++) {
        if (mayWrap(rough[i]) && wrapsAt(i) !== 0) throw sumOverflow();
      }
      return fixedVector(type, wrapped, validWhereNonEmpty(frames));
    },
  });
}

function sumOverflow(): SparkError {
  return new SparkError(
    "ARITHMETIC_OVERFLOW",
    "The sum of a window frame is outside the range of BIGINT. Use `try_sum` to get NULL instead.",
  );
}

function longsOf(vector: Vector): BigInt64Array {
  const { values } = vector as FixedVector;
  if (values instanceof BigInt64Array) return values;
  const [ints, longs] = [intsOf(vector), new BigInt64Array(values.length)];
  const words = wordsOf(longs);
  for (let row = 0; row < ints.length; row++) {
    words[2 * row] = ints[row];
    words[2 * row + 1] = ints[row] >> 31;
  }
  return longs;
}

function exactStates(wrapped: BigInt64Array, rough = roughly(wrapped)): Batch {
  return { length: wrapped.length, columns: [fixedVector(BIGINT, wrapped), fixedVector(DOUBLE, rough)] };
}

function roughly(longs: BigInt64Array): Float64Array {
  const [words, doubles] = [wordsOf(longs), new Float64Array(longs.length)];
  for (let row = 0; row < doubles.length; row++) doubles[row] = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
  return doubles;
}

/** Differences of prefix sums. */
function exactSums({ length, columns }: Batch, { starts, ends }: Frames) {
  const [longs, doubles] = [longsOf(columns[0]), doublesOf(columns[1])];
  const [longTotals, doubleTotals] = [new BigInt64Array(length + 1), new Float64Array(length + 1)];
  for (let row = 0; row < length; row++) {
    longTotals[row + 1] = BigInt.asIntN(64, longTotals[row] + longs[row]);
    doubleTotals[row + 1] = doubleTotals[row] + doubles[row];
  }
  const [wrapped, rough] = [new BigInt64Array(starts.length), new Float64Array(starts.length)];
  for (let i = 0; i < starts.length; i++) {
    wrapped[i] = BigInt.asIntN(64, longTotals[ends[i]] - longTotals[starts[i]]);
    rough[i] = doubleTotals[ends[i]] - doubleTotals[starts[i]];
  }
  return { wrapped, rough };
}
