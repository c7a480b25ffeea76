import type { Batch } from "../../columnar/batch.js";
import { concatBatches } from "../../columnar/concat.js";
import { keysInOrder, type SortKey } from "../../columnar/sort/comparator.js";
import type { ShuffleBlock, StoredBatch } from "../memory/shuffle-block.js";
import type { Partitioner } from "../partitioning/partitioner.js";
import {
  appending,
  expectedRows,
  listOf,
  prepending,
  totalOf,
  type Morsel,
  type Morsels,
  type MorselStream,
} from "../runtime/morsel.js";
import type { OperatorContext } from "../runtime/operator-context.js";
import { Shared } from "../runtime/task-input.js";

// Pipeline breakers: the ways in which an operator consumes its whole input before it gives any output.

/** Remaps a task's `bucket`, given the position of the task's rows in the input. */
export type Router = (bucket: number, source: { readonly partition: number; readonly rowsBefore: number }) => number;

/** Stores all the rows, and returns them as morsels whose partition is their bucket. Rows keep their order. */
export async function scatter(
  morsels: Morsels,
  partitioner: Partitioner | null,
  context: OperatorContext,
  route: Router = (bucket) => bucket,
): Promise<Morsel[]> {
  const store = new Store(context);
  const segmentsByBucket = new Map<number, BlockSegment[]>();
  const sink = { kind: "store", partitioner: partitioner && new Shared(partitioner) } as const;
  let source = { partition: 0, rowsBefore: 0 };
  for await (const { partition, output: block } of context.run(morsels, sink)) {
    if (partition !== source.partition) source = { partition, rowsBefore: 0 };
    store.add(block).forEach((segment, i) => {
      const bucket = route(block.buckets[i], source);
      if (!segmentsByBucket.get(bucket)?.push(segment)) segmentsByBucket.set(bucket, [segment]);
    });
    source.rowsBefore += block.length;
  }
  return [...segmentsByBucket]
    .sort(([a], [b]) => a - b)
    .flatMap(([bucket, segments]) => store.morselsOf(segments, bucket));
}

/** Stores all the rows in the partitions that they are in, so that the sizes of the morsels are exact. */
export function materialise(morsels: Morsels, context: OperatorContext): Promise<Morsel[]> {
  return scatter(morsels, null, context, (_, { partition }) => partition);
}

/** Morsels that can run twice: once for a sample, and once in full. */
export function replayable({ morsels, cheap }: MorselStream, context: OperatorContext): Promise<Morsel[]> {
  // Just listing the morsels of a vast range would outgrow the budget, and could not be cancelled.
  const listable =
    Array.isArray(morsels) || expectedRows(morsels) <= Math.min(2 ** 32, 16 * context.settings.memoryLimit);
  return cheap && listable ? listOf(morsels) : materialise(morsels, context);
}

/** Stores the first rows as one partition, stopping once there are at least `enough`. */
export async function storeLeading(morsels: Morsels, enough: number, context: OperatorContext): Promise<Morsel[]> {
  const store = new Store(context);
  const segments: BlockSegment[] = [];
  let rows = 0;
  for await (const { output: block } of context.run(morsels, { kind: "store", partitioner: null })) {
    segments.push(...store.add(block));
    if ((rows += block.length) >= enough) break;
  }
  return store.morselsOf(segments, 0);
}

export interface KeySample {
  /** It has only the key columns; `keys` refers to those. */
  readonly batch: Batch;
  readonly keys: readonly SortKey[];
}

/** The keys of about `size` rows, evenly spread, or null if none of those rows passed the morsels' filters. */
export async function sampleKeys(
  morsels: readonly Morsel[],
  keys: readonly SortKey[],
  size: number,
  context: OperatorContext,
): Promise<KeySample | null> {
  const sample = prepending([{ kind: "sample", fraction: size / totalOf(morsels, "rows") }]);
  const keepKeys = appending([{ kind: "select", positions: keys.map((key) => key.column) }]);
  const sampled = morsels.map((morsel) => keepKeys(sample(morsel)));
  const parts: Batch[] = [];
  for await (const { output } of context.run(sampled, { kind: "deliver" }, { counted: false, isSample: true }))
    parts.push(output);
  return parts.length > 0 ? { batch: concatBatches(parts), keys: keysInOrder(keys) } : null;
}

/** For a block of one bucket that is read while later ones are still being stored. */
export function morselOfBlock(block: ShuffleBlock, partition: number, context: OperatorContext): Morsel {
  const store = new Store(context);
  return store.morselsOf(store.add(block), partition)[0];
}

/** One bucket of one stored batch. */
interface BlockSegment {
  readonly batch: number;
  readonly start: number;
  readonly end: number;
  readonly rows: number;
  readonly bytes: number;
}

/**
 * The blocks of one stage. All are added first, and their segments are then regrouped into morsels. A block is freed as
 * soon as all its segments have been read.
 */
export class Store {
  private readonly batches: StoredBatch[] = [];
  private readonly unreadSegments: number[] = [];
  private readonly shared = new Shared<readonly StoredBatch[]>(this.batches);

  constructor(private readonly context: OperatorContext) {}

  /** Returns a segment for each of the block's buckets. */
  add({ stored, ends, rows, bytes }: ShuffleBlock): BlockSegment[] {
    const batch = this.batches.push(stored) - 1;
    this.unreadSegments.push(ends.length);
    return ends.map((end, i) => ({ batch, start: ends[i - 1] ?? 0, end, rows: rows[i], bytes: bytes[i] }));
  }

  /** Morsels that read these segments in order. Small segments are packed together. */
  morselsOf(segments: readonly BlockSegment[], partition: number): Morsel[] {
    const { morselRows, morselBytes } = this.context.sizes;
    const morsels: Morsel[] = [];
    for (let next = 0; next < segments.length;) {
      const numbers: number[] = [];
      let rows = 0;
      let bytes = 0;
      for (; next < segments.length; next++) {
        const segment = segments[next];
        if (rows > 0 && (rows + segment.rows > morselRows || bytes + segment.bytes > morselBytes)) break;
        // Large blocks stay apart, so that the next stage's blocks fit the buffers that these leave.
        if (Math.min(bytes, segment.bytes) > morselBytes / 4) break;
        numbers.push(segment.batch, segment.start, segment.end);
        rows += segment.rows;
        bytes += segment.bytes;
      }
      morsels.push({ partition, rows, bytes, ...this.reading(Float64Array.from(numbers)) });
    }
    return morsels;
  }

  private reading(segments: Float64Array): Pick<Morsel, "taskInput" | "release"> {
    const release = () => {
      for (let i = 0; i < segments.length; i += 3) {
        if (--this.unreadSegments[segments[i]] === 0) this.context.storage.free(this.batches[segments[i]]);
      }
    };
    return { taskInput: { kind: "segments", stored: this.shared, segments }, release };
  }
}
