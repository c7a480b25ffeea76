import type { ValueRange } from "../../columnar/batch.js";
import type { SortKey } from "../../columnar/sort/comparator.js";
import { mergedMorsel, streamOf, withSteps, type Morsel, type MorselStream } from "../runtime/morsel.js";
import type { OperatorContext } from "../runtime/operator-context.js";
import type { TaskInput } from "../runtime/task-input.js";
import { replayable } from "./materialise.js";
import type { Execute } from "./operator.js";
import { cutStream, cutToFit, partitionPieces, rowsIn, type Piece } from "./pieces.js";

/** SORT BY. */
export function sortPartitions(keys: readonly SortKey[]): Execute {
  return async ([input], context) => {
    const { pendingShuffle, partitionCount } = input;
    const pieces = pendingShuffle
      ? await cutStream(input, keys, context.forOperator(pendingShuffle.stage), pendingShuffle.partitioner)
      : partitionPieces(await replayable(input, context));
    return { partitionCount, morsels: streamOf(rowsIn(pieces), sortPieces(pieces, keys, context)), cheap: false };
  };
}

/** ORDER BY. One output partition is enough, since its pieces are sorted in parallel. */
export function sortAll(keys: readonly SortKey[]): Execute {
  return ([input], context) => sortTogether(input, keys, context);
}

/** ORDER BY under a LIMIT: only the first `count` rows of each morsel can be among the first `count` of all. */
export function sortTop(keys: readonly SortKey[], count: number): Execute {
  return ([input], context) => {
    const morsels = Array.isArray(input.morsels) ? pruneForTopK(input.morsels, keys[0], count) : input.morsels;
    return sortTogether(withSteps({ ...input, morsels, cheap: false }, [{ kind: "top", keys, count }]), keys, context);
  };
}

async function sortTogether(
  input: MorselStream,
  keys: readonly SortKey[],
  context: OperatorContext,
): Promise<MorselStream> {
  const pieces = await cutStream(input, keys, context);
  return { partitionCount: 1, morsels: streamOf(rowsIn(pieces), sortPieces(pieces, keys, context)), cheap: false };
}

/** A sample sort: rows are range-partitioned by key and each range is sorted by itself, so nothing is merged. */
export function sortMorsels(
  morsels: readonly Morsel[],
  partition: number,
  keys: readonly SortKey[],
  context: OperatorContext,
): AsyncGenerator<Morsel> {
  return sortPieces([{ partition, morsels, singleKey: false }], keys, context);
}

async function* sortPieces(
  pieces: readonly Piece[],
  keys: readonly SortKey[],
  context: OperatorContext,
): AsyncGenerator<Morsel> {
  for await (const { partition, morsels: piece, singleKey } of cutToFit(pieces, keys, context)) {
    if (singleKey) yield* piece.map((morsel) => ({ ...morsel, partition }));
    else yield mergedMorsel(piece, partition, { kind: "sort", inputs: piece.map((morsel) => morsel.taskInput), keys });
  }
}

/**
 * Prunes morsels by their min/max statistics. A morsel with at least `count` rows rules out every morsel whose keys all
 * come after its own: nearly all of them, in roughly ordered data such as logs.
 */
export function pruneForTopK(morsels: readonly Morsel[], { column, ascending }: SortKey, count: number): Morsel[] {
  const precedes = (a: number | bigint, b: number | bigint) => (ascending ? a < b : a > b);
  const ranges = morsels.map((morsel) => knownRange(morsel.taskInput, column));
  let bound: number | bigint | undefined;
  ranges.forEach((range, i) => {
    const last = range && morsels[i].rows >= count ? range[ascending ? "most" : "least"] : undefined;
    if (last !== undefined && (bound === undefined || precedes(last, bound))) bound = last;
  });
  return morsels.filter(
    (_, i) => !(ranges[i] && bound !== undefined && precedes(bound, ranges[i][ascending ? "least" : "most"])),
  );
}

/** The min/max statistics of a column, if the task input is a projection of a whole in-memory batch. */
function knownRange(taskInput: TaskInput, column: number): ValueRange | null {
  if (taskInput.kind === "batch") return taskInput.batch.ranges?.[column] ?? null;
  if (taskInput.kind !== "steps") return null;
  let position = column;
  for (const step of taskInput.steps.value.toReversed()) {
    if (step.kind !== "select") return null;
    position = step.positions[position];
  }
  return knownRange(taskInput.input, position);
}
