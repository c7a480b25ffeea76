import { CompressionType, getCompressionCodec, setCompressionCodec } from "@uwdata/flechette/dist/flechette.mjs";
import { decompress as decompressZstd } from "fzstd";
import { unsupported } from "../../types/errors.js";
import { decodeLz4Frame } from "./lz4-frame.js";

/** Each codec, with the most that it can make of one byte. */
const CODECS = [
  { id: CompressionType.LZ4_FRAME, decompress: decodeLz4Frame, mostRatio: 256 },
  { id: CompressionType.ZSTD, decompress: decompressZstd, mostRatio: 2 ** 15 },
];

/** Flechette's codecs are global, so one that the user has set is left alone. */
export function registerCodecs(): void {
  for (const { id, decompress, mostRatio } of CODECS) {
    if (getCompressionCodec(id)) continue;
    setCompressionCodec(id, {
      decode(bytes, length) {
        if (length >= Math.min(2 ** 31, mostRatio * bytes.length)) throw new Error(`a buffer claims ${length} bytes`);
        return decompress(bytes, new Uint8Array(length));
      },
      encode() {
        throw unsupported("writing compressed Arrow");
      },
    });
  }
}
