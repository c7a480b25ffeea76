import { Workspace } from "../wasm/workspace.js";
import { checkOffset, type Allocator } from "./allocator.js";
import { bytesVector, type BytesVector, type FixedArray } from "./vector.js";

/** The whole source is copied in, which does not pay when it is many times larger than what is taken from it. */
const SPARSEST = 8;
/** A JavaScript loop gets through this many rows in the time that the copies take to set up. */
const LEAST_ROWS = 256;

/** Gathers elements of `width` bytes into `to`, or returns null if that is better done in JavaScript. */
export function gatherInWasm<A extends FixedArray>(from: A, width: number, rows: Int32Array, to: A): A | null {
  if (rows.length < LEAST_ROWS || from.byteLength > SPARSEST * to.byteLength) return null;
  if (width !== 1 && width !== 4 && width !== 8) return null;
  return Workspace.use(from.byteLength + rows.byteLength + to.byteLength, (workspace) => {
    const [fromAt, rowsAt, toAt] = [workspace.add(from), workspace.add(rows), workspace.reserve(to.byteLength)];
    workspace.kernels[`gather${width}`](fromAt, rowsAt, rows.length, toAt);
    return workspace.read(toAt, to);
  });
}

/** The strings at these rows, or null if they are better taken in JavaScript. */
export function takeBytesInWasm(
  { type, offsets, data, length }: BytesVector,
  rows: Int32Array,
  valid: Uint8Array | null,
  allocate: Allocator,
): BytesVector | null {
  if (rows.length < LEAST_ROWS || length > SPARSEST * rows.length) return null;
  const used = data.subarray(offsets[0], offsets[length]);
  // Twice what strings of the average length would take, and enough for any rows that do not repeat.
  const room = Math.max(used.length, Math.ceil((2 * used.length * rows.length) / length));
  const bytes = offsets.byteLength + used.length + 2 * rows.byteLength + room;
  return Workspace.use(bytes, (workspace) => {
    const [rowsAt, offsetsAt, dataAt] = [workspace.add(rows), workspace.add(offsets), workspace.add(used) - offsets[0]];
    const [toOffsets, toData] = [workspace.reserve(rows.byteLength + 4), workspace.reserve(room)];
    const total = workspace.kernels.gatherBytes(dataAt, offsetsAt, rowsAt, rows.length, toOffsets, toData, room);
    if (total < 0) return null;
    const takenOffsets = workspace.read(toOffsets, allocate(Int32Array, rows.length + 1));
    return bytesVector(type, takenOffsets, workspace.read(toData, allocate(Uint8Array, total)), valid);
  });
}

/** Short strings are copied in strides of this many bytes. What a stride copies too much, the next string overwrites. */
const STRIDE = 16;
/** From this length on, a call to the runtime's own copy pays for itself. */
const LONG = 192;

export function takeBytes(
  vector: BytesVector,
  rows: Int32Array,
  valid: Uint8Array | null,
  allocate: Allocator,
): BytesVector {
  const offsets = allocate(Int32Array, rows.length + 1);
  const data = allocate(Uint8Array, checkOffset(sumLengths(vector.offsets, rows, offsets)));
  copyStrings(vector.data, vector.offsets, rows, data, offsets);
  return bytesVector(vector.type, offsets, data, valid);
}

function sumLengths(from: Int32Array, rows: Int32Array, offsets: Int32Array): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    offsets[i] = total;
    total += from[row + 1] - from[row];
  }
  offsets[rows.length] = total;
  return total;
}

function copyStrings(
  from: Uint8Array,
  starts: Int32Array,
  rows: Int32Array,
  to: Uint8Array,
  offsets: Int32Array,
): void {
  const source = new DataView(from.buffer, from.byteOffset, from.length);
  const target = new DataView(to.buffer, to.byteOffset, to.length);
  const lastRead = from.length - STRIDE;
  const lastWrite = to.length - STRIDE;
  for (let i = 0; i < rows.length; i++) {
    let read = starts[rows[i]];
    let write = offsets[i];
    const end = offsets[i + 1];
    const length = end - write;
    if (length >= LONG) {
      to.set(from.subarray(read, read + length), write);
    } else if (end > lastWrite || read + length > lastRead) {
      while (write < end) to[write++] = from[read++];
    } else {
      do {
        target.setInt32(write, source.getInt32(read, true), true);
        target.setInt32(write + 4, source.getInt32(read + 4, true), true);
        target.setInt32(write + 8, source.getInt32(read + 8, true), true);
        target.setInt32(write + 12, source.getInt32(read + 12, true), true);
        read += STRIDE;
        write += STRIDE;
      } while (write < end);
    }
  }
}
