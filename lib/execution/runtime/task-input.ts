import type { Batch } from "../../columnar/batch.js";
import type { SortKey } from "../../columnar/sort/comparator.js";
import type { FileChunk, FileTable } from "../../io/file-table.js";
import type { StoredBatch } from "../memory/shuffle-block.js";
import type { AggregateWork } from "../operators/aggregate/hash-aggregate.js";
import type { ExplodeWork } from "../operators/generate.js";
import type { JoinWork } from "../operators/join/join-work.js";
import type { WindowWork } from "../operators/window/window-work.js";
import type { Step } from "./step.js";

/** How to make one batch. It is plain data, so that any thread can follow it. */
export type TaskInput =
  | { readonly kind: "batch"; readonly batch: Batch }
  | { readonly kind: "range"; readonly start: bigint; readonly step: bigint; readonly length: number }
  | {
      readonly kind: "file";
      readonly table: Shared<FileTable>;
      readonly chunk: FileChunk;
      readonly positions: readonly number[];
    }
  /** Stretches of stored batches, end to end. */
  | { readonly kind: "segments"; readonly stored: Shared<readonly StoredBatch[]>; readonly segments: Float64Array }
  /** One stretch of a batch that is read while later ones are still being stored. */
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
  | { readonly kind: "sort"; readonly inputs: readonly TaskInput[]; readonly keys: readonly SortKey[] };

let nextId = 0;

/** A value that many tasks use, such as a list of steps. Each thread receives it, and compiles it, only once. */
export class Shared<T> {
  readonly id = nextId++;

  constructor(readonly value: T) {}
}

/** Work that makes one batch out of several. It is plain data, and is compiled once on each thread. */
export type Work = AggregateWork | ExplodeWork | JoinWork | WindowWork;

/**
 * `inputs` has a list of batches for each list of recipes, and `detail` is whatever the operator put in this one recipe.
 * The inputs may be views of memory that is reused once the task has ended.
 */
export type Combiner<Result extends object = Batch> = (
  inputs: readonly (readonly Batch[])[],
  detail: unknown,
) => Result;
