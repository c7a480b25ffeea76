import type { Allocator } from "../../columnar/allocator.js";
import { SMALL_BUFFER_BYTES } from "../../columnar/share.js";
import type { Settings } from "../../common/settings.js";
import { removeSpilled } from "../../platform/spill-files.js";
import { bufferPool } from "./buffer-pool.js";
import {
  bufferFor,
  spilledBytesOf,
  SpillFolder,
  type Destination,
  type ShuffleBlock,
  type StoredBatch,
  type StoredBytes,
} from "./shuffle-block.js";

/** Blocks may fill this share of the memory budget. The rest is for running tasks. */
const STORED_SHARE = 0.5;

/** Room for one task's batch. `settle` is called when the task has ended, with what it stored. */
interface Reservation {
  readonly destination: Destination | null;
  settle(output: ShuffleBlock | { readonly stored?: StoredBytes } | null): void;
}

/** The blocks of one query, in memory or spilled. Only the main thread decides where a block goes. */
export class QueryStorage {
  spilledBytes = 0;
  ended = false;
  private readonly live = new Set<StoredBatch | StoredBytes>();
  private readonly folder: SpillFolder;

  constructor(private readonly settings: Settings) {
    this.folder = new SpillFolder(settings.spillFolder);
  }

  /** Once the budget is used up, the destination is a spill file. */
  reserveOrSpill(expectedBytes: number): Reservation {
    const { destination, settle } = this.reserve(expectedBytes);
    return { destination: destination ?? { kind: "disk", path: this.folder.newFilePath() }, settle };
  }

  /** Once the budget is used up, there is no destination. */
  reserve(expectedBytes: number): Reservation {
    const room = bufferPool.reserve(expectedBytes, STORED_SHARE * this.settings.memoryLimit);
    const settle: Reservation["settle"] = (output) => {
      const stored = output?.stored;
      if (stored) this.live.add(stored);
      if (output) this.spilledBytes += spilledBytesOf(output);
      if (!room) return;
      const used = stored?.kind === "memory" ? stored.buffer : null;
      bufferPool.settle(room.bytes, used);
      // A shared buffer comes back from a worker as another object, so only its size identifies it.
      if (room.buffer && room.buffer.byteLength !== used?.byteLength) bufferPool.recycle(room.buffer, this);
    };
    return { destination: room && { kind: "memory", buffer: room.buffer }, settle };
  }

  /** Shared memory that lasts until the query ends, such as a broadcast table's. It may exceed the budget. */
  readonly allocate: Allocator = (Type, length) => {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    if (bytes < SMALL_BUFFER_BYTES) return new Type(length);
    const { destination, settle } = this.reserve(bytes);
    const buffer = bufferFor(bytes, destination?.kind === "memory" ? destination.buffer : null);
    if (destination) settle({ stored: { kind: "memory", buffer } });
    return new Type(buffer, 0, length);
  };

  free(stored: StoredBatch | StoredBytes): void {
    if (!this.live.delete(stored)) return;
    if (stored.kind === "memory") bufferPool.release(stored.buffer, this);
    if (stored.kind === "disk") removeSpilled(stored.path);
  }

  removeFiles(): void {
    this.folder.remove();
  }

  /** Call it only when no task is running, or a buffer could be reused while it is being read. */
  freeAll(): void {
    this.ended = true;
    this.removeFiles();
    for (const stored of this.live) if (stored.kind === "memory") this.free(stored);
  }
}
