import { concatBytes } from "../../../columnar/concat.js";
import { withTaskMemory } from "../../../columnar/task-memory.js";
import { DeferredError } from "../../deferred.js";
import type { DataFile } from "../../file-table.js";
import { HEAD_SIZE } from "../../text/read/detection.js";
import { MAX_RECORD_SIZE, readChunk, textChunks, type Boundaries, type TextChunk } from "../../text/read/source.js";
import { errorAt, openText, textBuffers, type TextFile } from "../../text/read/text-file.js";
import { CARRIAGE_RETURN, Dialect, LINE_FEED } from "./dialect.js";
import type { CsvOptions } from "./options.js";
import { RecordFault, type Records } from "./records.js";
import { Tokenizer } from "./tokenizer.js";

/** One CSV file, whose records can be read chunk by chunk. */
export class CsvFile {
  readonly dialect: Dialect;

  constructor(
    readonly text: TextFile,
    readonly options: CsvOptions,
    readonly lineSeparator: string | null,
  ) {
    this.dialect = new Dialect(options, lineSeparator);
  }

  /** Settles a file's encoding and line separator, and finds where its records start. */
  static async open(file: DataFile, options: CsvOptions): Promise<{ source: CsvFile; start: number }> {
    const opened = await openText(file, options.encoding, null);
    const text = { ...opened, assumesUtf8: options.assumed.encoding && opened.encoding === "UTF-8" };
    const start = await afterLines(text, options.skipRows);
    const lineSeparator =
      options.lineSeparator ?? (options.multiLine ? await firstLineEnding(text, start, options) : null);
    return { source: new CsvFile(text, options, lineSeparator), start };
  }

  /** Splits the file into chunks of about `size` bytes. `from` must be the start of a record. */
  chunks(from: number, size: number): AsyncIterable<TextChunk> {
    return textChunks(this.text, this.boundaries(), size, from);
  }

  /** Passes a chunk's records to `use`, in a task. With `keepText`, it also gets the raw text. */
  withRecords<Result>(
    chunk: TextChunk,
    use: (records: Records, text: Uint8Array | null) => Result,
    keepText = false,
  ): Result {
    const tokenizer = new Tokenizer(this.dialect, chunk.end - chunk.start);
    const text = readChunk(this.text, chunk, tokenizer.text);
    const kept = keepText ? concatBytes([text]) : null;
    try {
      return use(tokenizer.tokenize(true), kept);
    } catch (error) {
      if (!(error instanceof RecordFault)) throw error;
      throw new DeferredError(() => errorAt(this.text, chunk.start + error.offset, error.condition, error.message));
    }
  }

  private boundaries(): Boundaries {
    const { dialect, lineSeparator } = this;
    const { multiLine } = this.options;
    // It takes all the preceding text to tell whether a line ending is quoted, or where `||` starts in `|||`.
    const needsContext = multiLine || (lineSeparator !== null && lineSeparator[0] === lineSeparator[1]);
    const hint = multiLine ? "this one may have a quote that is never closed" : undefined;
    return { last: (bytes) => (needsContext ? lastRecordStart : lastLineStart)(bytes, dialect), needsContext, hint };
  }
}

function lastLineStart(bytes: Uint8Array, dialect: Dialect): number {
  for (let at = bytes.length - 1; at >= 0; at--) {
    const length = dialect.lineEndingAt(bytes, at);
    if (length > 0) return at + length;
  }
  return 0;
}

function lastRecordStart(bytes: Uint8Array, dialect: Dialect): number {
  try {
    return withTaskMemory(() => {
      const tokenizer = new Tokenizer(dialect, bytes.length);
      tokenizer.text.set(bytes);
      return tokenizer.tokenize(false).lastStart;
    });
  } catch (error) {
    // Decoding the chunk hits the same fault, and can report its line number.
    if (error instanceof RecordFault) return bytes.length;
    throw error;
  }
}

/** The position after the first `count` lines, ignoring quotes. */
async function afterLines(text: TextFile, count: number): Promise<number> {
  let position = text.start;
  if (count === 0) return position;
  let previous = 0;
  for await (const buffer of textBuffers(text)) {
    for (const byte of buffer) {
      const endsPair = byte === LINE_FEED && previous === CARRIAGE_RETURN;
      if (count === 0) return endsPair ? position + 1 : position;
      if (!endsPair && (byte === LINE_FEED || byte === CARRIAGE_RETURN)) count--;
      previous = byte;
      position++;
    }
  }
  return position;
}

/** Under `multiLine`, a file's line separator is the first line ending outside quotes. */
async function firstLineEnding(text: TextFile, start: number, options: CsvOptions): Promise<string> {
  const isInQuotes = quoteTracker(options);
  let first: string | undefined;
  let isQuoted = false;
  let previous = 0;
  let seen = 0;
  for await (const buffer of textBuffers(text, start)) {
    for (const byte of buffer) {
      if (byte === LINE_FEED || previous === CARRIAGE_RETURN) {
        const ending = previous !== CARRIAGE_RETURN ? "\n" : byte === LINE_FEED ? "\r\n" : "\r";
        if (!isQuoted) return ending;
        first ??= ending;
      }
      isQuoted = isInQuotes(byte);
      previous = byte;
    }
    if ((seen += buffer.length) >= (first ? HEAD_SIZE : MAX_RECORD_SIZE)) break;
  }
  return first ?? (previous === CARRIAGE_RETURN ? "\r" : "\n");
}

/** Returns a function that is fed each byte in turn, and tells whether a quote is open after it. */
export function quoteTracker(options: CsvOptions): (byte: number) => boolean {
  const { quote, escape } = new Dialect(options, null);
  let [isQuoted, isEscaped] = [false, false];
  return (byte) => {
    if (byte === quote && !isEscaped) isQuoted = !isQuoted;
    isEscaped = isQuoted && !isEscaped && byte === escape && escape !== quote;
    return isQuoted;
  };
}
