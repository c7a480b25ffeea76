import { decodeUtf8, encodeUtf8, firstInvalidUtf8 } from "../../../columnar/utf8.js";
import { readChunk } from "../../text/read/source.js";
import { errorAt } from "../../text/read/text-file.js";
import type { JsonDocument } from "../document.js";
import { JsonParser, type JsonSyntax } from "../parser.js";
import type { JsonChunk } from "./chunks.js";
import { CLOSE_BRACKET, COMMA, LINE_FEED, nextSeparator, RETURN, type JsonFile } from "./layout.js";

/** Used in place of the root token of a record that is not valid JSON. */
export const MALFORMED = -1;

const SHOWN_BYTES = 80;
/** Deliberately low: reserved memory that is never written costs little, while growing means copying. */
const BYTES_PER_TOKEN = 6;

/** The records of a chunk, parsed into one document. */
export class Records {
  /** Each record's outermost token, and the range of its text. */
  readonly roots: number[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly document: JsonDocument;
  private readonly parser: JsonParser;

  private constructor(
    private readonly file: JsonFile,
    private readonly chunk: JsonChunk,
    private readonly bytes: Uint8Array,
    syntax: JsonSyntax,
  ) {
    this.parser = new JsonParser(syntax);
    this.document = this.parser.document;
    this.document.bytes = bytes;
    this.document.reserve(Math.ceil(bytes.length / BYTES_PER_TOKEN));
  }

  static async read(file: JsonFile, chunk: JsonChunk, syntax: JsonSyntax): Promise<Records> {
    const bytes = await readChunk(file.text, chunk);
    const needsRepair = !file.text.assumesUtf8 && firstInvalidUtf8(bytes) >= 0;
    const records = new Records(file, chunk, needsRepair ? encodeUtf8(decodeUtf8(bytes)) : bytes, syntax);
    if (records.parse()) return records;
    const reason = "the JSON is malformed or cut short there, and in a text of many lines no next record can be found";
    throw await errorAt(file.text, chunk.start + records.parser.at, "FAILED_READ_FILE.NO_HINT", reason);
  }

  /** An error that names a record's line, and shows how it begins. */
  errorAt(record: number, condition: string, reason: string) {
    const position = this.chunk.start + this.starts[record];
    return errorAt(this.file.text, position, condition, `${reason}. It begins ${this.beginning(record)}`);
  }

  beginning(record: number): string {
    const start = this.starts[record];
    return JSON.stringify(decodeUtf8(this.bytes, start, Math.min(this.ends[record], start + SHOWN_BYTES)));
  }

  /** Returns `false` at a syntax error after which the next record cannot be found. */
  private parse(): boolean {
    const { layout } = this.file;
    switch (layout.kind) {
      case "lines":
        if (layout.separator === undefined) this.parseLines();
        else this.parseSeparated(encodeUtf8(layout.separator));
        return true;
      case "document":
        this.parseRecord(0, this.bytes.length);
        return true;
      case "values":
        return this.parseValues();
      case "elements":
        return this.parseElements();
    }
  }

  private parseLines(): void {
    const { bytes } = this;
    const next = (byte: number, from: number) => bytes.indexOf(byte, from) >>> 0;
    let [lineFeed, carriageReturn] = [next(LINE_FEED, 0), next(RETURN, 0)];
    for (let start = 0; start < bytes.length;) {
      if (lineFeed < start) lineFeed = next(LINE_FEED, start);
      if (carriageReturn < start) carriageReturn = next(RETURN, start);
      const end = Math.min(lineFeed, carriageReturn, bytes.length) | 0;
      // Concatenated files leave byte-order marks at the starts of lines.
      const hasMark = bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf;
      this.parseRecord(hasMark ? start + 3 : start, end);
      start = end + 1;
    }
  }

  private parseSeparated(separator: Uint8Array): void {
    for (let start = 0; start < this.bytes.length;) {
      const end = nextSeparator(this.bytes, separator, start);
      this.parseRecord(start, end);
      start = end + separator.length;
    }
  }

  private parseRecord(start: number, end: number): void {
    const root = this.document.count;
    const outcome = this.parser.parseMore(this.bytes, start, end);
    if (outcome === "malformed") this.document.count = root;
    if (outcome !== "blank") this.add(outcome === "parsed" ? root : MALFORMED, start, end);
  }

  private parseValues(): boolean {
    while (this.nextByte() >= 0) if (!this.parseValue()) return false;
    return true;
  }

  /** Any chunk but the last ends after a comma. */
  private parseElements(): boolean {
    while (this.parseValue()) {
      const mark = this.nextByte();
      if (mark !== COMMA && mark !== CLOSE_BRACKET) return false;
      this.parser.at++;
      if (mark === CLOSE_BRACKET) return this.nextByte() < 0;
      if (this.nextByte() < 0) return !this.chunk.isLast;
    }
    return false;
  }

  private parseValue(): boolean {
    const { parser, bytes } = this;
    this.nextByte();
    const [root, start] = [this.document.count, parser.at];
    if (parser.parseMore(bytes, start, bytes.length, this.file.layout.kind === "elements" ? 1 : 0) !== "parsed")
      return false;
    this.add(root, start, parser.at);
    return true;
  }

  private nextByte(): number {
    return this.parser.firstByte(this.bytes, this.parser.at, this.bytes.length);
  }

  private add(root: number, start: number, end: number): void {
    this.roots.push(root);
    this.starts.push(start);
    this.ends.push(end);
  }
}
