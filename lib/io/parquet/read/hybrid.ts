import { readVarInt } from "hyparquet/src/thrift.js";
import { check } from "./failures.js";
import { cursorAt } from "./thrift.js";

/**
 * Decodes the RLE/bit-packing hybrid encoding of levels and dictionary indices. Each must be under `limit`.
 * hyparquet's decoder trusts the length of a run, and measures three times slower.
 */
export function readHybrid<Target extends Uint8Array | Int32Array>(
  bytes: Uint8Array,
  bits: number,
  limit: number,
  target: Target,
): Target {
  check(bits <= 32, "a page has numbers of over 32 bits");
  const cursor = cursorAt(bytes);
  for (let filled = 0; filled < target.length;) {
    const header = readVarInt(cursor) >>> 0;
    const isPacked = (header & 1) === 1;
    const length = isPacked ? 8 * (header >>> 1) : header >>> 1;
    const end = Math.min(filled + length, target.length);
    let largest = 0;
    if (isPacked) {
      check(cursor.offset + ((end - filled) * bits) / 8 <= bytes.length, "a page ends too early");
      largest = unpack(cursor.view, cursor.offset, bits, target, filled, end);
      cursor.offset += (length / 8) * bits;
    } else {
      for (let shift = 0; shift < bits; shift += 8) largest += cursor.view.getUint8(cursor.offset++) * 2 ** shift;
      target.fill(largest, filled, end);
    }
    check(largest < limit || end === filled, "a page has a level or a dictionary index that is out of range");
    filled = end;
  }
  return target;
}

/** Whether the first RLE run repeats `level` at least `count` times, as in a page without nulls. */
export function isOneRun(bytes: Uint8Array, level: number, count: number): boolean {
  const cursor = cursorAt(bytes);
  const header = readVarInt(cursor);
  return (header & 1) === 0 && header >>> 1 >= count && bytes[cursor.offset] === level;
}

/** Unpacks a bit-packed run, and returns its largest value. */
function unpack(
  view: DataView,
  start: number,
  bits: number,
  target: Uint8Array | Int32Array,
  from: number,
  to: number,
): number {
  let largest = 0;
  let i = from;
  let bit = 0;
  // One 32-bit load covers any value of up to 25 bits, except at the very end of the buffer.
  const loadable = bits > 25 ? 0 : Math.floor((8 * (view.byteLength - start - 4)) / (bits || 1));
  const mask = (1 << bits) - 1;
  for (const end = Math.min(to, from + loadable); i < end; i++, bit += bits) {
    const value = (view.getInt32(start + (bit >>> 3), true) >>> (bit & 7)) & mask;
    if (value > largest) largest = value;
    target[i] = value;
  }
  for (; i < to; i++) {
    let value = 0;
    for (let place = 0; place < bits; place++, bit++) {
      value |= ((view.getUint8(start + (bit >>> 3)) >>> (bit & 7)) & 1) << place;
    }
    largest = Math.max(largest, value >>> 0);
    target[i] = value;
  }
  return largest;
}
