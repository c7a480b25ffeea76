import type { Batch } from "../../../../columnar/batch.js";
import type { Morsel } from "../../../runtime/morsel.js";
import type { OperatorContext } from "../../../runtime/operator-context.js";
import type { Shared, TaskInput } from "../../../runtime/task-input.js";
import type { Output, ResultSink, Sink } from "../../../runtime/task.js";
import { compileCall, isFrameCall, isTotal } from "../bound-window.js";
import { windowTaskInput, type WindowJob, type WindowWork } from "../window-work.js";
import type { routeBlock, WindowSegment } from "./route.js";
import type { PlacedSegment } from "./segment.js";
import { surveyOf, type BlockSurvey, type Survey } from "./survey.js";

/** Partial aggregate states, in order, that summarise some blocks. */
type Summary = readonly Batch[];

/** Summarises a block together with the summary of what comes before it, or after. */
type Summariser = (before: Summary, block: number, after: Summary) => Promise<Summary>;

/**
 * Two-stack sliding-window aggregation over blocks, which reads each block at most twice. The blocks before `middle`
 * have suffix summaries, and those after it are folded into one as they come.
 */
class Summaries {
  private fronts: Summary[] = [];
  private back: Summary = [];
  private first = 0;
  private middle = 0;
  private end = 0;

  constructor(private readonly summarise: Summariser) {}

  /** The summary of the blocks from `start` up to `end`. */
  async of(start: number, end: number): Promise<Summary> {
    if (start >= end) return [];
    // A frame bound with a month interval can move backwards near the end of a month.
    if (start >= this.end || start < this.first || end < this.end) this.restart(start);
    if (start > this.middle) await this.fillFronts(start, end);
    for (; this.end < end; this.end++) this.back = await this.summarise(this.back, this.end, []);
    return [...(this.fronts[start - this.first] ?? []), ...this.back];
  }

  private restart(block: number): void {
    this.first = this.middle = this.end = block;
    this.fronts = [];
    this.back = [];
  }

  private async fillFronts(start: number, end: number): Promise<void> {
    this.restart(end);
    for (; this.first > start; this.first--) {
      this.fronts.push(await this.summarise([], this.first - 1, this.fronts.at(-1) ?? []));
    }
    this.fronts.reverse();
  }
}

/**
 * Evaluates a window over one partition that is too large for a task. Its sorted rows are stored as `blocks`. A survey
 * locates each block in the partition, and the blocks are split into segments by where their frames lie. The task of a
 * segment reads only the blocks in which its frames start and end, and a summary of those between.
 */
export async function* largePartition(
  blocks: readonly Morsel[],
  work: Shared<WindowWork>,
  context: OperatorContext,
): AsyncGenerator<Morsel> {
  const { window } = work.value;
  const reader = new BlockReader(blocks, work, context);
  const survey = surveyOf(window, await reader.each<BlockSurvey>(() => ({ kind: "survey" })));
  const routes = await reader.each<ReturnType<typeof routeBlock>>(
    (block) => ({ kind: "route", block }),
    [survey.index],
  );
  const segments = routes.flatMap((route) => route.segments);
  const summarisers = window.calls.map((bound, call) => {
    const compiled = compileCall(bound, context.settings);
    const summaries = new Summaries((before, block, after) =>
      reader.one(block, { kind: "summarise", call }, before, after),
    );
    if (!isFrameCall(compiled) || !isTotal(compiled)) return (start: number, end: number) => summaries.of(start, end);
    const job = { kind: "total", call, rows: survey.countedBefore[call][blocks.length] } as const;
    let total: Batch[] | undefined;
    return async () => (total ??= await reader.one(0, job, await summaries.of(0, blocks.length)));
  });

  let unreleased = segments.length;
  const release = () => --unreleased === 0 && blocks.forEach((block) => block.release?.());
  for (const segment of segments) {
    const between: TaskInput[][] = [];
    for (const [call, [start, end]] of segment.reaches.entries()) {
      between.push(taskInputsOf(await summarisers[call](start + 1, end)));
    }
    const placed = place(segment, survey);
    const inputs = [...between, ...placed.read.map(({ block }) => [blocks[block].taskInput])];
    const [rows, own] = [segment.end - segment.start, blocks[segment.block]];
    const taskInput = windowTaskInput(work, { kind: "segment", segment: placed }, inputs);
    yield { partition: own.partition, taskInput, rows, bytes: (own.bytes * rows) / own.rows, release };
  }
}

function place(segment: WindowSegment, { surroundings, countedBefore }: Survey): PlacedSegment {
  const read = [...new Set([segment.block, ...segment.reaches.flat()])]
    .filter((block) => block >= 0 && block < surroundings.length)
    .map((block) => ({ block, rowsBefore: surroundings[block].rowsBefore }));
  const rowsBetween = segment.reaches.map(([start, end], call) =>
    start < end ? countedBefore[call][end] - countedBefore[call][start + 1] : 0,
  );
  return { ...segment, surroundings: surroundings[segment.block], read, rowsBetween };
}

/** Runs tasks that read a block without releasing it. `others` are their further inputs. */
class BlockReader {
  constructor(
    private readonly blocks: readonly Morsel[],
    private readonly work: Shared<WindowWork>,
    private readonly context: OperatorContext,
  ) {}

  each<Result extends object>(
    jobFor: (block: number) => WindowJob,
    ...others: (readonly Batch[])[]
  ): Promise<Result[]> {
    const tasks = this.blocks.map((_, block) => this.task(block, jobFor(block), others));
    return this.run<ResultSink<Result>>(tasks, { kind: "result" }) as Promise<Result[]>;
  }

  /** Gives no batch if no row came out. */
  one(block: number, job: WindowJob, ...others: (readonly Batch[])[]): Promise<Batch[]> {
    return this.run([this.task(block, job, others)], { kind: "retain" });
  }

  private task(block: number, job: WindowJob, others: readonly (readonly Batch[])[]): Morsel {
    const morsel = this.blocks[block];
    const taskInput = windowTaskInput(this.work, job, [[morsel.taskInput], ...others.map(taskInputsOf)]);
    return { ...morsel, taskInput, release: undefined };
  }

  private async run<S extends Sink>(tasks: readonly Morsel[], sink: S): Promise<Output<S>[]> {
    const outputs: Output<S>[] = [];
    for await (const { output } of this.context.run(tasks, sink, { counted: false })) outputs.push(output);
    return outputs;
  }
}

function taskInputsOf(batches: readonly Batch[]): TaskInput[] {
  return batches.map((batch) => ({ kind: "batch", batch }));
}
