import { snappyUncompress } from "hyparquet/src/snappy.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { inTask } from "../../../columnar/task-memory.js";
import { unsupported } from "../../../common/errors.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { check } from "./failures.js";
import { cursorAt } from "./thrift.js";

export type Decompress = (stored: Uint8Array, size: number) => Uint8Array;

const loaded = new Map<string, Promise<Decompress>>();

/** Each codec is loaded when a file first uses it. */
export function loadCodec(name: string): Promise<Decompress> {
  if (!loaded.has(name)) loaded.set(name, importCodec(name).then(checked));
  return loaded.get(name)!;
}

function checked(decompress: Decompress): Decompress {
  return (stored, size) => {
    const bytes = size === 0 ? new Uint8Array(0) : decompress(stored, size);
    check(bytes.length === size, "a page does not have the size that it claims");
    return bytes;
  };
}

async function importCodec(name: string): Promise<Decompress> {
  switch (name) {
    case "UNCOMPRESSED":
      return (stored) => stored;
    case "SNAPPY":
      return unsnappy;
    case "GZIP":
      return (await import("../../../platform/zlib.js")).gunzip;
    case "BROTLI":
      return (await import("../../../platform/zlib.js")).unbrotli;
    case "ZSTD": {
      const { decompressZstd } = await import("hyparquet-compressors");
      return (stored, size) => decompressZstd(stored, new Uint8Array(size));
    }
    case "LZ4":
      return (await import("hyparquet-compressors")).decompressLz4;
    case "LZ4_RAW":
      return (await import("hyparquet-compressors")).decompressLz4Raw;
    default:
      throw unsupported(`the Parquet compression ${name}`);
  }
}

function unsnappy(stored: Uint8Array, size: number): Uint8Array {
  const cursor = cursorAt(stored);
  check(readVarInt(cursor) === size, "a page does not have the size that it claims");
  const [elements, bytes] = [stored.subarray(cursor.offset), inTask(Uint8Array, size)];
  const isSound = runKernel("snappyDecode", elements, elements.length, filled(bytes), size);
  if (isSound === null) snappyUncompress(stored, bytes);
  check(isSound !== 0, "its contents are damaged");
  return bytes;
}
