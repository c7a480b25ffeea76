import type { Batch } from "../../columnar/batch.js";
import type { SortKey } from "../../columnar/sort/comparator.js";
import type { FileChunk, FileTable } from "../../io/file-table.js";
import type { StoredBatch } from "../memory/shuffle-block.js";
import type { AggregateWork } from "../operators/aggregate/hash-aggregate.js";
import type { ExplodeWork } from "../operators/generate.js";
import type { JoinWork } from "../operators/join/join-work.js";
import type { WindowWork } from "../operators/window/window-work.js";
import type { Step } from "./step.js";

/** Describes how to compute one batch. It is plain data, so that it can be sent to any thread. */
export type TaskInput =
  | { readonly kind: "batch"; readonly batch: Batch }
  | { readonly kind: "range"; readonly start: bigint; readonly step: bigint; readonly length: number }
  | {
      readonly kind: "file";
      readonly table: Shared<FileTable>;
      readonly chunk: FileChunk;
      readonly positions: readonly number[];
    }
  /** Segments of blocks, concatenated. */
  | { readonly kind: "segments"; readonly stored: Shared<readonly StoredBatch[]>; readonly segments: Float64Array }
  /** One segment, read while later blocks are still being stored. */
  | { readonly kind: "segment"; readonly stored: StoredBatch; readonly start: number; readonly end: number }
  | { readonly kind: "concat"; readonly inputs: readonly TaskInput[] }
  | {
      readonly kind: "steps";
      readonly input: TaskInput;
      readonly steps: Shared<readonly Step[]>;
      readonly partition: number;
    }
  | {
      readonly kind: "combine";
      readonly work: Shared<Work>;
      readonly inputs: readonly (readonly TaskInput[])[];
      readonly detail?: unknown;
    }
  | { readonly kind: "sort"; readonly inputs: readonly TaskInput[]; readonly keys: readonly SortKey[] }
  /** A format's look at one chunk, for schema inference. */
  | { readonly kind: "inspect"; readonly format: string; readonly job: unknown };

let nextId = 0;

/** A value that many tasks use, such as a list of steps. Each thread receives it, and compiles it, only once. */
export class Shared<T> {
  readonly id = nextId++;

  constructor(readonly value: T) {}
}

/** An operator's work over several batches. It is plain data, and is compiled once on each thread. */
export type Work = AggregateWork | ExplodeWork | JoinWork | WindowWork;

/**
 * Compiled `Work`. `inputs` and `detail` are those of the task's `combine` input, with a batch list for each list of
 * task inputs. The batches may be views of memory that is reused once the task has ended.
 */
export type Combiner<Result extends object = Batch> = (
  inputs: readonly (readonly Batch[])[],
  detail: unknown,
) => Result;
