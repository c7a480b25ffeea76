import { selectColumns, type Batch } from "../columnar/batch.js";
import { buffersOf, shareBatch, toOwned } from "../columnar/share.js";
import { loadWriter } from "../io/formats.js";
import { findScript } from "../platform/threads.js";
import { storeBlock } from "./memory/shuffle-block.js";
import { findOutputPartitions } from "./partitioning/output-partitions.js";
import { groupByBucket } from "./partitioning/partitioner.js";
import { combine, produce } from "./produce.js";
import type { TaskInput } from "./runtime/task-input.js";
import type { Task, TaskOutput, TaskResult, TaskRunner } from "./runtime/task.js";

export async function runTask({ taskInput, sink, destination, settings }: Task): Promise<TaskOutput> {
  if (sink.kind === "result") {
    if (taskInput.kind !== "combine") throw new TypeError("Only an operator's work gives a result");
    const result: TaskResult = await combine(taskInput, settings);
    return result.batch ? { ...result, batch: toOwned(result.batch) } : result;
  }
  const batch = await produce(taskInput, settings);
  if (batch.length === 0) return null;
  switch (sink.kind) {
    case "deliver":
      return toOwned(batch);
    case "retain":
      return shareBatch(batch);
    case "store": {
      const whole = { rows: null, buckets: [0], ends: [batch.length] };
      const grouping = sink.partitioner ? groupByBucket(batch, sink.partitioner.value) : whole;
      return storeBlock(batch, grouping, !grouping.rows && isResident(taskInput, batch) ? "resident" : destination!);
    }
    case "divide": {
      const { ends, outputPartitions } = findOutputPartitions(batch, sink.partitioning.value);
      const data = selectColumns(batch, sink.partitioning.value.dataColumns);
      const place = ends.length === 1 && isResident(taskInput, data) ? "resident" : destination!;
      return { ...storeBlock(data, { rows: null, buckets: [...ends.keys()], ends }, place), outputPartitions };
    }
    case "encode": {
      const { format, layout } = sink.encoding.value;
      const { bytes, summary } = await (await loadWriter(format)).encode(batch, layout, settings);
      // The copy can be given away, whatever memory the format wrote in.
      return { length: batch.length, bytes: new Uint8Array(bytes), summary };
    }
  }
}

/** Whether the batch is a view of a table's shared memory, which outlives the query and is never reused. */
function isResident(taskInput: TaskInput, batch: Batch): boolean {
  if (taskInput.kind === "steps") return isResident(taskInput.input, batch);
  return taskInput.kind === "batch" && buffersOf(batch).every((buffer) => !(buffer instanceof ArrayBuffer));
}

// The worker's program lies beside this file, both in the source and in the built package.
export const taskRunner: TaskRunner = {
  run: runTask,
  workerScript: () => findScript("flintframe-worker", import.meta.url),
};
