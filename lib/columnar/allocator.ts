import { SparkError } from "../common/errors.js";
import type { ArrayType, FixedArray } from "./vector.js";

/** Where a kernel puts its output. The memory may hold anything, so the kernel writes every element. */
export type Allocator = <A extends FixedArray>(Type: ArrayType<A>, length: number) => A;

export const onHeap: Allocator = (Type, length) => new Type(length);

/** What an arena may lose on one array, by aligning it. */
export const ALIGNMENT = 8;

/** Hands out one buffer piece by piece. The caller has made sure that it is large enough. */
export function arena(buffer: ArrayBufferLike, start = 0): Allocator {
  let used = start;
  return (Type, length) => {
    const array = new Type(buffer, used, length);
    used += Math.ceil(array.byteLength / ALIGNMENT) * ALIGNMENT;
    return array;
  };
}

/** Offsets are 32-bit, so one vector holds under 2 GiB. A column is as many vectors as it needs. */
export function checkOffset(offset: number): number {
  if (offset > 0x7fffff00) {
    throw new SparkError(
      "LIMIT_EXCEEDED",
      "One batch of rows may hold at most 2 GiB in a string, binary or array column.",
    );
  }
  return offset;
}

/**
 * Memory that a kernel reuses from call to call, because fresh memory costs a page fault every 4 KiB and is not in
 * the cache. What it returns is the caller's only until the next request.
 */
export class Scratch {
  private buffer = new ArrayBuffer(0);

  bytes(count: number): ArrayBuffer {
    if (count > LARGEST_KEPT) return new ArrayBuffer(count);
    if (count > this.buffer.byteLength) this.buffer = new ArrayBuffer(2 ** Math.ceil(Math.log2(count)));
    return this.buffer;
  }

  ints(count: number): Int32Array {
    return new Int32Array(this.bytes(4 * count), 0, count);
  }
}

/** An unusually large request is not worth holding on to. */
const LARGEST_KEPT = 32 * 2 ** 20;
