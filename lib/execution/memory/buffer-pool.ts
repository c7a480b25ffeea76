import { sharedBuffer, SMALL_BUFFER_BYTES } from "../../columnar/share.js";

/** A buffer for a block. Its size is rounded up so that later blocks of about that size can reuse it. */
export function newBuffer(bytes: number): ArrayBufferLike {
  if (bytes < SMALL_BUFFER_BYTES) return new ArrayBuffer(bytes);
  const grain = 2 ** (Math.floor(Math.log2(bytes)) - 4);
  return sharedBuffer(Math.ceil(bytes / grain + 0.5) * grain);
}

/** The query that last used a buffer. Its workers refer to the buffer until it ends, so dropping it frees nothing. */
interface BufferUser {
  readonly ended: boolean;
}

interface Spare {
  readonly buffer: ArrayBufferLike;
  readonly user: BufferUser;
}

/**
 * Accounts for the blocks of all the queries of the process. Buffers are reused rather than left to the garbage
 * collector, which frees shared memory only once every thread has let go of it.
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

  /** Reserves `bytes` within `limit`, with a spare buffer if one fits. The caller must `settle` afterwards. */
  reserve(bytes: number, limit: number): { buffer: ArrayBufferLike | null; bytes: number } | null {
    const room = limit - this.heldBytes;
    if (bytes > room) return null;
    const within = (least: number, most: number) =>
      this.spare.findLastIndex(({ buffer }) => buffer.byteLength >= least && buffer.byteLength <= Math.min(most, room));
    let fit = within(bytes, 1.5 * bytes);
    if (fit < 0 && !this.makeRoom(bytes, limit)) {
      fit = within(bytes, room);
      if (fit < 0) return null;
    }
    // New memory is slow to touch, and `bytes` is only an estimate, so a worse fit is worth offering.
    if (fit < 0) fit = within(bytes, 4 * bytes);
    if (fit < 0) fit = this.largestSpare(bytes / 2, bytes);
    const buffer = fit < 0 ? null : this.take(fit);
    const reserved = Math.max(buffer?.byteLength ?? 0, bytes);
    this.heldBytes += reserved;
    return { buffer, bytes: reserved };
  }

  /** Replaces a reservation with the buffer that the task used, if any. */
  settle(reservedBytes: number, used: ArrayBufferLike | null): void {
    this.heldBytes += (used?.byteLength ?? 0) - reservedBytes;
  }

  release(buffer: ArrayBufferLike, user: BufferUser): void {
    this.heldBytes -= buffer.byteLength;
    this.recycle(buffer, user);
  }

  /** Keeps a buffer that is no longer read, for reuse. */
  recycle(buffer: ArrayBufferLike, user: BufferUser): void {
    if (buffer.byteLength < SMALL_BUFFER_BYTES) return;
    this.spare.push({ buffer, user });
    this.spareBytes += buffer.byteLength;
  }

  dropSpare(): void {
    this.spare = [];
    this.spareBytes = 0;
  }

  private largestSpare(least: number, most: number): number {
    const sizes = this.spare.map(({ buffer: { byteLength } }) =>
      byteLength >= least && byteLength <= most ? byteLength : 0,
    );
    const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
    return largest > 0 ? sizes.indexOf(largest) : -1;
  }

  /** Drops spare buffers until a new one fits within the limit. Returns whether it does. */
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
