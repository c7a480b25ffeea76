import { firstInvalidUtf8 } from "../../../columnar/utf8.js";
import { concatArrays } from "../../../common/arrays.js";
import { readInto } from "../../../platform/files.js";
import { errorAt, isPlain, readBytes, textPieces, type TextFile } from "./text-file.js";

/** Whole records, between two positions of a text. It is plain data. */
export interface TextChunk {
  readonly start: number;
  readonly end: number;
  /** `null` for plain UTF-8, which the thread that decodes it reads for itself. */
  readonly bytes: Uint8Array | null;
}

/** How a format's records end. */
export interface Boundaries {
  /** The last offset at which a record may start in some bytes, or 0. It must not change them. */
  last(bytes: Uint8Array): number;
  /** Whether `last` needs bytes that begin with a record. If not, a glance at the file finds a boundary. */
  readonly needsContext: boolean;
  /** A likely cause of a record that never ends. */
  readonly hint?: string;
}

/** Records that end at CR or LF. A cut between the two leaves an empty line. */
export const LINES: Boundaries = {
  last: (bytes) => bytes.findLastIndex((byte) => byte === 0x0a || byte === 0x0d) + 1,
  needsContext: false,
};

export const MAX_RECORD_SIZE = 64 * 2 ** 20;
const GLANCE_SIZE = 16 * 2 ** 10;

/** Cuts a text, from the start of a record on, into chunks of about `size` bytes. */
export function textChunks(
  file: TextFile,
  boundaries: Boundaries,
  size: number,
  from = file.start,
): AsyncIterable<TextChunk> {
  return (isPlain(file) ? rangeChunks : streamedChunks)(file, boundaries, size, from);
}

/** The bytes of a chunk, in `target` if there is one: it has the chunk's length. It runs on any thread. */
export async function readChunk(file: TextFile, chunk: TextChunk, target?: Uint8Array): Promise<Uint8Array> {
  if (chunk.bytes) target?.set(chunk.bytes);
  const bytes = chunk.bytes
    ? (target ?? chunk.bytes)
    : await readInto(target ?? new Uint8Array(chunk.end - chunk.start), file, chunk.start);
  const invalid = file.assumesUtf8 ? firstInvalidUtf8(bytes) : -1;
  if (invalid < 0) return bytes;
  const reason =
    "it has a byte that is not UTF-8, which the file seemed to be. Set the option encoding: to the file's code page, " +
    "such as windows-1252, or to UTF-8 to have such bytes replaced";
  throw await errorAt(file, chunk.start + invalid, "FAILED_READ_FILE.NO_HINT", reason);
}

async function* rangeChunks(file: TextFile, boundaries: Boundaries, size: number, start: number) {
  while (start < file.size) {
    const end = await rangeEnd(file, boundaries, size, start);
    yield { start, end, bytes: null };
    start = end;
  }
}

async function rangeEnd(file: TextFile, boundaries: Boundaries, size: number, start: number): Promise<number> {
  let skipped = boundaries.needsContext ? 0 : Math.max(size - GLANCE_SIZE, 0);
  for (; start + size < file.size; skipped = 0) {
    const last = boundaries.last(await readBytes(file, start + skipped, size - skipped));
    if (last > 0) return start + skipped + last;
    if (skipped === 0) size = await widened(file, boundaries, size, start);
  }
  return file.size;
}

async function* streamedChunks(file: TextFile, boundaries: Boundaries, size: number, start: number) {
  let held: Uint8Array[] = [];
  let length = 0;
  let wanted = size;
  for await (const piece of textPieces(file, start)) {
    held.push(piece);
    length += piece.length;
    if (length <= wanted) continue;
    let bytes = concatArrays(Uint8Array, held);
    while (bytes.length > wanted) {
      const last = boundaries.last(bytes.subarray(0, wanted));
      wanted = last > 0 ? size : await widened(file, boundaries, wanted, start);
      if (last > 0) yield { start, end: start + last, bytes: bytes.slice(0, last) };
      start += last;
      bytes = bytes.subarray(last);
    }
    held = [bytes];
    length = bytes.length;
  }
  if (length > 0) yield { start, end: start + length, bytes: concatArrays(Uint8Array, held) };
}

/** How far to look next for the end of a record that is longer than `size`. */
async function widened(file: TextFile, { hint }: Boundaries, size: number, start: number): Promise<number> {
  if (size < MAX_RECORD_SIZE) return Math.min(4 * size, MAX_RECORD_SIZE);
  const reason = `a record may take at most ${MAX_RECORD_SIZE / 2 ** 20} MiB${hint ? `, and ${hint}` : ""}`;
  throw await errorAt(file, start, "LIMIT_EXCEEDED", reason);
}
