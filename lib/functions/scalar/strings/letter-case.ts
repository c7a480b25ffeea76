import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { inTask } from "../../../columnar/task-memory.js";
import { decodeUtf8 } from "../../../columnar/utf8.js";
import { bytesVector, usedBytes, type BytesVector, type Vector } from "../../../columnar/vector.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { isAscii } from "./bytes.js";

const UPPER_A = 0x41;
const LOWER_A = 0x61;

export const toUpper = (vector: Vector) => mapCase(vector, LOWER_A, (text) => text.toUpperCase());
export const toLower = (vector: Vector) => mapCase(vector, UPPER_A, (text) => text.toLowerCase());

/** Folds case one code point at a time, without context, as Java's case-insensitive patterns do. */
export const foldCase = (vector: Vector) => mapCase(vector, UPPER_A, (text) => Array.from(text, foldLetter).join(""));

export function foldLetter(letter: string): string {
  const upper = letter.toUpperCase();
  return [...(upper.length === letter.length ? upper : letter).toLowerCase()][0];
}

/** Flips the case of the 26 ASCII letters from `firstLetter`. Only non-ASCII rows are decoded for `convert`. */
function mapCase(vector: Vector, firstLetter: number, convert: (text: string) => string): BytesVector {
  const { type, valid, offsets, data, length } = vector as BytesVector;
  const base = offsets[0];
  const used = usedBytes(vector as BytesVector);
  const flipped = inTask(Uint8Array, used.length);
  const isAllAscii = runKernel("flipCase", used, used.length, firstLetter, filled(flipped));
  if (isAllAscii) return bytesVector(type, base ? offsets.map((offset) => offset - base) : offsets, flipped, valid);
  const builder = new BytesBuilder(length, flipped.length);
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (isAllAscii !== null && isAscii(data, start, end)) builder.appendBytes(flipped, start - base, end - base);
    else builder.appendText(convert(decodeUtf8(data, start, end)));
    builder.endRow();
  }
  return builder.finish(type, valid);
}
