import { unpackBits } from "../../../columnar/arrow/bits.js";
import { inTask, shortened } from "../../../columnar/task-memory.js";
import { arrayTypeOf, bytesOf, bytesVector, fixedVector, type Vector } from "../../../columnar/vector.js";
import { viewOf } from "../../../common/arrays.js";
import { BIGINT, BINARY, BOOLEAN, DOUBLE, FLOAT, INT, type SqlType } from "../../../types/sql-type.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { check } from "./failures.js";
import type { SchemaNode } from "./schema-tree.js";

const NUMBER_TYPES: Partial<Record<string, SqlType>> = { INT32: INT, INT64: BIGINT, FLOAT, DOUBLE };
const LENGTH_BYTES = 4;

/** Decodes the PLAIN encoding. Values other than numbers and booleans come out as BINARY. */
export function readPlain(bytes: Uint8Array, count: number, { physical, width }: SchemaNode): Vector {
  const leastWidth = physical === "BOOLEAN" ? 1 / 8 : width || LENGTH_BYTES;
  check(count * leastWidth <= bytes.length, "a page ends too early");
  if (physical === "BOOLEAN") return fixedVector(BOOLEAN, unpackBits(bytes, 0, count));
  if (physical === "BYTE_ARRAY") return readByteArrays(bytes, count);
  const type = NUMBER_TYPES[physical];
  if (type) {
    // Copying aligns the values for the typed array.
    const values = inTask(arrayTypeOf(type), count);
    bytesOf(values).set(bytes.subarray(0, count * width));
    return fixedVector(type, values);
  }
  const offsets = inTask(Int32Array, count + 1);
  for (let row = 0; row <= count; row++) offsets[row] = row * width;
  return bytesVector(BINARY, offsets, bytes);
}

/** Lengths and values alternate. */
function readByteArrays(bytes: Uint8Array, count: number): Vector {
  const [offsets, data] = [inTask(Int32Array, count + 1), inTask(Uint8Array, bytes.length)];
  const size =
    runKernel("splitByteArrays", bytes, bytes.length, count, filled(offsets), filled(data)) ??
    splitByteArrays(bytes, offsets, data);
  check(size >= 0, "a value is longer than its page");
  return bytesVector(BINARY, offsets, shortened(data, size));
}

function splitByteArrays(bytes: Uint8Array, offsets: Int32Array, data: Uint8Array): number {
  const view = viewOf(bytes);
  offsets[0] = 0;
  for (let row = 0, at = 0; row < offsets.length - 1; row++) {
    const length = view.getUint32(at, true);
    at += LENGTH_BYTES;
    if (length > bytes.length - at) return -1;
    data.set(bytes.subarray(at, (at += length)), offsets[row]);
    offsets[row + 1] = offsets[row] + length;
  }
  return offsets[offsets.length - 1];
}
