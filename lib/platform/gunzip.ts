import { unsupported } from "../types/errors.js";
import { builtin } from "./platform.js";

const PIECE_SIZE = 256 * 2 ** 10;

/** Inflates the members of a gzip file one after another, no faster than the pieces are taken. */
export async function* gunzip(compressed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const zlib = builtin("node:zlib");
  if (!zlib) throw unsupported("gzip where there is no zlib, as in a browser");
  const inflater = zlib.createGunzip({ chunkSize: PIECE_SIZE });
  // A fault at either end comes out of the loop below.
  builtin("node:stream").pipeline(compressed, inflater, () => undefined);
  for await (const piece of inflater) yield new Uint8Array(piece.buffer, piece.byteOffset, piece.length);
}
