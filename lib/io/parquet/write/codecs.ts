import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { SparkError, unsupported } from "../../../common/errors.js";
import { brotli, gzip } from "../../../platform/zlib.js";

export type Codec = "UNCOMPRESSED" | "SNAPPY" | "GZIP" | "ZSTD" | "BROTLI";

export const EXTENSIONS: Readonly<Record<Codec, string>> = {
  UNCOMPRESSED: ".parquet",
  SNAPPY: ".snappy.parquet",
  GZIP: ".gz.parquet",
  ZSTD: ".zstd.parquet",
  BROTLI: ".br.parquet",
};

const OTHER_SPARK_CODECS = ["LZO", "LZ4", "LZ4_RAW"];
const CHOICES = "snappy, gzip, zstd, brotli or none";
const ZSTD_LEVEL = 3;

export function codecNamed(given: string): Codec {
  const name = given.toUpperCase();
  if (name === "NONE") return "UNCOMPRESSED";
  if (Object.hasOwn(EXTENSIONS, name)) return name as Codec;
  if (OTHER_SPARK_CODECS.includes(name)) throw unsupported(`writing Parquet with ${given} (use ${CHOICES})`);
  const message = `Parquet has no codec named "${given}". Use ${CHOICES}.`;
  throw new SparkError("CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION", message);
}

export async function compress(bytes: Uint8Array, codec: Codec): Promise<Uint8Array> {
  switch (codec) {
    case "UNCOMPRESSED":
      return bytes;
    case "SNAPPY":
      return snappyCompress(bytes);
    case "GZIP":
      return gzip(bytes);
    case "ZSTD": {
      const { Zstd } = await import("@hpcc-js/wasm-zstd");
      return (await Zstd.load()).compress(bytes, ZSTD_LEVEL);
    }
    case "BROTLI":
      return brotli(bytes);
  }
}
