import { readVarInt } from "hyparquet/src/thrift.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { check } from "./failures.js";
import { cursorAt } from "./thrift.js";

/**
 * Decodes the RLE/bit-packing hybrid encoding of levels and dictionary indices. Each must be under `limit`.
 * hyparquet's decoder trusts the length of a run.
 */
export function readHybrid<Target extends Uint8Array | Int32Array>(
  bytes: Uint8Array,
  bits: number,
  limit: number,
  target: Target,
): Target {
  check(bits <= 32, "a page has numbers of over 32 bits");
  const width = target.BYTES_PER_ELEMENT;
  if (runKernel("unpackHybrid", bytes, bytes.length, bits, limit, filled(target), width, target.length)) return target;
  // The plain path also names what the kernel refused.
  const cursor = cursorAt(bytes);
  for (let done = 0; done < target.length;) {
    const header = readVarInt(cursor) >>> 0;
    const isPacked = (header & 1) === 1;
    const length = isPacked ? 8 * (header >>> 1) : header >>> 1;
    const end = Math.min(done + length, target.length);
    let largest = 0;
    if (isPacked) {
      check(cursor.offset + ((end - done) * bits) / 8 <= bytes.length, "a page ends too early");
      largest = unpack(cursor.view, cursor.offset, bits, target, done, end);
      cursor.offset += (length / 8) * bits;
    } else {
      for (let shift = 0; shift < bits; shift += 8) largest += cursor.view.getUint8(cursor.offset++) * 2 ** shift;
      target.fill(largest, done, end);
    }
    check(largest < limit || end === done, "a page has a level or a dictionary index that is out of range");
    done = end;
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
  for (let i = from, bit = 0; i < to; i++) {
    let value = 0;
    for (let place = 0; place < bits; place++, bit++) {
      value |= ((view.getUint8(start + (bit >>> 3)) >>> (bit & 7)) & 1) << place;
    }
    largest = Math.max(largest, value >>> 0);
    target[i] = value;
  }
  return largest;
}
