import type { Batch } from "../columnar/batch.js";
import { asOneBatch } from "../columnar/concat.js";
import { sortPiece } from "../columnar/sort/sort-piece.js";
import { fixedVector } from "../columnar/vector.js";
import type { Settings } from "../common/settings.js";
import { decodeChunk } from "../io/open.js";
import { BIGINT } from "../types/sql-type.js";
import { readSegments } from "./memory/shuffle-block.js";
import { compileAggregateWork } from "./operators/aggregate/hash-aggregate.js";
import { compileExplodeWork } from "./operators/generate.js";
import { compileJoinWork } from "./operators/join/join-work.js";
import { compileWindowWork } from "./operators/window/window-work.js";
import { compileStep, type Step, type StepKernel } from "./runtime/step.js";
import type { Combiner, Shared, TaskInput, Work } from "./runtime/task-input.js";

export async function produce(taskInput: TaskInput, settings: Settings): Promise<Batch> {
  const parts = await produceParts(taskInput, settings);
  return asOneBatch(parts);
}

/** The batch, left in parts so that a sort can concatenate them straight into its workspace. */
async function produceParts(taskInput: TaskInput, settings: Settings): Promise<Batch[]> {
  switch (taskInput.kind) {
    case "batch":
      return [taskInput.batch];
    case "range":
      return [rangeBatch(taskInput.start, taskInput.step, taskInput.length)];
    case "file":
      return [await decodeChunk(taskInput.table.value, taskInput.chunk, taskInput.positions, settings)];
    case "segments":
      return readSegments(taskInput.stored.value, taskInput.segments);
    case "segment":
      return readSegments([taskInput.stored], Float64Array.of(0, taskInput.start, taskInput.end));
    case "concat":
      return produceAll(taskInput.inputs, settings);
    case "steps": {
      let batch = await produce(taskInput.input, settings);
      for (const kernel of kernelsOf(taskInput.steps, settings)) batch = kernel(batch, taskInput.partition);
      return [batch];
    }
    case "combine":
      return [(await combine(taskInput, settings)) as Batch];
    case "sort":
      return [sortPiece(await produceAll(taskInput.inputs, settings), taskInput.keys)];
  }
}

/** Runs an operator's work. The result is a batch, unless the task has a `ResultSink`. */
export async function combine(taskInput: Extract<TaskInput, { kind: "combine" }>, settings: Settings): Promise<object> {
  const inputs: Batch[][] = [];
  for (const taskInputs of taskInput.inputs) inputs.push(await produceAll(taskInputs, settings));
  return combinerOf(taskInput.work, settings)(inputs, taskInput.detail);
}

async function produceAll(taskInputs: readonly TaskInput[], settings: Settings): Promise<Batch[]> {
  const parts: Batch[][] = [];
  for (const taskInput of taskInputs) parts.push(await produceParts(taskInput, settings));
  return parts.flat();
}

const combiners = new WeakMap<Work, Combiner<object>>();

function combinerOf({ value: work }: Shared<Work>, settings: Settings): Combiner<object> {
  if (!combiners.has(work)) combiners.set(work, compileWork(work, settings));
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
  const values = new BigInt64Array(length);
  const [increment] = BigInt64Array.of(step);
  values[0] = start;
  for (let row = 1; row < length; row++) values[row] = BigInt.asIntN(64, values[row - 1] + increment);
  return { length, columns: [fixedVector(BIGINT, values)] };
}

function compileWork(work: Work, settings: Settings): Combiner<object> {
  switch (work.kind) {
    case "aggregate":
      return compileAggregateWork(work, settings);
    case "explode":
      return compileExplodeWork(work, settings);
    case "join":
      return compileJoinWork(work, settings);
    case "window":
      return compileWindowWork(work, settings);
  }
}
