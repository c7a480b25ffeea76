import { decodeUtf8, encodeUtf8, isValidUtf8 } from "../../../columnar/utf8.js";
import { SparkError } from "../../../common/errors.js";
import { latin1Bytes, latin1Text } from "../strings/bytes.js";

const CHARSETS = ["US-ASCII", "ISO-8859-1", "UTF-8", "UTF-16BE", "UTF-16LE", "UTF-16", "UTF-32"];

function charsetNamed(name: string): string {
  const charset = name.toUpperCase();
  if (CHARSETS.includes(charset)) return charset;
  throw new SparkError(
    "INVALID_PARAMETER_VALUE.CHARSET",
    `The character set must be one of ${CHARSETS.join(", ")}, not '${name}'.`,
  );
}

function malformed(charset: string): never {
  throw new SparkError("MALFORMED_CHARACTER_CODING", `The value cannot be expressed in ${charset}.`);
}

export function encodeText(text: string, name: string): Uint8Array {
  const charset = charsetNamed(name);
  if (charset === "UTF-8") return encodeUtf8(text);
  if (!charset.startsWith("UTF")) {
    return (charset === "US-ASCII" ? /[\x80-\uffff]/ : /[\u0100-\uffff]/).test(text)
      ? malformed(charset)
      : latin1Bytes(text);
  }
  const width = charset === "UTF-32" ? 4 : 2;
  const units = width === 4 ? [...text] : (charset === "UTF-16" && text ? `\ufeff${text}` : text).split("");
  const view = new DataView(new ArrayBuffer(units.length * width));
  units.forEach((unit, i) => {
    if (width === 4) view.setUint32(4 * i, unit.codePointAt(0) as number);
    else view.setUint16(2 * i, unit.charCodeAt(0), charset === "UTF-16LE");
  });
  return new Uint8Array(view.buffer);
}

export function decodeText(bytes: Uint8Array, name: string): string {
  const charset = charsetNamed(name);
  if (charset === "UTF-8") return isValidUtf8(bytes) ? decodeUtf8(bytes) : malformed(charset);
  if (charset === "US-ASCII" && bytes.some((byte) => byte > 0x7f)) malformed(charset);
  if (!charset.startsWith("UTF")) return latin1Text(bytes);
  const width = charset === "UTF-32" ? 4 : 2;
  if (bytes.length % width) malformed(charset);
  const readsMark = !charset.endsWith("E");
  const littleEndian = readsMark ? bytes[0] === 0xff && bytes[1] === 0xfe : charset === "UTF-16LE";
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += width) {
    const code = width === 4 ? view.getUint32(at, littleEndian) : view.getUint16(at, littleEndian);
    if (code > 0x10ffff) malformed(charset);
    if (at > 0 || !readsMark || code !== 0xfeff) text += String.fromCodePoint(code);
  }
  return /\p{Surrogate}/u.test(text) ? malformed(charset) : text;
}
