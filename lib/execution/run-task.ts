import { selectColumns, type Batch } from "../columnar/batch.js";
import { asOneBatch } from "../columnar/concat.js";
import { dictionaryOf } from "../columnar/dictionary.js";
import { buffersOf, shareBatch, toOwned } from "../columnar/share.js";
import { isInTask } from "../columnar/task-memory.js";
import type { FixedArray } from "../columnar/vector.js";
import { readInTask } from "../io/deferred.js";
import { loadWriter } from "../io/formats.js";
import { findScript } from "../platform/threads.js";
import { storeBlock, storeBytes } from "./memory/shuffle-block.js";
import { findOutputPartitions } from "./partitioning/output-partitions.js";
import { groupByBucket } from "./partitioning/partitioner.js";
import { producerOf, resultProducerOf } from "./produce.js";
import { metered } from "./runtime/metrics.js";
import type { TaskInput } from "./runtime/task-input.js";
import type { Sink, Task, TaskOutput, TaskResult, TaskRunner } from "./runtime/task.js";
import { replaceIn } from "./runtime/worker-messages.js";

/** A task first loads what it needs, and then computes without a pause, in task memory. */
export async function runTask(task: Task): Promise<TaskOutput> {
  const { taskInput, sink, settings, meter } = task;
  if (sink.kind === "result") {
    const produce = await resultProducerOf(taskInput, settings);
    return readInTask(() => metered(meter, () => copiedOut(produce())));
  }
  const [produce, consume] = [await producerOf(taskInput, settings), await consumerOf({ ...task, sink })];
  return readInTask(() =>
    metered(meter, () => {
      const parts = produce();
      return parts.some(({ length }) => length > 0) ? consume(parts) : null;
    }),
  );
}

/** What a consumer returns is outside task memory. */
async function consumerOf({
  taskInput,
  sink,
  destination,
  settings,
}: Task & { sink: Exclude<Sink, { kind: "result" }> }): Promise<(parts: readonly Batch[]) => TaskOutput> {
  switch (sink.kind) {
    case "deliver":
    case "gather":
      return toOwned;
    case "retain":
      return (parts) => shareBatch(asOneBatch(parts));
    case "store":
      return (parts) => {
        const batch = asOneBatch(parts);
        const whole = { rows: null, buckets: [0], ends: [batch.length] };
        const grouping = sink.partitioner ? groupByBucket(batch, sink.partitioner.value) : whole;
        return storeBlock(batch, grouping, !grouping.rows && isResident(taskInput, batch) ? "resident" : destination!);
      };
    case "divide":
      return (parts) => {
        const batch = asOneBatch(parts);
        const { ends, outputPartitions } = findOutputPartitions(batch, sink.partitioning.value);
        const data = selectColumns(batch, sink.partitioning.value.dataColumns);
        const place = ends.length === 1 && isResident(taskInput, data) ? "resident" : destination!;
        return { ...storeBlock(data, { rows: null, buckets: [...ends.keys()], ends }, place), outputPartitions };
      };
    case "encode": {
      const { format, layout } = sink.encoding.value;
      const encode = await (await loadWriter(format)).encoder(layout, settings);
      return (parts) => {
        const batch = asOneBatch(parts);
        const { bytes, summary } = encode(batch);
        return { length: batch.length, summary, ...storeBytes(bytes, destination) };
      };
    }
  }
}

function copiedOut(result: TaskResult): TaskResult {
  return replaceIn(result, (item) => {
    if (item === result.batch) return toOwned([result.batch]);
    return ArrayBuffer.isView(item) && isInTask(item) ? (item as FixedArray).slice() : undefined;
  });
}

/** Whether the batch is a view of a table's shared memory, which outlives the query and is never reused. */
function isResident(taskInput: TaskInput, batch: Batch): boolean {
  if (taskInput.kind === "steps") return isResident(taskInput.input, batch);
  if (batch.columns.some(dictionaryOf)) return false;
  return taskInput.kind === "batch" && buffersOf(batch).every((buffer) => !(buffer instanceof ArrayBuffer));
}

// The worker's program lies beside this file, both in the source and in the built package.
export const taskRunner: TaskRunner = {
  run: runTask,
  workerScript: () => findScript("flintframe-worker", import.meta.url),
};
