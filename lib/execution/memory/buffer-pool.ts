import { sharedBuffer, SMALL_BUFFER_BYTES } from "../../columnar/share.js";

/** Memory for a stored batch. Its size is rounded up a little, so that it can be reused for the next of its kind. */
export function newBuffer(bytes: number): ArrayBufferLike {
  if (bytes < SMALL_BUFFER_BYTES) return new ArrayBuffer(bytes);
  const grain = 2 ** (Math.floor(Math.log2(bytes)) - 4);
  return sharedBuffer(Math.ceil(bytes / grain + 0.5) * grain);
}

/** The query that last used a block. Until it ends, its threads refer to the block, so dropping it would free nothing. */
interface BufferUser {
  readonly ended: boolean;
}

interface Spare {
  readonly buffer: ArrayBufferLike;
  readonly user: BufferUser;
}

/**
 * The memory that stored batches take, for all the queries of the process together. Blocks are reused instead of
 * being left to the garbage collector, which frees shared memory only once every thread has let go of it.
 */
class BufferPool {
  private heldBytes = 0;
  private spareBytes = 0;
  private spare: Spare[] = [];

  get hasSpare(): boolean {
    return this.spare.length > 0;
  }

  get held(): number {
    return this.heldBytes;
  }

  /**
   * Sets `bytes` aside if that keeps within `limit`, with a spare block of about that size if there is one.
   * `settle` must follow.
   */
  reserve(bytes: number, limit: number): { buffer: ArrayBufferLike | null; bytes: number } | null {
    const fitting = (most: number) =>
      this.spare.findLastIndex(({ buffer }) => buffer.byteLength >= bytes && buffer.byteLength <= most);
    if (this.heldBytes + bytes > limit) return null;
    let fit = fitting(Math.min(1.5 * bytes, limit - this.heldBytes));
    if (fit < 0 && !this.makeRoom(bytes, limit)) {
      fit = fitting(limit - this.heldBytes);
      if (fit < 0) return null;
    }
    const buffer = fit < 0 ? null : this.take(fit);
    const reserved = buffer?.byteLength ?? bytes;
    this.heldBytes += reserved;
    return { buffer, bytes: reserved };
  }

  /** Swaps a reservation for the block that was used in the end, if any was. */
  settle(reservedBytes: number, used: ArrayBufferLike | null): void {
    this.heldBytes += (used?.byteLength ?? 0) - reservedBytes;
  }

  release(buffer: ArrayBufferLike, user: BufferUser): void {
    this.heldBytes -= buffer.byteLength;
    this.recycle(buffer, user);
  }

  /** Keeps a block that nothing reads any more. */
  recycle(buffer: ArrayBufferLike, user: BufferUser): void {
    if (buffer.byteLength < SMALL_BUFFER_BYTES) return;
    this.spare.push({ buffer, user });
    this.spareBytes += buffer.byteLength;
  }

  dropSpare(): void {
    this.spare = [];
    this.spareBytes = 0;
  }

  /** Drops spare blocks until a new one would keep within the limit, and tells whether it now would. */
  private makeRoom(bytes: number, limit: number): boolean {
    while (this.heldBytes + this.spareBytes + bytes > limit) {
      const oldest = this.spare.findIndex(({ user }) => user.ended);
      if (oldest < 0) return false;
      this.take(oldest);
    }
    return true;
  }

  private take(position: number): ArrayBufferLike {
    const [{ buffer }] = this.spare.splice(position, 1);
    this.spareBytes -= buffer.byteLength;
    return buffer;
  }
}

export const bufferPool = new BufferPool();
