import { decodeUtf8 } from "../../../columnar/utf8.js";
import { withRoom } from "../../../common/arrays.js";
import { CARRIAGE_RETURN, matches, SPACE, trimmedEnd, type Dialect } from "./dialect.js";
import { QuotedFieldReader } from "./quoted-field.js";
import { checkLineEndings } from "./quoting.js";
import { NULL_FIELD, RecordFault, type Records } from "./records.js";

/** Multiplying a byte by this broadcasts it to all four bytes of a word. */
const EVERY_BYTE = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;
const ABOVE_LINE_ENDINGS = (CARRIAGE_RETURN + 1) * EVERY_BYTE;
const WORD_SIZE = 4;
const NOT_PLAIN = -1;

/** A pool of idle tokenizers, whose arrays have already grown. It holds them weakly, so that they can be collected. */
const idle: WeakRef<Tokenizer>[] = [];

/** Finds the records and fields in a chunk. Its arrays are reused, so a result is valid only until `giveBack`. */
export class Tokenizer {
  private bytes = new Uint8Array(0);
  private end = 0;
  private bounds: Int32Array = new Int32Array(1024);
  private firstBounds: Int32Array = new Int32Array(256);
  private spans: Int32Array = new Int32Array(512);
  private count = 0;

  private constructor(private dialect: Dialect) {}

  static borrow(dialect: Dialect): Tokenizer {
    const tokenizer = idle.pop()?.deref() ?? new Tokenizer(dialect);
    tokenizer.dialect = dialect;
    return tokenizer;
  }

  giveBack(): void {
    idle.push(new WeakRef(this));
  }

  /** Returns a buffer for the text. A zero word follows it as a sentinel, and then the bytes of `emptyValue`. */
  allocate(length: number): Uint8Array {
    const { emptyValue } = this.dialect;
    const needed = length + WORD_SIZE + emptyValue.length;
    // Leave some slack, since chunks vary a little in length.
    if (needed > this.bytes.length) this.bytes = new Uint8Array(needed + (needed >> 4));
    this.bytes.fill(0, length, length + WORD_SIZE).set(emptyValue, length + WORD_SIZE);
    this.end = length;
    return this.bytes.subarray(0, length);
  }

  /**
   * Tokenizes the text, unescaping quoted fields in place. If `isWhole` is false the text may be truncated, and
   * only the part before `lastStart` (the start of the last record, comment or blank line) is known to be complete.
   */
  tokenize(isWhole: boolean): Records & { lastStart: number } {
    const { dialect, bytes, end } = this;
    const quoted = new QuotedFieldReader(dialect, bytes, end, isWhole);
    const words = new DataView(bytes.buffer);
    let lastStart = 0;
    this.count = 0;
    for (let at = 0; at < end; at += dialect.lineEndingAt(bytes, at)) {
      lastStart = at;
      if (this.isSkipped(bytes, at, end)) {
        at = dialect.endOfLine(bytes, at, end);
      } else {
        const plainEnd = dialect.isPlain ? this.readPlainRecord(bytes, words, at) : NOT_PLAIN;
        at = plainEnd === NOT_PLAIN ? this.readRecord(bytes, at, end, quoted) : plainEnd;
      }
    }
    if (isWhole && dialect.options.maxCharacters < end) this.checkLengths(dialect.options.maxCharacters);
    if (dialect.nullValue.length > 0) this.markNullValues(bytes);
    const { count, bounds, firstBounds, spans } = this;
    return { bytes, count, bounds, firstBounds, spans, lastStart };
  }

  /** Skips comments and empty lines and, without `multiLine`, lines of white space. */
  private isSkipped(bytes: Uint8Array, at: number, end: number): boolean {
    const { dialect } = this;
    if (bytes[at] === dialect.comment) return true;
    for (; at < end && dialect.lineEndingAt(bytes, at) === 0; at++) {
      if (bytes[at] > SPACE || dialect.options.multiLine) return false;
    }
    return true;
  }

  /** The fast path for a record with no quoted field or control character. Returns `NOT_PLAIN` for any other. */
  private readPlainRecord(bytes: Uint8Array, words: DataView, recordStart: number): number {
    const { dialect, bounds } = this;
    const { quote } = dialect;
    const separator = dialect.separator[0];
    const separators = Math.imul(separator, EVERY_BYTE);
    let used = this.firstBounds[this.count];
    const most = Math.min(bounds.length, used + 2 * dialect.options.maxColumns);
    for (let start = recordStart; used < most && bytes[start] !== quote;) {
      const at = nextStop(words, start, separators);
      bounds[used++] = at === start ? NULL_FIELD : start;
      bounds[used++] = at;
      if (bytes[at] !== separator) {
        return dialect.lineEndingAt(bytes, at) > 0 ? this.endRecord(recordStart, at, used) : NOT_PLAIN;
      }
      start = at + 1;
    }
    return NOT_PLAIN;
  }

