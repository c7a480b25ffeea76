// A file that Spark or flintframe wrote with the default options must round-trip, whatever its values look like.
import { decodeUtf8, firstInvalidUtf8 } from "../../../../columnar/utf8.js";
import { HEAD_SIZE } from "../../../text/read/detection.js";
import { openText, readHead, textBuffers, type TextFile } from "../../../text/read/text-file.js";
import { quoteTracker } from "../csv-file.js";
import { CARRIAGE_RETURN, LINE_FEED } from "../dialect.js";
import type { CsvInput } from "../input.js";
import type { CsvOptions } from "../options.js";
import { ambiguity, OTHER_SEPARATORS } from "./separator.js";

/** A quoted value with its escapes, or a value that needs no quotes. A leading zero byte would suggest UTF-16. */
const FIELD = /("(?:[^"\\]|\\["\\])*"|(?!\0)[^",\r\n]*)([,\n])/gy;

/** Whether a file was written with Spark's defaults. If so, this also detects `multiLine`, the only open option. */
export async function settleSparkOutput(input: CsvInput): Promise<boolean> {
  const { options, findings, request } = input;
  const hasDefaults = options.separator === "," && options.quote === '"' && options.escape === "\\";
  if (!input.isWrittenBySpark || !hasDefaults || !input.isUnset("encoding")) return false;
  // The general detection reports errors for a file that is not UTF-8.
  const text = await openText(input.file, undefined, null).catch(() => undefined);
  const rows = text && rowsOf(await readHead(text));
  if (!rows) return false;

  const width = rows[0].length;
  const rival = width === 1 && OTHER_SEPARATORS.find((separator) => rows.every(([cell]) => cell.includes(separator)));
  // The file was written with another `sep` if the header contains it, or if the schema has more columns.
  if (rival && input.isUnset("sep")) {
    if (request.schema ? request.schema.length > 1 : options.header) return false;
    findings.doubts.push(ambiguity(rival));
  }
  input.hasDefaultEscape = true;
  if (input.isUnset("multiLine") && (await hasQuotedLineBreak(text, options))) findings.chosen.set("multiLine", "true");
  return true;
}

/** The complete rows in the head of a file, if they have equal widths and use the default quoting. */
function rowsOf(head: Uint8Array): string[][] | undefined {
  const isCut = head.length === HEAD_SIZE;
  const lines = isCut ? head.subarray(0, head.lastIndexOf(LINE_FEED) + 1) : head;
  if (firstInvalidUtf8(lines) >= 0) return undefined;
  const text = decodeUtf8(lines);
  const rows: string[][] = [];
  let [cells, end] = [[] as string[], 0];
  for (const { 0: written, 1: cell, 2: stop } of text.matchAll(FIELD)) {
    cells.push(cell);
    end += written.length;
    if (stop !== "\n") continue;
    rows.push(cells);
    cells = [];
  }
  // The head may end inside a value that has line breaks.
  const isWhole = end === text.length || (isCut && /^"(?:[^"\\]|\\["\\])*$/.test(text.slice(end)));
  return isWhole && rows.length > 0 && rows.every(({ length }) => length === rows[0].length) ? rows : undefined;
}

async function hasQuotedLineBreak(text: TextFile, options: CsvOptions): Promise<boolean> {
  const isInQuotes = quoteTracker(options);
  let isQuoted = false;
  for await (const buffer of textBuffers(text)) {
    if (!isQuoted && !buffer.includes(options.quote.charCodeAt(0))) continue;
    for (let at = 0; at < buffer.length; at++) {
      isQuoted = isInQuotes(buffer[at]);
      if (isQuoted && (buffer[at] === LINE_FEED || buffer[at] === CARRIAGE_RETURN)) return true;
    }
  }
  return false;
}
