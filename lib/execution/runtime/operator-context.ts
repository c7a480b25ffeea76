import type { RunOptions } from "../../common/run-options.js";
import type { Settings } from "../../common/settings.js";
import type { QueryStorage } from "../memory/query-storage.js";
import type { ShuffleBlock } from "../memory/shuffle-block.js";
import { expectedRows, type Morsel, type Morsels } from "./morsel.js";
import type { ScanCounters } from "./progress.js";
import type { RunningQuery } from "./running-query.js";
import { sizesFor, type Sizes } from "./sizes.js";
import { rowCountOf, type Output, type Sink, type TaskOutput } from "./task.js";

interface Finished<S extends Sink, M extends Morsel> {
  readonly morsel: M;
  readonly partition: number;
  readonly output: Output<S>;
}

interface Started {
  readonly morsel: Morsel;
  readonly onThread: boolean;
  readonly result: Promise<TaskOutput>;
}

/** Enough tasks under way for each thread that none waits while the oldest task is finishing. */
const TASKS_PER_THREAD = 8;

/**
 * A running query, as one of its operators sees it. Every batch is computed through `run`, which is how every operator
 * gets threads, the memory budget, cancellation and progress.
 */
export class OperatorContext {
  readonly settings: Settings;
  readonly sizes: Sizes;
  readonly storage: QueryStorage;

  constructor(
    private readonly query: RunningQuery,
    /** The name under which this operator's work is reported. */
    readonly name: string,
  ) {
    this.settings = query.settings;
    this.sizes = sizesFor(query.settings.memoryLimit);
    this.storage = query.storage;
  }

  get nestedOptions(): RunOptions {
    return this.query.nestedOptions;
  }

  get scanned(): ScanCounters {
    return this.query.progress.scanned;
  }

  forOperator(name: string): OperatorContext {
    return new OperatorContext(this.query, name);
  }

  /**
   * Runs a task for each morsel. Outputs come in the order of the morsels, and an empty one is left out. It works only a
   * few tasks ahead of its reader.
   */
  async *run<S extends Sink, M extends Morsel>(
    morsels: Morsels<M>,
    sink: S,
    { counted = true } = {},
  ): AsyncGenerator<Finished<S, M>> {
    const { query } = this;
    const counters = counted ? query.progress.countersOf(this) : { rows: 0, workDone: 0, workExpected: 0 };
    counters.workExpected += expectedRows(morsels);
    const started: Started[] = [];
    // What a morsel's steps do to its size is unknown, so each is expected to do as the one before.
    let growth = 1;

    const finishOldest = async (): Promise<Finished<S, M>[]> => {
      const { morsel, result } = started.shift()!;
      const output = await query.finish(result);
      morsel.release?.();
      if (output && "stored" in output) growth = (output as ShuffleBlock).size / weightOf(morsel);
      counters.rows += rowCountOf(output);
      counters.workDone += morsel.rows;
      query.progress.reportIfDue();
      return output ? [{ morsel: morsel as M, partition: morsel.partition, output: output as Output<S> }] : [];
    };

    for await (const morsel of morsels) {
      started.push(this.start(morsel, sink, growth));
      while (this.isFull(started)) yield* await finishOldest();
    }
    while (started.length > 0) yield* await finishOldest();
  }

  private start(morsel: Morsel, sink: Sink, growth: number): Started {
    const { query, settings } = this;
    query.checkRunning();
    const stores = sink.kind === "store" || sink.kind === "divide";
    const room = stores ? this.storage.reserve(Math.ceil(weightOf(morsel) * growth)) : undefined;
    const task = { taskInput: morsel.taskInput, sink, destination: room?.destination ?? null, settings };
    const onThread = query.takesThread(morsel.bytes);
    return {
      morsel,
      onThread,
      result: query.start(task, onThread, (output) => room?.settle(output as ShuffleBlock | null)),
    };
  }

  private isFull(started: readonly Started[]): boolean {
    if (started.length === 0) return false;
    if (!started[started.length - 1].onThread || started.length >= TASKS_PER_THREAD * this.settings.threads)
      return true;
    return started.reduce((total, { morsel }) => total + morsel.bytes, 0) >= this.sizes.runningBytes;
  }
}

/** Rows with no columns take no bytes, and yet steps can compute columns from them. */
function weightOf({ bytes, rows }: Morsel): number {
  return bytes || rows || 1;
}
