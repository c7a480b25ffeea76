import { encodeUtf8 } from "../../../columnar/utf8.js";
import {
  NEEDS_CALLER,
  NEEDS_CALLER_FIRST,
  NEEDS_ESCAPE,
  NEEDS_QUOTES,
  NEEDS_QUOTES_FIRST,
  STARTS_COMMENT,
} from "../../../wasm/text-codes.js";
import type { Quoting } from "../../text/write/cells.js";
import type { CsvWriteOptions } from "./options.js";

/** CSV injection: a spreadsheet evaluates a cell that begins with one of these, even after white space. */
const FORMULA = /^[\0- \s]*[=+\-@＝＋－＠]|^[\t\r]/;

/** Quotes and escapes the cells of one column. This defines the output, and the kernel must agree with it. */
export class CellQuoter {
  /** A cell that contains any of these must be quoted. */
  readonly triggers: readonly string[];

  constructor(
    private readonly options: CsvWriteOptions,
    private readonly isFirstColumn: boolean,
  ) {
    const { separator, lineSeparator, escapeQuotes, quote } = options;
    this.triggers = [separator, "\n", "\r", ...lineSeparator, ...(escapeQuotes ? [quote] : [])];
  }

  null(): string {
    return this.standIn(this.options.nullValue);
  }

  /** For strings and column names, which may need an apostrophe to keep a spreadsheet from evaluating them. */
  userText(text: string): string {
    if (!this.options.escapeFormulas) return this.value(text);
    const trimmed = this.trimmed(text);
    return this.value(FORMULA.test(trimmed) ? `'${trimmed}` : text);
  }

  value(text: string): string {
    return this.trimmed(text) === "" ? this.standIn(this.options.emptyValue) : this.spell(text);
  }

  /** The same rules for the kernel, or null if it cannot follow them. */
  quoting(escapesFormulas: boolean): Quoting | null {
    const { quote, escape, escapeEscape, comment, quoteAll, lineSeparator } = this.options;
    if (encodeUtf8(quote + escape + escapeEscape + comment).length > 4) return null;
    const marks = new Uint8Array(256).fill(quoteAll ? NEEDS_QUOTES : 0);
    const mark = (text: string, bits: number) => void (marks[encodeUtf8(text)[0]] |= bits);
    for (const trigger of this.triggers) mark(trigger, encodeUtf8(trigger).length === 1 ? NEEDS_QUOTES : NEEDS_CALLER);
    mark(quote, NEEDS_QUOTES_FIRST | NEEDS_ESCAPE);
    mark(escape, NEEDS_ESCAPE);
    if (this.isFirstColumn) mark(comment, STARTS_COMMENT);
    if (lineSeparator.length === 2 || quote === "\n" || escape === "\n") mark("\n", NEEDS_CALLER);
    for (let byte = 0; escapesFormulas && byte < marks.length; byte++)
      if (byte >= 0x80 || /[\0- =+\-@]/.test(String.fromCharCode(byte))) marks[byte] |= NEEDS_CALLER_FIRST;
    return { ...this.options, marks };
  }

  /** `nullValue` and `emptyValue` may include their own quotes. */
  private standIn(text: string): string {
    const { quote } = this.options;
    return text.length >= 2 && text.startsWith(quote) && text.endsWith(quote) ? text : this.spell(text);
  }

  private spell(text: string): string {
    const { quote, quoteAll, comment } = this.options;
    const cell = this.trimmed(text);
    const isAmbiguous = cell.startsWith(quote) || (this.isFirstColumn && text.startsWith(comment));
    // Trailing white space can trigger quoting even though it is trimmed.
    const searched = text.slice(this.startOf(text));
    const needsQuotes = quoteAll || isAmbiguous || this.triggers.some((trigger) => searched.includes(trigger));
    return needsQuotes ? quote + this.escaped(cell) + quote : cell;
  }

  private escaped(text: string): string {
    const { quote, escape, escapeEscape, lineSeparator } = this.options;
    // Spark rewrites a line feed in a cell only for a line separator of two characters.
    const lineFeed = lineSeparator.length === 2 ? lineSeparator : "\n";
    let result = "";
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text[at];
      if (character !== quote && character !== escape && character !== "\n") continue;
      const spelling = character === "\n" ? lineFeed : (character === quote ? escape : escapeEscape) + character;
      result += text.slice(start, at) + spelling;
      start = at + 1;
    }
    return result + text.slice(start);
  }

  private trimmed(text: string): string {
    let end = text.length;
    if (this.options.trimTrailing) while (end > 0 && text[end - 1] <= " ") end--;
    return text.slice(this.startOf(text), end);
  }

  private startOf(text: string): number {
    let start = 0;
    if (this.options.trimLeading) while (start < text.length && text[start] <= " ") start++;
    return start;
  }
}
