import { CARRIAGE_RETURN, LINE_FEED, NONE, SPACE, trimmedEnd, type Dialect } from "./dialect.js";
import { checkEscape, checkLineEndings, unclosedQuote } from "./quoting.js";

/**
 * Reads quoted fields as Spark's parser (univocity) does, including its handling of stray quotes.
 * Unescaping never lengthens a value, so it is done in place, into `bytes[valueStart .. valueEnd]`.
 */
export class QuotedFieldReader {
  valueStart = 0;
  valueEnd = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly bytes: Uint8Array,
    private readonly end: number,
    /** Whether the text holds only complete records, so that the detected options can be verified against it. */
    readonly isWhole: boolean,
  ) {}

  /** Reads the field whose opening quote is at a position, and returns where the field ends. */
  read(opening: number): number {
    const { dialect, bytes, end } = this;
    const { quote, escape, stops } = dialect;
    let at = (this.valueStart = opening + 1);
    // Most values have nothing to unescape, and need no copying.
    for (let byte = bytes[at]; byte !== quote && byte !== escape; byte = bytes[++at]) {
      if (stops[byte] === 1 && (at >= end || dialect.lineEndingAt(bytes, at) > 0)) break;
    }
    this.valueEnd = at;
    if (bytes[at] === quote && dialect.endsField(bytes, at + 1, end)) return at + 1;
    if (this.isWhole && dialect.options.assumed.escape) checkEscape(dialect, bytes, opening, end);
    if (at > opening + 1 || !this.isCutOff(at)) return this.unescape(opening, at);
    this.leftOpen(opening);
    return this.keepAsWritten(at, at);
  }

  private leftOpen(opening: number): void {
    if (this.isWhole && this.dialect.options.assumed.multiLine) throw unclosedQuote(this.dialect, opening);
  }

  private unescape(opening: number, at: number): number {
    const { dialect, bytes, end } = this;
    const { quote, escape } = dialect;
    // A quote or an escape, whose meaning depends on the byte after it.
    let pending = NONE;
    while (!this.isCutOff(at)) {
      const byte = bytes[at];
      if (pending === quote && (byte <= SPACE || dialect.endsField(bytes, at, end))) return this.close(at);
      if (byte === quote || byte === escape) {
        if (pending === quote && byte !== quote) {
          at = this.strayEscape(at);
          pending = NONE;
          continue;
        }
        if (pending !== NONE) this.append(byte);
        pending = pending !== NONE && pending === escape ? NONE : byte;
        at++;
      } else {
        if (pending === quote) return this.keepAsWritten(at - 1, at + 1);
        if (pending !== NONE) this.append(escape);
        pending = NONE;
        at = this.appendText(at);
      }
    }
    if (pending !== quote) this.leftOpen(opening);
    return at;
  }

  /** Whether the text ends here, or the line does and no value may span lines. */
  private isCutOff(at: number): boolean {
    return at >= this.end || (!this.dialect.options.multiLine && this.dialect.lineEndingAt(this.bytes, at) > 0);
  }

  /** White space may follow a closing quote. If more text follows that, the quote was a stray one. */
  private close(afterQuote: number): number {
    const { dialect, bytes, end } = this;
    const at = dialect.skipSpace(bytes, afterQuote, end);
    if (this.isWhole) checkLineEndings(dialect, bytes, afterQuote, at);
    return dialect.endsField(bytes, at, end) ? at : this.keepAsWritten(afterQuote - 1, at + 1);
  }

  /** After a stray quote, the value regains its opening quote and continues verbatim to the next delimiter. */
  private keepAsWritten(from: number, searchFrom: number): number {
    const { dialect, bytes } = this;
    const fieldEnd = dialect.endOfField(bytes, searchFrom, this.end);
    this.valueStart--;
    while (from < fieldEnd) this.append(bytes[from++]);
    if (dialect.options.trimTrailing) this.valueEnd = trimmedEnd(bytes, this.valueStart, this.valueEnd);
    return fieldEnd;
  }

  /** An escape right after a quote leaves the value open, and Spark swallows the next delimiter or line break. */
  private strayEscape(at: number): number {
    const { dialect, bytes } = this;
    const fieldEnd = dialect.endOfField(bytes, at, this.end);
    const { quote, escape } = dialect;
    this.append(quote);
    this.append(bytes[at++]);
    for (let pending = NONE; at < fieldEnd; at++) {
      const byte = bytes[at];
      const isSpecial = byte === quote || byte === escape;
      if (pending === quote) this.append(quote);
      const isTaken = pending !== NONE && (pending === escape || byte === escape);
      if (!isSpecial || isTaken) this.append(byte);
      pending = isSpecial && !isTaken ? byte : NONE;
    }
    if (this.isCutOff(at)) return at;
    return at + (dialect.lineEndingAt(bytes, at) || dialect.separator.length);
  }

  /** Appends one byte, or a line feed for a line ending that is CR or is longer than a byte. */
  private appendText(at: number): number {
    const ending = this.dialect.lineEndingAt(this.bytes, at);
    const byte = this.bytes[at];
    this.append(ending > 1 || (ending === 1 && byte === CARRIAGE_RETURN) ? LINE_FEED : byte);
    return at + Math.max(ending, 1);
  }

  private append(byte: number): void {
    this.bytes[this.valueEnd++] = byte;
  }
}
