import { Decompress } from "fzstd";
import { SparkError } from "../../../common/errors.js";
import { gunzipStream } from "../../../platform/zlib.js";

type Pieces = AsyncIterable<Uint8Array>;

/** A few bytes of Zstandard can stand for megabytes, so it is fed little at a time. */
const ZSTD_STEP = 4096;

/** Each codec of text files, with how its data begins as Latin-1. Every one reads streams that are laid end to end. */
const CODECS = {
  gzip: { magic: ["\x1f\x8b"], inflate: gunzipStream },
  // The second is a skippable frame, which pzstd writes first.
  zstd: { magic: ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"], inflate: unzstd },
  // After the block size comes the mark of a block, or of the end.
  bzip2: { magic: [..."123456789"].flatMap((size) => [`BZh${size}1AY&SY`, `BZh${size}\x17rE8P`]), inflate: unbzip2 },
};

export type Codec = keyof typeof CODECS;
export const MAGIC_LENGTH = 10;

export function codecOf(head: Uint8Array): Codec | null {
  const start = String.fromCharCode(...head.subarray(0, MAGIC_LENGTH));
  const names = Object.keys(CODECS) as Codec[];
  return names.find((name) => CODECS[name].magic.some((magic) => start.startsWith(magic))) ?? null;
}

/** Decompresses no faster than the pieces are taken. */
export async function* decompress(compressed: Pieces, codec: Codec, path: string): Pieces {
  try {
    yield* CODECS[codec].inflate(compressed);
  } catch (cause) {
    if (cause instanceof SparkError) throw cause;
    const reason = `its ${codec} data is cut short or corrupt (${(cause as Error).message})`;
    throw new SparkError("FAILED_READ_FILE.NO_HINT", `Cannot read ${path}: ${reason}.`, { cause });
  }
}

async function* unzstd(compressed: Pieces): Pieces {
  const blocks: Uint8Array[] = [];
  const decoder = new Decompress((block) => blocks.push(block));
  for await (const piece of compressed) {
    for (let at = 0; at < piece.length; at += ZSTD_STEP) {
      decoder.push(piece.subarray(at, at + ZSTD_STEP));
      yield* blocks.splice(0);
    }
  }
  decoder.push(new Uint8Array(0), true);
  yield* blocks;
}

async function* unbzip2(compressed: Pieces): Pieces {
  const { default: decode } = await import("@openpgp/unbzip2-stream");
  const pieces = compressed[Symbol.asyncIterator]();
  const source = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { value, done } = await pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  // No file stays open between pieces, so a reader that stops early has nothing to cancel.
  const reader = decode(source).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
