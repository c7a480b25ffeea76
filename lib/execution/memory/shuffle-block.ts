import { arena, Scratch, type Allocator } from "../../columnar/allocator.js";
import type { Batch } from "../../columnar/batch.js";
import { concatBatches } from "../../columnar/concat.js";
import { headerBytes, readRows, writeRows } from "../../columnar/serialise.js";
import { batchBytes } from "../../columnar/size.js";
import { sliceBatch } from "../../columnar/slice.js";
import { takeBatch } from "../../columnar/take.js";
import { SparkError } from "../../common/errors.js";
import {
  canSpill,
  createSpillFolder,
  readSpillFile,
  removeSpillFolder,
  writeSpillFile,
} from "../../platform/spill-files.js";
import type { SqlType } from "../../types/sql-type.js";
import type { Grouping } from "../partitioning/partitioner.js";
import { newBuffer } from "./buffer-pool.js";

/** Where a task stores its batch. The task allocates a buffer if this one is missing or too small. */
export type Destination =
  | { readonly kind: "memory"; readonly buffer: ArrayBufferLike | null }
  | { readonly kind: "disk"; readonly path: string };

/** A batch that is kept between stages. */
export type StoredBatch =
  | { readonly kind: "memory"; readonly buffer: ArrayBufferLike; readonly batch: Batch }
  /** A view of an in-memory table. Its rows needed no regrouping, so they were not copied. */
  | { readonly kind: "resident"; readonly batch: Batch }
  | { readonly kind: "disk"; readonly path: string; readonly types: readonly SqlType[] };

/** A stored batch whose rows are grouped by bucket. The lists have an entry for each bucket that has rows. */
export interface ShuffleBlock {
  readonly length: number;
  /** Its size in memory, even if it is spilled. */
  readonly size: number;
  readonly stored: StoredBatch;
  readonly buckets: readonly number[];
  readonly rows: readonly number[];
  readonly bytes: readonly number[];
  /** Where each bucket ends: at which row in memory, or at which byte on disk. */
  readonly ends: readonly number[];
}

const groupedScratch = new Scratch();
const fileScratch = new Scratch();

export function storeBlock(
  batch: Batch,
  { rows, buckets, ends }: Grouping,
  destination: Destination | "resident",
): ShuffleBlock {
  const size = batchBytes(batch);
  const group = (buffer: ArrayBufferLike) =>
    rows ? takeBatch(batch, rows, arena(buffer)) : concatBatches([batch], arena(buffer));
  const measure = (grouped: Batch) => ({
    length: batch.length,
    size,
    buckets,
    rows: ends.map((end, i) => end - (ends[i - 1] ?? 0)),
    bytes: ends.map((end, i) => batchBytes(grouped, ends[i - 1] ?? 0, end)),
  });

  if (destination === "resident") return { ...measure(batch), stored: { kind: "resident", batch }, ends };
  if (destination.kind === "memory") {
    const buffer = destination.buffer && destination.buffer.byteLength >= size ? destination.buffer : newBuffer(size);
    const grouped = group(buffer);
    return { ...measure(grouped), stored: { kind: "memory", buffer, batch: grouped }, ends };
  }
  const grouped = rows ? group(groupedScratch.bytes(size)) : batch;
  const sizes = measure(grouped);
  const stored = { ...destination, types: batch.columns.map((column) => column.type) };
  return { ...sizes, stored, ends: spill(grouped, ends, sizes.bytes, destination.path) };
}

/** Writes each bucket contiguously, so that one read fetches it. Returns the end offset of each. */
function spill(batch: Batch, ends: readonly number[], bytes: readonly number[], path: string): number[] {
  const headers = headerBytes(batch.columns);
  const buffer = fileScratch.bytes(bytes.reduce((total, size) => total + size + headers, 0));
  const allocate = arena(buffer);
  const fileEnds = ends.map((end, i) => {
    writeRows(batch, ends[i - 1] ?? 0, end, allocate);
    return positionOf(allocate);
  });
  try {
    writeSpillFile(path, new Uint8Array(buffer, 0, positionOf(allocate)));
  } catch (cause) {
    throw spillFailure(`write ${path}`, cause);
  }
  return fileEnds;
}

function positionOf(allocate: Allocator): number {
  return allocate(Uint8Array, 0).byteOffset;
}

/** Reads segments of blocks. Each segment is three numbers: the index of its block, its start and its end. */
export function readSegments(batches: readonly StoredBatch[], segments: Float64Array): Batch[] {
  let spilledBytes = 0;
  for (let i = 0; i < segments.length; i += 3)
    if (batches[segments[i]].kind === "disk") spilledBytes += segments[i + 2] - segments[i + 1];
  const allocate = arena(new ArrayBuffer(spilledBytes));
  const parts: Batch[] = [];
  for (let i = 0; i < segments.length; i += 3) {
    const [stored, start, end] = [batches[segments[i]], segments[i + 1], segments[i + 2]];
    if (stored.kind !== "disk") parts.push(sliceBatch(stored.batch, start, end));
    else parts.push(unspill(stored.path, stored.types, start, allocate(Uint8Array, end - start)));
  }
  return parts;
}

function unspill(path: string, types: readonly SqlType[], position: number, target: Uint8Array): Batch {
  try {
    if (!readSpillFile(path, position, target)) throw new Error("the file is shorter than when it was written");
  } catch (cause) {
    throw spillFailure(`read ${path}`, cause);
  }
  return readRows(types, arena(target.buffer, target.byteOffset));
}

/** One query's spill files. The folder is made when the first of them is needed. */
export class SpillFolder {
  private path: string | undefined;
  private fileCount = 0;

  constructor(private readonly parent: string | null) {}

  newFilePath(): string {
    if (!canSpill()) {
      const message = "The query needs more memory than flintframe.memory.limit, and there is no disk to spill to.";
      throw new SparkError("UNABLE_TO_ACQUIRE_MEMORY", message);
    }
    try {
      this.path ??= createSpillFolder(this.parent);
    } catch (cause) {
      throw spillFailure(`make a folder in ${this.parent ?? "the temporary folder"}`, cause);
    }
    return `${this.path}/${this.fileCount++}`;
  }

  remove(): void {
    if (this.path) removeSpillFolder(this.path);
  }
}

function spillFailure(action: string, cause: unknown): SparkError {
  const { code, message } = cause as Error & { code?: string };
  const reason = code === "ENOSPC" || code === "EDQUOT" ? "the disk is full" : message;
  const advice = "Point spark.local.dir at a writable folder with room, or raise flintframe.memory.limit.";
  return new SparkError("SPILL_FAILED", `To spill rows, the query tried to ${action}, but: ${reason}. ${advice}`, {
    cause,
  });
}
