import { withRoom } from "../common/arrays.js";
import type { SqlType } from "../types/sql-type.js";
import { checkOffset } from "./allocator.js";
import { writeText } from "./utf8.js";
import { bytesVector, type BytesVector } from "./vector.js";

/** Builds a string or binary vector of a known length: append any pieces, then end the row. */
export class BytesBuilder {
  private readonly offsets: Int32Array;
  private data: Uint8Array;
  private row = 0;
  private used = 0;

  constructor(length: number, expectedBytes = 8 * length) {
    this.offsets = new Int32Array(length + 1);
    this.data = new Uint8Array(expectedBytes);
  }

  appendText(text: string): void {
    this.reserve(3 * text.length);
    this.used = writeText(text, this.data, this.used);
  }

  appendBytes(bytes: Uint8Array, start = 0, end = bytes.length): void {
    this.reserve(end - start);
    const { data, used } = this;
    if (end - start > 48) data.set(bytes.subarray(start, end), used);
    else for (let i = start; i < end; i++) data[used + i - start] = bytes[i];
    this.used += end - start;
  }

  /** Ends a row. A null row is ended too, with nothing appended. */
  endRow(): void {
    this.offsets[++this.row] = this.used;
  }

  finish(type: SqlType, valid: Uint8Array | null = null): BytesVector {
    return bytesVector(type, this.offsets, this.data.subarray(0, this.used), valid);
  }

  private reserve(extra: number): void {
    if (this.used + extra <= this.data.length) return;
    this.data = withRoom(this.data, checkOffset(this.used + extra));
  }
}
