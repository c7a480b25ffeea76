import { unpackBits } from "../../../columnar/arrow/bits.js";
import { takeVector } from "../../../columnar/take.js";
import { arrayTypeOf, bytesVector, fixedVector, type Vector } from "../../../columnar/vector.js";
import { viewOf } from "../../../common/arrays.js";
import { BIGINT, BINARY, BOOLEAN, DOUBLE, FLOAT, INT, type SqlType } from "../../../types/sql-type.js";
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
  // Copying aligns the values for the typed array.
  if (type) return fixedVector(type, new (arrayTypeOf(type))(bytes.slice(0, count * width).buffer, 0, count));
  const offsets = new Int32Array(count + 1);
  for (let row = 1; row <= count; row++) offsets[row] = row * width;
  return bytesVector(BINARY, offsets, bytes);
}

/** Lengths and values alternate, so treat the page as a bytes vector and take every second row. */
function readByteArrays(bytes: Uint8Array, count: number): Vector {
  const view = viewOf(bytes);
  const offsets = new Int32Array(2 * count + 1);
  const rows = new Int32Array(count);
  const size = bytes.length;
  for (let i = 0, at = 0; i < count; i++) {
    const length = view.getInt32(at, true);
    at += LENGTH_BYTES;
    if (length < 0 || length > size - at) throw new Error("a value is longer than its page");
    offsets[2 * i + 1] = at;
    offsets[2 * i + 2] = at += length;
    rows[i] = 2 * i + 1;
  }
  return takeVector(bytesVector(BINARY, offsets, bytes), rows);
}
