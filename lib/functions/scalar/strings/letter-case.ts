import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { decodeUtf8 } from "../../../columnar/utf8.js";
import { bytesVector, type BytesVector, type Vector } from "../../../columnar/vector.js";
import { isAscii } from "./bytes.js";

const UPPER_A = 0x41;
const LOWER_A = 0x61;
const CASE_BIT = 0x20;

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
  const flipped = new Uint8Array(offsets[length] - base);
  let bits = 0;
  for (let at = 0; at < flipped.length; at++) {
    const byte = data[base + at];
    bits |= byte;
    flipped[at] = byte ^ (CASE_BIT * +((byte - firstLetter) >>> 0 < 26));
  }
  if (bits < 0x80) return bytesVector(type, base ? offsets.map((offset) => offset - base) : offsets, flipped, valid);
  const builder = new BytesBuilder(length, flipped.length);
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (isAscii(data, start, end)) builder.appendBytes(flipped, start - base, end - base);
    else builder.appendText(convert(decodeUtf8(data, start, end)));
    builder.endRow();
  }
  return builder.finish(type, valid);
}
