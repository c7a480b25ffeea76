import { deltaBinaryUnpack } from "hyparquet/src/delta.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { bytesVector, fixedVector, wordsOf, type BytesVector, type Vector } from "../../../columnar/vector.js";
import { unsupported } from "../../../common/errors.js";
import { BIGINT, BINARY, BOOLEAN, INT } from "../../../types/sql-type.js";
import { isUnsigned } from "./annotation.js";
import { check, LARGEST_PAGE } from "./failures.js";
import { readHybrid } from "./hybrid.js";
import { readPlain } from "./plain.js";
import type { SchemaNode } from "./schema-tree.js";
import { cursorAt, type Cursor } from "./thrift.js";

/** Decodes a data page that is not dictionary-encoded, to the same form as `readPlain`. */
export function readValues(encoding: string, bytes: Uint8Array, count: number, node: SchemaNode): Vector {
  const { physical, width } = node;
  if (encoding === "PLAIN" || count === 0) return readPlain(bytes, count, node);
  if (encoding === "BYTE_STREAM_SPLIT" && width) return readPlain(interleave(bytes, count, width), count, node);
  switch (`${physical} ${encoding}`) {
    case "BOOLEAN RLE":
      return fixedVector(BOOLEAN, readHybrid(bytes.subarray(4), 1, 2, new Uint8Array(count)));
    case "INT32 DELTA_BINARY_PACKED":
      if (isUnsigned(node.annotation)) return fixedVector(INT, readUnsignedDeltas(bytes, count));
      return fixedVector(INT, readDeltas(cursorAt(bytes), new Int32Array(count)));
    case "INT64 DELTA_BINARY_PACKED":
      return fixedVector(BIGINT, readDeltas(cursorAt(bytes), new BigInt64Array(count)));
    case "BYTE_ARRAY DELTA_LENGTH_BYTE_ARRAY":
      return readAfterLengths(bytes, count);
    case "BYTE_ARRAY DELTA_BYTE_ARRAY":
    case "FIXED_LEN_BYTE_ARRAY DELTA_BYTE_ARRAY":
      return readAfterPrefixes(bytes, count);
    default:
      throw unsupported(`the Parquet encoding ${encoding} for ${physical}`);
  }
}

/** BYTE_STREAM_SPLIT: the first bytes of all values, then the second bytes, and so on. */
function interleave(streams: Uint8Array, count: number, width: number): Uint8Array {
  check(streams.length === count * width, "a page has the wrong size for its values");
  const bytes = new Uint8Array(streams.length);
  for (let stream = 0, read = 0; stream < width; stream++) {
    for (let write = stream; write < bytes.length; write += width) bytes[write] = streams[read++];
  }
  return bytes;
}

function readDeltas<Target extends Int32Array | BigInt64Array>(cursor: Cursor, target: Target): Target {
  const header = { ...cursor };
  const [blockSize, miniblocks, count] = [readVarInt(header), readVarInt(header), readVarInt(header)];
  const isSound = blockSize > 0 && miniblocks > 0 && blockSize % (8 * miniblocks) === 0 && count >= target.length;
  check(isSound, "a page of differences has a damaged header");
  deltaBinaryUnpack(cursor, target.length, target);
  return target;
}

/** Some writers use more than 32 bits for the first value and the deltas of UINT32 columns. */
function readUnsignedDeltas(bytes: Uint8Array, count: number): Int32Array {
  const words = wordsOf(readDeltas(cursorAt(bytes), new BigInt64Array(count)));
  return Int32Array.from({ length: count }, (_, row) => words[2 * row]);
}

/** DELTA_LENGTH_BYTE_ARRAY: all the lengths, then all the bytes. */
function readAfterLengths(bytes: Uint8Array, count: number): BytesVector {
  const cursor = cursorAt(bytes);
  const offsets = new Int32Array(count + 1);
  readDeltas(cursor, offsets.subarray(1));
  const data = bytes.subarray(cursor.offset);
  for (let row = 1; row <= count; row++) {
    check(offsets[row] >= 0 && offsets[row] <= data.length - offsets[row - 1], "a value is longer than its page");
    offsets[row] += offsets[row - 1];
  }
  return bytesVector(BINARY, offsets, data);
}

/** DELTA_BYTE_ARRAY: the length of the prefix that each value shares with the previous one, then the suffixes. */
function readAfterPrefixes(bytes: Uint8Array, count: number): BytesVector {
  const cursor = cursorAt(bytes);
  const prefixes = readDeltas(cursor, new Int32Array(count));
  const suffixes = readAfterLengths(bytes.subarray(cursor.offset), count);
  const offsets = new Int32Array(count + 1);
  for (let row = 0, length = 0; row < count; row++) {
    check(prefixes[row] >= 0 && prefixes[row] <= length, "a value shares more than the one before it has");
    length = prefixes[row] + suffixes.offsets[row + 1] - suffixes.offsets[row];
    check(offsets[row] + length <= LARGEST_PAGE, "the values of a page are too large");
    offsets[row + 1] = offsets[row] + length;
  }
  const data = new Uint8Array(offsets[count]);
  for (let row = 0, write = 0; row < count; row++) {
    for (let i = 0; i < prefixes[row]; i++) data[write++] = data[offsets[row - 1] + i];
    for (let read = suffixes.offsets[row]; write < offsets[row + 1];) data[write++] = suffixes.data[read++];
  }
  return bytesVector(BINARY, offsets, data);
}
