import { packBits } from "../../../columnar/arrow/bits.js";
import {
  bytesOf,
  elementsPerRow,
  fixedVector,
  wordsOf,
  type BytesVector,
  type FixedVector,
} from "../../../columnar/vector.js";
import { EPOCH_JULIAN_DAY, floorDivide, MICROS_PER_DAY } from "../../../text/datetime/calendar.js";
import { INT } from "../../../types/sql-type.js";
import type { SchemaElement } from "./metadata-types.js";
import type { ScalarVector } from "./shred.js";

const LENGTH_BYTES = 4;
/** Below this, a loop copies faster than a call does. */
const SHORT_COPY = 32;

/** Converts TINYINT, SMALLINT and small decimals to their physical INT32, and timestamps to the column's unit. */
export function toStored(vector: ScalarVector, element: SchemaElement): ScalarVector {
  if (vector.layout === "bytes") return vector;
  const { type, values } = vector;
  if (values instanceof Int8Array || values instanceof Int16Array) return fixedVector(INT, new Int32Array(values));
  if (element.converted_type === "TIMESTAMP_MILLIS") {
    const millis = (values as BigInt64Array).map((micros) => floorDivide(micros, 1000n));
    return fixedVector(type, millis);
  }
  if (type.kind !== "decimal" || element.type !== "INT32") return vector;
  const words = wordsOf(values);
  const lowWords = new Int32Array(vector.length);
  for (let row = 0; row < lowWords.length; row++) lowWords[row] = words[2 * row];
  return fixedVector(INT, lowWords);
}

/** About how many bytes the first `count` values take in the PLAIN encoding. */
export function plainSize(vector: ScalarVector, count = vector.length): number {
  if (vector.layout === "bytes") return vector.offsets[count] - vector.offsets[0] + LENGTH_BYTES * count;
  if (vector.values instanceof Uint8Array) return count / 8;
  return count * vector.values.BYTES_PER_ELEMENT * elementsPerRow(vector.type);
}

/** The PLAIN encoding. For most numbers it is the vector's own memory. */
export function plainBytes(vector: ScalarVector, element: SchemaElement): Uint8Array {
  if (vector.layout === "bytes") return lengthPrefixed(vector);
  const { values } = vector;
  if (values instanceof Uint8Array) return packBits(values).bits.subarray(0, Math.ceil(values.length / 8));
  if (element.type === "FIXED_LEN_BYTE_ARRAY") return bigEndian(vector, element.type_length!);
  if (element.type === "INT96") return int96(values as BigInt64Array);
  return bytesOf(values);
}

function lengthPrefixed(vector: BytesVector): Uint8Array {
  const { offsets, data, length } = vector;
  const bytes = new Uint8Array(plainSize(vector));
  const view = new DataView(bytes.buffer);
  for (let row = 0, at = 0; row < length; row++) {
    const start = offsets[row];
    const size = offsets[row + 1] - start;
    view.setInt32(at, size, true);
    at += LENGTH_BYTES;
    if (size > SHORT_COPY) bytes.set(data.subarray(start, start + size), at);
    else for (let i = 0; i < size; i++) bytes[at + i] = data[start + i];
    at += size;
  }
  return bytes;
}

function bigEndian({ values, length }: FixedVector, width: number): Uint8Array {
  const from = bytesOf(values);
  const stride = from.length / length;
  const bytes = new Uint8Array(length * width);
  for (let row = 0, at = 0; row < length; row++) {
    for (let i = width - 1; i >= 0; i--) bytes[at++] = from[stride * row + i];
  }
  return bytes;
}

/** The nanoseconds since midnight, and then the Julian day. */
function int96(instants: BigInt64Array): Uint8Array {
  const view = new DataView(new ArrayBuffer(12 * instants.length));
  instants.forEach((micros, row) => {
    const days = floorDivide(micros, MICROS_PER_DAY);
    view.setBigInt64(12 * row, (micros - days * MICROS_PER_DAY) * 1000n, true);
    view.setInt32(12 * row + 8, Number(days) + EPOCH_JULIAN_DAY, true);
  });
  return new Uint8Array(view.buffer);
}
