import { encodeUtf8 } from "../../../columnar/utf8.js";
import type { CsvOptions } from "./options.js";

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
/** Every byte up to this one counts as white space. */
export const SPACE = 0x20;
/** A disabled quote, escape or comment character. It matches no byte. */
export const NONE = -1;

/** A CSV dialect, as bytes. */
export class Dialect {
  readonly separator: Uint8Array;
  readonly quote: number;
  readonly escape: number;
  readonly comment: number;
  readonly nullValue: Uint8Array;
  readonly emptyValue: Uint8Array;
  /** `null` when CR and LF each end a line. Then CRLF leaves an empty line, which is skipped like any other. */
  readonly lineSeparator: Uint8Array | null;
  /** 1 for each byte that may begin a delimiter or a line ending, and for the 0 that terminates the text. */
  readonly stops = new Uint8Array(256);
  /** Whether the delimiter is one byte, lines end in CR or LF, and nothing is trimmed. */
  readonly isPlain: boolean;

  constructor(
    readonly options: CsvOptions,
    lineSeparator: string | null,
  ) {
    this.separator = encodeUtf8(options.separator);
    this.quote = byteOf(options.quote);
    this.escape = byteOf(options.escape);
    this.comment = byteOf(options.comment);
    this.nullValue = encodeUtf8(options.nullValue);
    this.emptyValue = encodeUtf8(options.emptyValue);
    this.lineSeparator = lineSeparator === null ? null : encodeUtf8(lineSeparator);
    const lineStops = this.lineSeparator ? [this.lineSeparator[0]] : [LINE_FEED, CARRIAGE_RETURN];
    for (const byte of [0, this.separator[0], ...lineStops]) this.stops[byte] = 1;
    const hasUsualLines = lineSeparator === null || ["\n", "\r", "\r\n"].includes(lineSeparator);
    const trims = options.trimLeading || options.trimTrailing;
    this.isPlain = this.separator.length === 1 && this.separator[0] !== 0 && hasUsualLines && !trims;
  }

  isSeparator(bytes: Uint8Array, at: number): boolean {
    const { separator } = this;
    return bytes[at] === separator[0] && (separator.length === 1 || matches(bytes, at, separator));
  }

  /** The length of the line ending at a position, or 0 if there is none. */
  lineEndingAt(bytes: Uint8Array, at: number): number {
    const { lineSeparator } = this;
    if (lineSeparator) return matches(bytes, at, lineSeparator) ? lineSeparator.length : 0;
    return bytes[at] === LINE_FEED || bytes[at] === CARRIAGE_RETURN ? 1 : 0;
  }

  endOfLine(bytes: Uint8Array, at: number, end: number): number {
    while (at < end && this.lineEndingAt(bytes, at) === 0) at++;
    return at;
  }

  endsField(bytes: Uint8Array, at: number, end: number): boolean {
    return at >= end || this.isSeparator(bytes, at) || this.lineEndingAt(bytes, at) > 0;
  }

  /** The end of an unquoted field. `bytes[end]` is a sentinel 0, so the inner loop needs no bounds check. */
  endOfField(bytes: Uint8Array, at: number, end: number): number {
    const { stops } = this;
    for (; ; at++) {
      while (stops[bytes[at]] === 0) at++;
      if (this.endsField(bytes, at, end)) return at;
    }
  }

  /** Skips white space, stopping at the end of the field. */
  skipSpace(bytes: Uint8Array, at: number, end: number): number {
    while (bytes[at] <= SPACE && !this.endsField(bytes, at, end)) at++;
    return at;
  }
}

function byteOf(character: string): number {
  return character === "" ? NONE : character.charCodeAt(0);
}

export function matches(bytes: Uint8Array, at: number, pattern: Uint8Array): boolean {
  for (let i = 0; i < pattern.length; i++) if (bytes[at + i] !== pattern[i]) return false;
  return true;
}

export function trimmedEnd(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && bytes[end - 1] <= SPACE) end--;
  return end;
}
