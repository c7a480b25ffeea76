import { type Batch } from "../../columnar/batch.js";
import { buffersOf } from "../../columnar/share.js";
import type { Settings } from "../../common/settings.js";
import { type Encoded } from "../../io/format.js";
import type { Parcel } from "../../platform/threads.js";
import type { Destination, ShuffleBlock, StoredBytes } from "../memory/shuffle-block.js";
import { type KeyedOutputPartition, type OutputPartitioning } from "../partitioning/output-partitions.js";
import { type Partitioner } from "../partitioning/partitioner.js";
import type { Meter } from "./metrics.js";
import type { TaskInput, Shared } from "./task-input.js";

/** What becomes of a task's batch. */
export type Sink =
  /** Transferred to the main thread. */
  | { readonly kind: "deliver" }
  /** The same, for a caller that wants no batch before it has them all. A worker sends it in a parcel. */
  | { readonly kind: "gather" }
  /** Copied to shared memory that outlives the query, for a table or a cache. */
  | { readonly kind: "retain" }
  /** A shuffle write: stored as a block, grouped by bucket. Without a partitioner there is one bucket. */
  | { readonly kind: "store"; readonly partitioner: Shared<Partitioner> | null }
  /** Stored as a block, with a segment for each output partition of a write. */
  | { readonly kind: "divide"; readonly partitioning: Shared<OutputPartitioning> }
  /** Encoded in a file format, for the main thread to write. */
  | { readonly kind: "encode"; readonly encoding: Shared<Encoding> }
  | ResultSink<object>;

/** For operator work that gives a result of its own type. The result goes to the main thread. */
export interface ResultSink<Result extends object> {
  readonly kind: "result";
  /** Never set. It carries the type. */
  readonly result?: Result;
}

/** A result is plain data. Rows in it go in `batch`, which is handed over as a delivered batch is. */
export interface TaskResult {
  readonly batch?: Batch;
}

export interface Encoding {
  readonly format: string;
  readonly layout: unknown;
}

export interface ParcelledBatch {
  readonly length: number;
  readonly parcel: Parcel<Batch>;
}

interface Outputs {
  readonly deliver: Batch;
  readonly gather: Batch | ParcelledBatch;
  readonly retain: Batch;
  readonly store: ShuffleBlock;
  readonly divide: ShuffleBlock & { readonly outputPartitions: readonly KeyedOutputPartition[] };
  /** The bytes are in a `stored` buffer of the query's, if its budget had room. */
  readonly encode: Encoded & { readonly length: number; readonly stored?: StoredBytes };
}

export type Output<S extends Sink> =
  S extends ResultSink<infer Result> ? Result : Outputs[Exclude<S["kind"], "result">];

/** Null if no row came out. */
export type TaskOutput = Output<Sink> | null;

/** Computes one batch and sends it to a sink. It is plain data, and runs alike on any thread. */
export interface Task {
  readonly taskInput: TaskInput;
  readonly sink: Sink;
  /** Set for the `store`, `divide` and `encode` sinks. */
  readonly destination: Destination | null;
  readonly settings: Settings;
  /** In a query that is analyzed, the meter of the operator that runs the task. */
  readonly meter?: Meter;
}

/** The buffers of an output that are transferred to the main thread rather than copied. */
export function transferablesOf(output: TaskOutput, { kind }: Sink): ArrayBuffer[] {
  if (!output) return [];
  if (kind === "encode") return "stored" in output ? [] : [(output as Encoded).bytes.buffer as ArrayBuffer];
  const batch =
    kind === "deliver" || kind === "gather" ? (output as Batch) : kind === "result" && (output as TaskResult).batch;
  return batch ? buffersOf(batch) : [];
}

/** How many rows a task gave. */
export function rowCountOf(output: TaskOutput): number {
  return output && "length" in output ? (output.length as number) : ((output as TaskResult | null)?.batch?.length ?? 0);
}

/** Injected into the runtime, so that the runtime imports no operator. */
export interface TaskRunner {
  run(task: Task): Promise<TaskOutput>;
  /** The program that calls `run` on a worker thread. */
  workerScript(): URL;
}
