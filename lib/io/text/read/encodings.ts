import { concatArrays } from "../../../common/arrays.js";
import { SparkError } from "../../../common/errors.js";

export const UTF_8 = "UTF-8";

/** A streaming decoder. A final call without bytes flushes it. */
type Decode = (bytes?: Uint8Array) => string;

export const MARKS: Readonly<Record<string, readonly number[]>> = {
  "UTF-8": [0xef, 0xbb, 0xbf],
  "UTF-32LE": [0xff, 0xfe, 0, 0],
  "UTF-32BE": [0, 0, 0xfe, 0xff],
  "UTF-16LE": [0xff, 0xfe],
  "UTF-16BE": [0xfe, 0xff],
};

/** The characters of windows-1252 from 0x80 to 0x9f, where Latin-1 has controls. Node 20 decodes it as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function startsWith(bytes: Uint8Array, mark: readonly number[]): boolean {
  return mark.every((byte, at) => bytes[at] === byte);
}

/** The encoding whose byte-order mark a text begins with. */
export function markedEncoding(head: Uint8Array): string | undefined {
  return Object.keys(MARKS).find((encoding) => startsWith(head, MARKS[encoding]));
}

/** Maps Java's aliases for an encoding to one canonical name. */
export function encodingNamed(name: string): string {
  const unicode = /^utf[-_]?(8|(?:16|32)(?:[-_]?[bl]e)?)$/i.exec(name);
  if (unicode) return `UTF-${unicode[1].replace(/[-_]/, "").toUpperCase()}`;
  if (/^(iso[-_]?8859[-_]1|latin-?1|l1)$/i.test(name)) return "ISO-8859-1";
  if (/^(us-)?ascii$/i.test(name)) return "US-ASCII";
  const label = name
    .replace(/^(?:cp|windows)-?(125\d|874)$/i, "windows-$1")
    .replace(/^iso[-_]?8859[-_]/i, "iso-8859-")
    .replace(/^(cp|ms)932$/i, "shift_jis")
    .replace(/^(cp|ms)936$/i, "gbk")
    .replace(/^(cp|ms)949$/i, "euc-kr")
    .replace(/^(x-)?macroman$/i, "macintosh");
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new SparkError(
      "INVALID_PARAMETER_VALUE.CHARSET",
      `The encoding "${name}" is not known. Examples are UTF-8, UTF-16, ISO-8859-1 and windows-1252.`,
    );
  }
}

/** The decoder drops a byte-order mark, and replaces invalid bytes with U+FFFD. */
export function decoderFor(encoding: string): Decode {
  if (encoding === "ISO-8859-1") return singleByteDecoder((byte) => byte);
  if (encoding === "US-ASCII") return singleByteDecoder((byte) => (byte < 0x80 ? byte : 0xfffd));
  if (encoding === "windows-1252") return singleByteDecoder((byte) => WINDOWS_1252.charCodeAt(byte - 0x80) || byte);
  if (encoding.startsWith("UTF-32")) return utf32Decoder(encoding === "UTF-32LE");
  const decoder = new TextDecoder(encoding);
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

function singleByteDecoder(unitOf: (byte: number) => number): Decode {
  const table = Uint16Array.from({ length: 256 }, (_, byte) => unitOf(byte));
  const decoder = new TextDecoder("utf-16le");
  return (bytes = new Uint8Array()) => {
    const units = new Uint16Array(bytes.length);
    for (let at = 0; at < bytes.length; at++) units[at] = table[bytes[at]];
    return decoder.decode(units);
  };
}

function utf32Decoder(isLittleEndian: boolean): Decode {
  const decoder = new TextDecoder("utf-16le");
  let rest: Uint8Array = new Uint8Array();
  return (bytes) => {
    if (!bytes) return rest.length > 0 ? "\ufffd" : "";
    const whole = concatArrays(Uint8Array, [rest, bytes]);
    const view = new DataView(whole.buffer);
    const units = new Uint16Array(whole.length >> 1);
    let count = 0;
    for (let at = 0; at + 4 <= whole.length; at += 4) {
      const point = view.getUint32(at, isLittleEndian);
      if (point > 0xffff && point <= 0x10ffff) {
        units[count++] = 0xd7c0 + (point >> 10);
        units[count++] = 0xdc00 + (point & 0x3ff);
      } else units[count++] = point > 0xffff ? 0xfffd : point;
    }
    rest = whole.subarray(whole.length & ~3);
    return decoder.decode(units.subarray(0, count), { stream: true });
  };
}
