import type { Batch } from "../../../columnar/batch.js";
import { concatBatches } from "../../../columnar/concat.js";
import { shareBatch } from "../../../columnar/share.js";
import { batchBytes } from "../../../columnar/size.js";
import { sliceBatch } from "../../../columnar/slice.js";
import { morselOf, streamOf, type Morsel, type Morsels } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import type { TaskInput } from "../../runtime/task-input.js";
import type { ResultSink } from "../../runtime/task.js";
import { ALL_ITEMS, type Attempt, type FanOut, type ItemRange, type ItemRequest } from "./attempt.js";

/** A reference count on stored morsels that several tasks read. Its creator holds the first reference. */
export class Lease {
  private holders = 1;
  private readonly releaseParent: (() => void) | undefined;

  /** To hold this lease is also to hold its `parent`. */
  constructor(
    private readonly morsels: readonly Morsel[],
    parent?: Lease,
  ) {
    this.releaseParent = parent?.hold();
  }

  /** Takes a reference, and returns the function that drops it. */
  hold(): () => void {
    this.holders++;
    return () => this.letGo();
  }

  letGo(): void {
    if (--this.holders > 0) return;
    for (const morsel of this.morsels) morsel.release?.();
    this.releaseParent?.();
  }
}

/** Work that may give many rows for each row of a morsel. */
export interface Multiplication {
  readonly morsel: Morsel;
  readonly taskInputFor: (input: TaskInput, request: ItemRequest) => TaskInput;
  /** Keeps alive the other blocks that those task inputs read. */
  readonly lease?: Lease;
}

/**
 * The outputs in order, as morsels of bounded size. Each input is attempted in one task, and is split if its output
 * would be too large. The splits are computed lazily, so a LIMIT stops early.
 */
export function multiply(expectedRows: number, jobs: AsyncIterable<Multiplication>, context: OperatorContext): Morsels {
  async function* attempts() {
    for await (const job of jobs) {
      yield {
        ...job.morsel,
        taskInput: job.taskInputFor(job.morsel.taskInput, "attempt"),
        job,
        letGo: job.lease?.hold(),
      };
    }
  }
  async function* outputs(): AsyncGenerator<Morsel> {
    const sink: ResultSink<Attempt> = { kind: "result" };
    for await (const { morsel, output } of context.run(streamOf(expectedRows, attempts()), sink)) {
      yield* morselsAfter(output, morsel.job, context);
      morsel.letGo?.();
    }
  }
  return streamOf(expectedRows, outputs());
}

function* morselsAfter(
  { batch: attempted, fanOut }: Attempt,
  job: Multiplication,
  { sizes }: OperatorContext,
): Generator<Morsel> {
  const { partition } = job.morsel;
  if (attempted.length === 0) return;
  if (!fanOut) return yield morselOf(attempted, partition);
  for (const { batch, items, load } of cutsOf(attempted, fanOut)) {
    yield {
      partition,
      taskInput: job.taskInputFor({ kind: "batch", batch }, items),
      rows: batch.length,
      bytes: Math.max(batchBytes(batch), Math.ceil((load * sizes.morselBytes) / 2)),
      release: job.lease?.hold(),
    };
  }
}

interface Cut {
  /** A copy, since posting a view to a worker would clone its whole buffer. */
  readonly batch: Batch;
  readonly items: ItemRange;
  readonly load: number;
}

/** Cuts a batch into parts that give about a morsel each: some whole rows, or some of the items of one row. */
function* cutsOf(input: Batch, { counts, loads }: FanOut): Generator<Cut> {
  for (let start = 0, end = 1; start < input.length; start = end++) {
    let load = loads[start];
    while (end < input.length && load + loads[end] <= 1) load += loads[end++];
    const rows = sliceBatch(input, start, end);
    if (load > 1 && counts[start] > 1) yield* cutsOfRow(shareBatch(rows), counts[start], load);
    else yield { batch: concatBatches([rows]), items: ALL_ITEMS, load };
  }
}

function* cutsOfRow(batch: Batch, count: number, load: number): Generator<Cut> {
  const step = Math.ceil(count / Math.ceil(load));
  for (let from = 0; from < count; from += step) yield { batch, items: { from, to: from + step }, load: 1 };
}
