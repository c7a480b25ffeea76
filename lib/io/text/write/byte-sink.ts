import { writeUtf8 } from "../../../columnar/utf8.js";
import { withRoom } from "../../../common/arrays.js";

const [MINUS, ZERO] = [0x2d, 0x30];
const BILLION = 1e9;

/** A growable byte buffer that text is printed into. */
export class ByteSink {
  bytes: Uint8Array;
  length = 0;

  constructor(expectedBytes: number) {
    this.bytes = new Uint8Array(expectedBytes);
  }

  /** Makes room, and returns the array to write to. */
  reserve(extra: number): Uint8Array {
    if (this.length + extra > this.bytes.length) this.bytes = withRoom(this.bytes, this.length + extra);
    return this.bytes;
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  append(source: Uint8Array, start = 0, end = source.length): void {
    const bytes = this.reserve(end - start);
    let at = this.length;
    if (end - start > 48) bytes.set(source.subarray(start, end), at);
    else for (let i = start; i < end; i++) bytes[at++] = source[i];
    this.length += end - start;
  }

  /** Appends a range, unless one of its bytes is marked in `stops`. Testing and copying take one pass. */
  appendUnless(stops: Uint8Array, source: Uint8Array, start: number, end: number): boolean {
    const bytes = this.reserve(end - start);
    let at = this.length;
    for (let i = start; i < end; i++) {
      const byte = source[i];
      if (stops[byte] !== 0) return false;
      bytes[at++] = byte;
    }
    this.length = at;
    return true;
  }

  text(text: string): void {
    this.length = writeUtf8(text, this.reserve(3 * text.length), this.length);
  }

  /** Prints a safe integer. */
  integer(value: number): void {
    if (value < 0) this.byte(MINUS);
    const size = Math.abs(value);
    if (size < BILLION) return this.digits(size, digitCount(size));
    const billions = Math.floor(size / BILLION);
    this.digits(billions, digitCount(billions));
    this.digits(size - billions * BILLION, 9);
  }

  /** Prints a number under 2^31, with leading zeros. */
  digits(value: number, count: number): void {
    const bytes = this.reserve(count);
    const start = this.length;
    let rest = value | 0;
    for (let at = start + count - 1; at >= start; at--) {
      const tenth = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.length = start + count;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

function digitCount(value: number): number {
  if (value < 10_000) return value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4;
  if (value < 1e6) return value < 1e5 ? 5 : 6;
  return value < 1e7 ? 7 : value < 1e8 ? 8 : 9;
}