  /** Reads the record at a position, and returns where it ends. */
  private readRecord(bytes: Uint8Array, recordStart: number, end: number, quoted: QuotedFieldReader): number {
    const { dialect } = this;
    const { quote, separator } = dialect;
    const { trimLeading, trimTrailing, maxColumns } = dialect.options;
    let { bounds } = this;
    let used = this.firstBounds[this.count];
    const most = used + 2 * maxColumns;
    for (let at = recordStart; ; at += separator.length) {
      if (used === most) throw tooManyFields(recordStart, maxColumns);
      if (used === bounds.length) bounds = this.bounds = withRoom(bounds, bounds.length + 1);
      if (trimLeading) at = dialect.skipSpace(bytes, at, end);
      if (bytes[at] === quote) {
        at = quoted.read(at);
        this.setQuotedValue(used, quoted, end);
      } else {
        const start = at;
        at = dialect.endOfField(bytes, at, end);
        if (quoted.isWhole) checkLineEndings(dialect, bytes, start, at);
        const valueEnd = trimTrailing ? trimmedEnd(bytes, start, at) : at;
        bounds[used] = valueEnd === start ? NULL_FIELD : start;
        bounds[used + 1] = valueEnd;
      }
      used += 2;
      if (at >= end || !dialect.isSeparator(bytes, at)) return this.endRecord(recordStart, at, used);
    }
  }

  private setQuotedValue(bound: number, { valueStart, valueEnd }: QuotedFieldReader, textEnd: number): void {
    const { emptyValue, nullValue } = this.dialect;
    const isEmpty = valueStart === valueEnd;
    const emptyStart = emptyValue.length + nullValue.length === 0 ? NULL_FIELD : textEnd + WORD_SIZE;
    this.bounds[bound] = isEmpty ? emptyStart : valueStart;
    this.bounds[bound + 1] = isEmpty ? emptyStart + emptyValue.length : valueEnd;
  }

  private endRecord(start: number, end: number, usedBounds: number): number {
    if (this.count + 1 === this.firstBounds.length) {
      this.firstBounds = withRoom(this.firstBounds, this.firstBounds.length + 1);
      this.spans = withRoom(this.spans, this.spans.length + 1);
    }
    this.spans[2 * this.count] = start;
    this.spans[2 * this.count + 1] = end;
    this.firstBounds[++this.count] = usedBounds;
    return end;
  }

  private checkLengths(most: number): void {
    const { bytes, bounds, firstBounds } = this;
    for (let record = 0, bound = 0; record < this.count; record++) {
      for (; bound < firstBounds[record + 1]; bound += 2) {
        const start = bounds[bound];
        const end = bounds[bound + 1];
        if (start === NULL_FIELD || end - start <= most || decodeUtf8(bytes, start, end).length <= most) continue;
        const reason = `a field has more than ${most} characters (the option maxCharsPerColumn)`;
        throw new RecordFault("FAILED_READ_FILE.NO_HINT", this.spans[2 * record], reason);
      }
    }
  }

  private markNullValues(bytes: Uint8Array): void {
    const { bounds } = this;
    const { nullValue } = this.dialect;
    for (let bound = 0, used = this.firstBounds[this.count]; bound < used; bound += 2) {
      const start = bounds[bound];
      if (start === NULL_FIELD || bounds[bound + 1] - start !== nullValue.length) continue;
      if (matches(bytes, start, nullValue)) bounds[bound] = NULL_FIELD;
    }
  }
}

/**
 * Finds the next delimiter or byte up to CR, four bytes at a time (SWAR). Subtracting from every byte of a word
 * sets the high bit of the first byte that is too small, and the XOR turns a delimiter into zero.
 */
function nextStop(words: DataView, at: number, separators: number): number {
  for (; ; at += WORD_SIZE) {
    const word = words.getInt32(at, true);
    const others = word ^ separators;
    const found = (((word - ABOVE_LINE_ENDINGS) & ~word) | ((others - EVERY_BYTE) & ~others)) & HIGH_BITS;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

function tooManyFields(offset: number, most: number): RecordFault {
  return new RecordFault("LIMIT_EXCEEDED", offset, `a record may have at most ${most} fields (the option maxColumns)`);
}
