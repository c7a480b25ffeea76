import type { Batch } from "../../../columnar/batch.js";
import { concatVectors } from "../../../columnar/concat.js";
import { allRows, takeVector } from "../../../columnar/take.js";
import type { ListVector, Vector } from "../../../columnar/vector.js";
import type { Accumulator, AggregateDefinition, TypedAggregateCall } from "../../aggregate/definition.js";
import type { Arguments, FrameKernel } from "../definition.js";
import { distinctFrames, totalLength, wholeFrame, type Frames } from "../frames.js";
import { BlockTree, stateLeaves, type Leaves } from "./block-tree.js";

/** Frames are evaluated this many at a time, so that their states fit the cache. */
const FRAMES_AT_ONCE = 4096;
/** Fewer frames are taken if their states could hold more than this many values in total. */
const VALUES_AT_ONCE = 2 ** 20;

/** Evaluates any aggregate over window frames, by merging partial aggregates. */
export function mergingKernel(definition: AggregateDefinition, call: TypedAggregateCall): FrameKernel {
  function accumulatorFor(groups: number): Accumulator {
    const accumulator = definition.accumulator(call);
    accumulator.resize(groups);
    return accumulator;
  }
  const keepsValues = listsIn(accumulatorFor(0).state()).length > 0;
  const vectorsOf = ({ at }: Arguments) => [...call.args, ...call.orderings].map((_, position) => at(position));

  function evaluate(leaves: Leaves, allFrames: Frames): Vector {
    const tree = new BlockTree(leaves, accumulatorFor);
    const { frames, frameOf } = distinctFrames(allFrames);
    const mayOutgrow = keepsValues && totalLength(frames.starts, frames.ends) > leaves.length + VALUES_AT_ONCE;
    const mostValues = mayOutgrow ? valuesIn(tree.accumulate(wholeFrame(leaves.length)).state()) : 0;
    const results = Array.from(portions(frames, mostValues), (portion) => tree.accumulate(portion).finish());
    return takeVector(concatVectors(results), frameOf);
  }

  return {
    kind: "frame",
    strictArguments: 0,
    lift(args) {
      const accumulator = accumulatorFor(args.length);
      accumulator.update(allRows(args.length), vectorsOf(args));
      return { length: args.length, columns: [accumulator.state()] };
    },
    summarise(before, rows, after) {
      const accumulator = accumulatorFor(1);
      const merge = ({ length, columns }: Batch) => accumulator.merge(new Int32Array(length), columns[0]);
      before.forEach(merge);
      accumulator.update(new Int32Array(rows.length), vectorsOf(rows));
      after.forEach(merge);
      return { length: 1, columns: [accumulator.state()] };
    },
    evaluate: ({ states }, frames) => evaluate(stateLeaves(states.columns[0]), frames),
    evaluateRows: (args, frames) => evaluate(rowLeaves(args.length, vectorsOf(args)), frames),
  };
}

function rowLeaves(length: number, args: readonly Vector[]): Leaves {
  return {
    length,
    addTo(accumulator, groups, rows) {
      const taken = args.map((arg) => takeVector(arg, rows));
      accumulator.update(groups, taken);
    },
  };
}

function listsIn(state: Vector): ListVector[] {
  return state.layout === "list" ? [state] : state.layout === "struct" ? state.fields.flatMap(listsIn) : [];
}

function valuesIn(state: Vector): number {
  return listsIn(state).reduce((total, { offsets, length }) => total + offsets[length] - offsets[0], 0);
}

/** Splits frames to fit both limits. A frame's state holds at most one value per row, and at most `mostValues`. */
function* portions({ starts, ends }: Frames, mostValues: number): Generator<Frames> {
  for (let first = 0, end = 0; first < starts.length; first = end) {
    const last = Math.min(starts.length, first + FRAMES_AT_ONCE);
    for (let values = 0; end < last && values < VALUES_AT_ONCE; end++) {
      values += Math.min(mostValues, ends[end] - starts[end]);
    }
    yield { starts: starts.subarray(first, end), ends: ends.subarray(first, end) };
  }
}
