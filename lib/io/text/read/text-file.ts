import { encodeUtf8 } from "../../../columnar/utf8.js";
import { concatArrays } from "../../../common/arrays.js";
import { SparkError, unsupported } from "../../../common/errors.js";
import { readInto } from "../../../platform/files.js";
import type { DataFile } from "../../file-table.js";
import { codecOf, decompress, MAGIC_LENGTH, type Codec } from "./decompress.js";
import { detectEncoding, HEAD_SIZE, type Findings } from "./detection.js";
import { decoderFor, encodingNamed, markedEncoding, MARKS, startsWith, UTF_8 } from "./encodings.js";

/** A file, with how its bytes spell text. It is plain data. A position in it counts bytes of the text as UTF-8. */
export interface TextFile extends DataFile {
  readonly codec: Codec | null;
  readonly encoding: string;
  /** Where the text starts, after any byte-order mark. */
  readonly start: number;
  /** Whether UTF-8 is only what the head suggested, so that a byte against it is an error. */
  readonly assumesUtf8: boolean;
}

const PIECE_SIZE = 256 * 2 ** 10;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** How files begin that people mistake for text. Each has a byte that no header has. */
const SIGNATURES: Readonly<Record<string, readonly number[]>> = {
  "a Parquet file": [0x50, 0x41, 0x52, 0x31, 0x15],
  "a zip archive or an Excel workbook (xlsx)": [0x50, 0x4b, 3, 4],
  "an Excel workbook (xls)": [0xd0, 0xcf, 0x11, 0xe0],
  "an Arrow file": [0x41, 0x52, 0x52, 0x4f, 0x57, 0x31, 0],
  "an Avro file": [0x4f, 0x62, 0x6a, 1],
};

/** Settles a file's compression and encoding. With `findings`, an encoding that is not given is detected. */
export async function openText(
  file: DataFile,
  encodingOption: string | undefined,
  findings: Findings | null,
): Promise<TextFile> {
  const { path } = file;
  const suffix = /\.(deflate|lz4|snappy|xz|br)$/i.exec(path);
  if (suffix) throw unsupported(`text files compressed as ${suffix[0]} (${path})`);
  const stored = await readBytes(file, 0, findings ? HEAD_SIZE : MAGIC_LENGTH);
  const codec = codecOf(stored);
  const head = codec ? await firstBytes(storedPieces({ ...file, codec }), HEAD_SIZE) : stored;
  const kind = Object.keys(SIGNATURES).find((kind) => startsWith(head, SIGNATURES[kind]));
  if (kind) throw new SparkError("FAILED_READ_FILE.NO_HINT", `Cannot read ${path} as text: it is ${kind}.`);

  const detects = encodingOption === undefined && findings !== null;
  const encoding = detects ? detectEncoding(head, findings) : givenEncoding(path, head, encodingOption ?? UTF_8);
  const start = encoding === UTF_8 && startsWith(head, MARKS[UTF_8]) ? MARKS[UTF_8].length : 0;
  return { ...file, codec, encoding, start, assumesUtf8: detects && encoding === UTF_8 };
}

function givenEncoding(path: string, head: Uint8Array, name: string): string {
  const encoding = encodingNamed(name);
  const marked = markedEncoding(head);
  if (encoding === UTF_8 && marked && marked !== UTF_8) {
    const reason = `it begins with the byte-order mark of ${marked}, so set the option encoding to that`;
    throw new SparkError("FAILED_READ_FILE.NO_HINT", `Cannot read ${path} as UTF-8: ${reason}.`);
  }
  if (encoding !== "UTF-16" && encoding !== "UTF-32") return encoding;
  return marked?.startsWith(encoding) ? marked : `${encoding}BE`;
}

/** Whether positions in the text are positions in the file. */
export function isPlain({ codec, encoding }: TextFile): boolean {
  return !codec && encoding === UTF_8;
}

/** Up to `length` bytes as they are stored: fewer at the end of the file. */
export function readBytes(file: DataFile, start: number, length: number): Promise<Uint8Array> {
  return readInto(new Uint8Array(Math.min(length, file.size - start)), file, start);
}

/** The text as UTF-8, from a position on, in pieces that may end anywhere. */
export async function* textPieces(file: TextFile, from = file.start): AsyncGenerator<Uint8Array> {
  let position = 0;
  for await (const piece of file.encoding === UTF_8 ? storedPieces(file) : recodedPieces(file)) {
    if (position + piece.length > from) yield piece.subarray(Math.max(from - position, 0));
    position += piece.length;
  }
}

/** The first `HEAD_SIZE` bytes of the text, or all of a shorter one. */
export function readHead(file: TextFile): Promise<Uint8Array> {
  return isPlain(file) ? readBytes(file, file.start, HEAD_SIZE) : firstBytes(textPieces(file), HEAD_SIZE);
}

export async function errorAt(file: TextFile, position: number, condition: string, reason: string) {
  return new SparkError(condition, `Cannot read line ${await lineAt(file, position)} of ${file.path}: ${reason}.`);
}

/** The number of the line at a position. Lines are counted only for messages, so that reading never pays for it. */
export async function lineAt(file: TextFile, position: number): Promise<number> {
  let line = 1;
  let previous = 0;
  let left = position;
  for await (const piece of textPieces(file, 0)) {
    for (let at = 0, end = Math.min(piece.length, left); at < end; previous = piece[at++]) {
      if (piece[at] === CARRIAGE_RETURN || (piece[at] === LINE_FEED && previous !== CARRIAGE_RETURN)) line++;
    }
    if ((left -= piece.length) <= 0) break;
  }
  return line;
}

async function* recodedPieces(file: TextFile): AsyncGenerator<Uint8Array> {
  const decode = decoderFor(file.encoding);
  for await (const piece of storedPieces(file)) yield encodeUtf8(decode(piece));
  yield encodeUtf8(decode());
}

function storedPieces(file: DataFile & Pick<TextFile, "codec">): AsyncIterable<Uint8Array> {
  return file.codec ? decompress(filePieces(file), file.codec, file.path) : filePieces(file);
}

async function* filePieces(file: DataFile): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.size; start += PIECE_SIZE) yield await readBytes(file, start, PIECE_SIZE);
}

async function firstBytes(pieces: AsyncIterable<Uint8Array>, size: number): Promise<Uint8Array> {
  const taken: Uint8Array[] = [];
  let length = 0;
  for await (const piece of pieces) {
    taken.push(piece);
    if ((length += piece.length) >= size) break;
  }
  return concatArrays(Uint8Array, taken).subarray(0, size);
}
