import { inTask, isInTask, withRoomInTask } from "../../../columnar/task-memory.js";
import { decodeUtf8 } from "../../../columnar/utf8.js";
import { Workspace } from "../../../wasm/workspace.js";
import { matches, SPACE, trimmedEnd, type Dialect } from "./dialect.js";
import { QuotedFieldReader } from "./quoted-field.js";
import { checkLineEndings } from "./quoting.js";
import { NULL_FIELD, RecordFault, type Records } from "./records.js";

/** The zeros after the text. */
const SENTINEL = 4;

/** Finds the records and fields in a chunk, in task memory. */
export class Tokenizer {
  /** The caller fills this. */
  readonly text: Uint8Array;
  /** The text, then the sentinel, and then the bytes of `emptyValue`. */
  private readonly bytes: Uint8Array;
  private readonly end: number;
  /** The bounds of a field that is `""`. */
  private readonly empty: readonly [number, number];
  private bounds: Int32Array;
  private firstBounds: Int32Array;
  private spans: Int32Array;
  private count = 0;

  constructor(
    private readonly dialect: Dialect,
    length: number,
  ) {
    const { emptyValue, nullValue } = dialect;
    this.bytes = inTask(Uint8Array, length + SENTINEL + emptyValue.length);
    this.bytes.fill(0, length, length + SENTINEL).set(emptyValue, length + SENTINEL);
    [this.text, this.end] = [this.bytes.subarray(0, length), length];
    const emptyStart = emptyValue.length + nullValue.length === 0 ? NULL_FIELD : length + SENTINEL;
    this.empty = [emptyStart, emptyStart + emptyValue.length];
    const records = 16 + (length >> 5);
    this.bounds = inTask(Int32Array, 16 * records);
    this.firstBounds = inTask(Int32Array, records).fill(0, 0, 1);
    this.spans = inTask(Int32Array, 2 * records);
  }

  /**
   * Tokenizes the text, unescaping quoted fields in place. If `isWhole` is false the text may be truncated, and
   * only the part before `lastStart` (the start of the last record, comment or blank line) is known to be complete.
   */
  tokenize(isWhole: boolean): Records & { lastStart: number } {
    const { dialect, bytes, end } = this;
    const quoted = new QuotedFieldReader(dialect, bytes, end, isWhole);
    let lastStart = 0;
    for (let at = 0; at < end; at += dialect.lineEndingAt(bytes, at)) {
      if (dialect.isPlain && this.readPlainRecords(at)) {
        lastStart = this.spans[2 * this.count - 2];
        at = this.spans[2 * this.count - 1];
      } else {
        lastStart = at;
        at = this.isSkipped(bytes, at, end)
          ? dialect.endOfLine(bytes, at, end)
          : this.readRecord(bytes, at, end, quoted);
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

  /** Lets the kernel read as many records as it can, and returns whether there was one. */
  private readPlainRecords(at: number): boolean {
    const { dialect, bytes, bounds, firstBounds, spans, count, empty } = this;
    const kernels =
      isInTask(bytes) && isInTask(bounds) && isInTask(firstBounds) && isInTask(spans) && Workspace.get()?.kernels;
    if (!kernels) return false;
    const { separator, quote, escape, comment, lineSeparator, options } = dialect;
    this.count = kernels.splitRecords(
      bytes.byteOffset,
      at,
      this.end,
      separator[0],
      quote,
      escape,
      comment,
      lineSeparator ? lineSeparator[0] | (lineSeparator[1] << 8) : 0,
      empty[0],
      empty[1],
      Math.min(options.maxColumns, bounds.length),
      bounds.byteOffset,
      bounds.length,
      firstBounds.byteOffset,
      spans.byteOffset,
      count,
      firstBounds.length - 1,
    );
    return this.count > count;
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
      if (used === bounds.length) bounds = this.bounds = withRoomInTask(bounds, bounds.length + 1);
      if (trimLeading) at = dialect.skipSpace(bytes, at, end);
      if (bytes[at] === quote) {
        at = quoted.read(at);
        const { valueStart, valueEnd } = quoted;
        bounds[used] = valueStart === valueEnd ? this.empty[0] : valueStart;
        bounds[used + 1] = valueStart === valueEnd ? this.empty[1] : valueEnd;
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

  private endRecord(start: number, end: number, usedBounds: number): number {
    if (this.count + 1 === this.firstBounds.length) {
      this.firstBounds = withRoomInTask(this.firstBounds, this.firstBounds.length + 1);
      this.spans = withRoomInTask(this.spans, this.spans.length + 1);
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

function tooManyFields(offset: number, most: number): RecordFault {
  return new RecordFault("LIMIT_EXCEEDED", offset, `a record may have at most ${most} fields (the option maxColumns)`);
}
