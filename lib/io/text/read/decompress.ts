import { Decompress } from "fzstd";
import { SparkError } from "../../../common/errors.js";
import { gunzipStream } from "../../../platform/zlib.js";

type Buffers = AsyncIterable<Uint8Array>;

/** A few bytes of Zstandard can expand to megabytes, so the decoder is fed in small steps. */
const ZSTD_STEP = 4096;

/** The codecs of text files, with their magic bytes as Latin-1. Each accepts concatenated streams. */
const CODECS = {
  gzip: { magic: ["\x1f\x8b"], inflate: gunzipStream },
  // The second is a skippable frame, which pzstd writes first.
  zstd: { magic: ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"], inflate: unzstd },
  // The block size is followed by the magic of a block, or of the end of the stream.
  bzip2: { magic: [..."123456789"].flatMap((size) => [`BZh${size}1AY&SY`, `BZh${size}\x17rE8P`]), inflate: unbzip2 },
};

export type Codec = keyof typeof CODECS;
export const MAGIC_LENGTH = 10;

export function codecOf(head: Uint8Array): Codec | null {
  const start = String.fromCharCode(...head.subarray(0, MAGIC_LENGTH));
  const names = Object.keys(CODECS) as Codec[];
  return names.find((name) => CODECS[name].magic.some((magic) => start.startsWith(magic))) ?? null;
}

/** Decompresses lazily, as the output is consumed. */
export async function* decompress(compressed: Buffers, codec: Codec, path: string): Buffers {
  try {
    yield* CODECS[codec].inflate(compressed);
  } catch (cause) {
    if (cause instanceof SparkError) throw cause;
    const reason = `its ${codec} data is cut short or corrupt (${(cause as Error).message})`;
    throw new SparkError("FAILED_READ_FILE.NO_HINT", `Cannot read ${path}: ${reason}.`, { cause });
  }
}

async function* unzstd(compressed: Buffers): Buffers {
  const blocks: Uint8Array[] = [];
  const decoder = new Decompress((block) => blocks.push(block));
  for await (const buffer of compressed) {
    for (let at = 0; at < buffer.length; at += ZSTD_STEP) {
      decoder.push(buffer.subarray(at, at + ZSTD_STEP));
      yield* blocks.splice(0);
    }
  }
  decoder.push(new Uint8Array(0), true);
  yield* blocks;
}

async function* unbzip2(compressed: Buffers): Buffers {
  const { default: decode } = await import("@openpgp/unbzip2-stream");
  const buffers = compressed[Symbol.asyncIterator]();
  const source = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { value, done } = await buffers.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  // No file stays open between reads, so a consumer that stops early has nothing to cancel.
  const reader = decode(source).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
