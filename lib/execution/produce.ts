import type { Batch } from "../columnar/batch.js";
import { asOneBatch } from "../columnar/concat.js";
import { LazyBatch } from "../columnar/lazy-batch.js";
import { sortPiece } from "../columnar/sort/sort-piece.js";
import { inTask } from "../columnar/task-memory.js";
import { fixedVector } from "../columnar/vector.js";
import type { Settings } from "../common/settings.js";
import { loadReader } from "../io/formats.js";
import { chunkDecoder } from "../io/chunks.js";
import { BIGINT } from "../types/sql-type.js";
import { readSegments } from "./memory/shuffle-block.js";
import { compileStep, type Step, type StepKernel } from "./runtime/step.js";
import type { Combiner, Shared, TaskInput, Work } from "./runtime/task-input.js";

/**
 * Loads and compiles what a task input needs. The function that it returns is synchronous, so that it can work in task
 * memory. The batch is left in parts, to be joined where it is going.
 */
export async function producerOf(taskInput: TaskInput, settings: Settings): Promise<() => readonly Batch[]> {
  switch (taskInput.kind) {
    case "batch":
      return () => [taskInput.batch];
    case "range":
      return () => [rangeBatch(taskInput.start, taskInput.step, taskInput.length)];
    case "file":
    case "steps": {
      const produce = await lazyProducerOf(taskInput, settings);
      return () => [produce().toBatch()];
    }
    case "segments":
      return () => readSegments(taskInput.stored.value, taskInput.segments);
    case "segment":
      return () => readSegments([taskInput.stored], Float64Array.of(0, taskInput.start, taskInput.end));
    case "concat":
      return producerOfAll(taskInput.inputs, settings);
    case "combine": {
      const combine = await resultProducerOf(taskInput, settings);
      return () => [combine() as Batch];
    }
    case "sort": {
      const input = await producerOfAll(taskInput.inputs, settings);
      return () => sortPiece(input(), taskInput.keys);
    }
    case "inspect":
      throw new TypeError("An inspection gives no batch");
  }
}

/** The same, but a file's columns are not decoded before the filters above it have run. */
async function lazyProducerOf(taskInput: TaskInput, settings: Settings): Promise<() => LazyBatch> {
  if (taskInput.kind === "file")
    return chunkDecoder(taskInput.table.value, taskInput.chunk, taskInput.positions, settings);
  if (taskInput.kind === "steps") {
    const [input, kernels] = [await lazyProducerOf(taskInput.input, settings), kernelsOf(taskInput.steps, settings)];
    return () => kernels.reduce((batch, kernel) => kernel(batch, taskInput.partition), input());
  }
  const produce = await producerOf(taskInput, settings);
  return () => LazyBatch.of(asOneBatch(produce()));
}

/** The same for a task with a `ResultSink`. */
export async function resultProducerOf(taskInput: TaskInput, settings: Settings): Promise<() => object> {
  if (taskInput.kind === "inspect") {
    const reader = await loadReader(taskInput.format);
    return () => reader.inspect!(taskInput.job);
  }
  if (taskInput.kind !== "combine") throw new TypeError(`A task input of the kind ${taskInput.kind} gives no result`);
  const producers: (() => readonly Batch[])[] = [];
  for (const taskInputs of taskInput.inputs) producers.push(await producerOfAll(taskInputs, settings));
  const combine = await combinerOf(taskInput.work, settings);
  return () =>
    combine(
      producers.map((produce) => produce()),
      taskInput.detail,
    );
}

async function producerOfAll(taskInputs: readonly TaskInput[], settings: Settings): Promise<() => readonly Batch[]> {
  const producers: (() => readonly Batch[])[] = [];
  for (const taskInput of taskInputs) producers.push(await producerOf(taskInput, settings));
  return () => producers.flatMap((produce) => produce());
}

const combiners = new WeakMap<Work, Combiner<object>>();

async function combinerOf({ value: work }: Shared<Work>, settings: Settings): Promise<Combiner<object>> {
  if (!combiners.has(work)) combiners.set(work, (await import("./compile-work.js")).compileWork(work, settings));
  return combiners.get(work)!;
}

const compiled = new WeakMap<readonly Step[], StepKernel[]>();

function kernelsOf({ value: steps }: Shared<readonly Step[]>, settings: Settings): StepKernel[] {
  if (!compiled.has(steps))
    compiled.set(
      steps,
      steps.map((step) => compileStep(step, settings)),
    );
  return compiled.get(steps)!;
}

function rangeBatch(start: bigint, step: bigint, length: number): Batch {
  const values = inTask(BigInt64Array, length);
  const [increment] = BigInt64Array.of(step);
  values[0] = start;
  for (let row = 1; row < length; row++) values[row] = BigInt.asIntN(64, values[row - 1] + increment);
  return { length, columns: [fixedVector(BIGINT, values)] };
}
