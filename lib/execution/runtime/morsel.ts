import type { Batch } from "../../columnar/batch.js";
import { batchBytes } from "../../columnar/size.js";
import type { Step } from "./step.js";
import { Shared, type TaskInput } from "./task-input.js";

/** A small part of one partition, not yet computed. Operators pass morsels on, adding to their recipes. */
export interface Morsel {
  readonly partition: number;
  readonly taskInput: TaskInput;
  /** The size of what the recipe starts from. Its steps may change that. */
  readonly rows: number;
  readonly bytes: number;
  /** Called once, when the recipe will not be followed again, to free what it reads. */
  readonly release?: () => void;
}

/** A list, or a stream that says how many `rows` its morsels will have between them. That is only for progress. */
export type Morsels<M extends Morsel = Morsel> = readonly M[] | (AsyncIterable<M> & { readonly expectedRows: number });

export function streamOf<M extends Morsel>(expectedRows: number, morsels: AsyncIterable<M>): Morsels<M> {
  return Object.assign(morsels, { expectedRows });
}

export function expectedRows(morsels: Morsels): number {
  return "expectedRows" in morsels ? morsels.expectedRows : totalOf(morsels, "rows");
}

/** What an operator gives. */
export interface MorselStream {
  readonly partitionCount: number;
  /** In partition order, and in row order within a partition. They can be gone through once. */
  readonly morsels: Morsels;
  /** Whether following a recipe twice costs so little that a sample need not store its input. */
  readonly cheap: boolean;
}

export function mapMorsels(morsels: Morsels, change: (morsel: Morsel) => Morsel): Morsels {
  if (!("expectedRows" in morsels)) return morsels.map(change);
  async function* changed() {
    for await (const morsel of morsels) yield change(morsel);
  }
  return streamOf(morsels.expectedRows, changed());
}

export async function listOf(morsels: Morsels): Promise<Morsel[]> {
  const list: Morsel[] = [];
  for await (const morsel of morsels) list.push(morsel);
  return list;
}

/** The function that adds these steps to a morsel's recipe. */
export function appending(steps: readonly Step[]): (morsel: Morsel) => Morsel {
  const shared = new Shared(steps);
  return (morsel) => ({
    ...morsel,
    taskInput: { kind: "steps", input: morsel.taskInput, steps: shared, partition: morsel.partition },
  });
}

/**
 * The function that makes a morsel of some of another's rows, chosen by these steps before its own steps run.
 * Several can be made from one, so none of them frees what it reads.
 */
export function prepending(steps: readonly Step[]): (morsel: Morsel) => Morsel {
  const shared = new Shared(steps);
  // A slice counts rows by position, so it has to see them all.
  const prepend = (taskInput: TaskInput): TaskInput =>
    taskInput.kind === "steps" && !taskInput.steps.value.some((step) => step.kind === "slice")
      ? { ...taskInput, input: prepend(taskInput.input) }
      : { kind: "steps", input: taskInput, steps: shared, partition: 0 };
  return (morsel) => ({ ...morsel, taskInput: prepend(morsel.taskInput), release: undefined });
}

/** The rows from `start` up to `end`, of morsels whose steps neither add nor remove any. */
export function sliceMorsels(morsels: readonly Morsel[], start: number, end: number): Morsel[] {
  const kept: Morsel[] = [];
  let before = 0;
  for (const morsel of morsels) {
    const [from, to] = [Math.max(0, start - before), Math.min(morsel.rows, end - before)];
    before += morsel.rows;
    if (from >= to) continue;
    const part = to - from === morsel.rows ? morsel : prepending([{ kind: "slice", start: from, end: to }])(morsel);
    kept.push({ ...part, rows: to - from, bytes: (morsel.bytes * (to - from)) / morsel.rows });
  }
  return kept;
}

export function withSteps(stream: MorselStream, steps: readonly Step[]): MorselStream {
  return { ...stream, morsels: mapMorsels(stream.morsels, appending(steps)) };
}

export function totalOf(morsels: readonly Morsel[], measure: "rows" | "bytes"): number {
  return morsels.reduce((total, morsel) => total + morsel[measure], 0);
}

/** Splits morsels that are in partition order into one list for each partition that has any. */
export function byPartition(morsels: readonly Morsel[]): Morsel[][] {
  const groups: Morsel[][] = [];
  for (const morsel of morsels) {
    if (groups.at(-1)?.[0].partition === morsel.partition) groups[groups.length - 1].push(morsel);
    else groups.push([morsel]);
  }
  return groups;
}

/** The morsel of a recipe that consumes all of these. */
export function mergedMorsel(morsels: readonly Morsel[], partition: number, taskInput: TaskInput): Morsel {
  const release = () => morsels.forEach((morsel) => morsel.release?.());
  return { partition, taskInput, rows: totalOf(morsels, "rows"), bytes: totalOf(morsels, "bytes"), release };
}

export function morselOf(batch: Batch, partition: number): Morsel {
  return { partition, taskInput: { kind: "batch", batch }, rows: batch.length, bytes: batchBytes(batch) };
}
