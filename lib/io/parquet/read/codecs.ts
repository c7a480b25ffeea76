import { readVarInt } from "hyparquet/src/thrift.js";
import { unsupported } from "../../../common/errors.js";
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
      return snappy();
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

async function snappy(): Promise<Decompress> {
  const uncompress = (await import("hysnappy")).snappyUncompressor();
  return (stored, size) => {
    check(readVarInt(cursorAt(stored)) === size, "a page does not have the size that it claims");
    return uncompress(stored, size);
  };
}
