import type { Batch } from "../../columnar/batch.js";
import { batchBytes } from "../../columnar/size.js";
import type { KeyPartitioner } from "../partitioning/partitioner.js";
import type { Sizes } from "./sizes.js";
import type { Step } from "./step.js";
import { Shared, type TaskInput } from "./task-input.js";

/** A small part of one partition, not yet computed. Operators pass morsels on, wrapping their task inputs. */
export interface Morsel {
  readonly partition: number;
  readonly taskInput: TaskInput;
  /** The size of the source rows, before any step filters or widens them. */
  readonly rows: number;
  readonly bytes: number;
  /** For a morsel of a file scan: about what fraction of the scan it is. */
  readonly share?: number;
  /** Frees the blocks that the task input reads. Called once, after the last task that uses it. */
  readonly release?: () => void;
}

/** A list, or a stream with an estimate of its total `rows`. */
export type Morsels<M extends Morsel = Morsel> = readonly M[] | (AsyncIterable<M> & { readonly expectedRows: number });

export function streamOf<M extends Morsel>(expectedRows: number, morsels: AsyncIterable<M>): Morsels<M> {
  return Object.assign(morsels, { expectedRows });
}

export function expectedRows(morsels: Morsels): number {
  return "expectedRows" in morsels ? morsels.expectedRows : totalOf(morsels, "rows");
}

/** An operator's output. */
export interface MorselStream {
  readonly partitionCount: number;
  /** In partition order, and in row order within a partition. A stream can be iterated only once. */
  readonly morsels: Morsels;
  /** Whether the morsels are cheap to recompute, so that sampling them need not materialise them first. */
  readonly cheap: boolean;
  /** Set by an exchange right under a sort: the rows are not yet in their partitions, and the sort moves them there. */
  readonly pendingShuffle?: { readonly partitioner: KeyPartitioner; readonly stage: string };
}

export function mapMorsels(morsels: Morsels, change: (morsel: Morsel) => Morsel): Morsels {
  if (!("expectedRows" in morsels)) return morsels.map(change);
  async function* changed() {
    for await (const morsel of morsels) yield change(morsel);
  }
  return streamOf(morsels.expectedRows, changed());
}

/** Reads morsels in runs, each of which goes on where the last stopped. */
export class MorselCursor {
  private readonly source: AsyncIterator<Morsel>;
  private held: IteratorResult<Morsel> | undefined;

  constructor(morsels: Morsels) {
    this.source = (async function* () {
      yield* morsels;
    })();
  }

  async hasMore(): Promise<boolean> {
    return !(this.held ??= await this.source.next()).done;
  }

  async *takeWhile(test: (morsel: Morsel) => boolean): AsyncGenerator<Morsel> {
    while ((await this.hasMore()) && test(this.held!.value)) {
      const { value } = this.held!;
      this.held = undefined;
      yield value;
    }
  }
}

export async function listOf(morsels: Morsels): Promise<Morsel[]> {
  const list: Morsel[] = [];
  for await (const morsel of morsels) list.push(morsel);
  return list;
}

/** Returns a function that appends these steps to a morsel's task input. */
export function appending(steps: readonly Step[]): (morsel: Morsel) => Morsel {
  const shared = new Shared(steps);
  return (morsel) => ({
    ...morsel,
    taskInput: { kind: "steps", input: morsel.taskInput, steps: shared, partition: morsel.partition },
  });
}

/**
 * Returns a function that runs these row-selecting steps before a morsel's own steps. Several morsels can be derived
 * from one, so none of them releases its blocks.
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

/** The rows from `start` up to `end`. The steps of the morsels must not change their row counts. */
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

export function totalOf(morsels: readonly Morsel[], measure: "rows" | "bytes" | "share"): number {
  return morsels.reduce((total, morsel) => total + (morsel[measure] ?? 0), 0);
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

/** A morsel whose task input consumes all of these. */
export function mergedMorsel(morsels: readonly Morsel[], partition: number, taskInput: TaskInput): Morsel {
  const release = () => morsels.forEach((morsel) => morsel.release?.());
  return { partition, taskInput, rows: totalOf(morsels, "rows"), bytes: totalOf(morsels, "bytes"), release };
}

/** For an operator to which the input's partitions mean nothing: puts all in one, and packs small morsels into one task. */
export function packed(morsels: Morsels, { morselBytes }: Sizes): Morsels {
  let parts: Morsel[] = [];
  let bytes = 0;
  function flush(): Morsel[] {
    const own = parts;
    [parts, bytes] = [[], 0];
    if (own.length < 2) return own.map((morsel) => ({ ...morsel, partition: 0 }));
    const merged = mergedMorsel(own, 0, { kind: "concat", inputs: own.map((part) => part.taskInput) });
    return [own[0].share === undefined ? merged : { ...merged, share: totalOf(own, "share") }];
  }
  function add(morsel: Morsel): Morsel[] {
    const { kind } = sourceOf(morsel.taskInput);
    const isSmall = morsel.bytes <= (kind === "file" ? morselBytes / 8 : kind === "segments" ? morselBytes / 128 : -1);
    if (!isSmall) return [...flush(), { ...morsel, partition: 0 }];
    parts.push(morsel);
    bytes += morsel.bytes;
    return bytes < morselBytes / 2 && parts.length < MOST_PACKED ? [] : flush();
  }
  if (!("expectedRows" in morsels)) return [...morsels.flatMap(add), ...flush()];
  async function* packs(): AsyncGenerator<Morsel> {
    for await (const morsel of morsels) yield* add(morsel);
    yield* flush();
  }
  return streamOf(morsels.expectedRows, packs());
}

/** Leaves every thread a share of even the smallest files. */
const MOST_PACKED = 64;

function sourceOf(taskInput: TaskInput): TaskInput {
  return taskInput.kind === "steps" ? sourceOf(taskInput.input) : taskInput;
}

export function morselOf(batch: Batch, partition: number): Morsel {
  return { partition, taskInput: { kind: "batch", batch }, rows: batch.length, bytes: batchBytes(batch) };
}
