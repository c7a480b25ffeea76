// A file that Spark or we wrote with the default options must read back as it was, whatever its values look like.
import { decodeUtf8, firstInvalidUtf8 } from "../../../../columnar/utf8.js";
import { HEAD_SIZE } from "../../../text/read/detection.js";
import { openText, readHead, textPieces, type TextFile } from "../../../text/read/text-file.js";
import { quoteTracker } from "../csv-file.js";
import { CARRIAGE_RETURN, LINE_FEED } from "../dialect.js";
import type { CsvInput } from "../input.js";
import type { CsvOptions } from "../options.js";
import { ambiguity, OTHER_SEPARATORS } from "./separator.js";

/** A value in quotes with its escapes, or one that needs none. A zero byte in front would be UTF-16. */
const FIELD = /("(?:[^"\\]|\\["\\])*"|(?!\0)[^",\r\n]*)([,\n])/gy;

/** Whether a file is such a one. If so, all that is left to choose is `multiLine`, which this does. */
export async function settleSparkOutput(input: CsvInput): Promise<boolean> {
  const { options, findings, request } = input;
  const hasDefaults = options.separator === "," && options.quote === '"' && options.escape === "\\";
  if (!input.isWrittenBySpark || !hasDefaults || !input.isOpen("encoding")) return false;
  // What is wrong with a file that is not UTF-8 is for the usual detection to say.
  const text = await openText(input.file, undefined, null).catch(() => undefined);
  const rows = text && rowsOf(await readHead(text));
  if (!rows) return false;

  const width = rows[0].length;
  const rival = width === 1 && OTHER_SEPARATORS.find((separator) => rows.every(([cell]) => cell.includes(separator)));
  // It was written with another `sep` if a name holds that, or if the schema has more columns.
  if (rival && input.isOpen("sep")) {
    if (request.schema ? request.schema.length > 1 : options.header) return false;
    findings.doubts.push(ambiguity(rival));
  }
  input.hasDefaultEscape = true;
  if (input.isOpen("multiLine") && (await hasQuotedLineBreak(text, options))) findings.chosen.set("multiLine", "true");
  return true;
}

/** The whole rows of the head of a file, if they are of one width and are spelt as the defaults spell them. */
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
  for await (const piece of textPieces(text)) {
    if (!isQuoted && !piece.includes(options.quote.charCodeAt(0))) continue;
    for (let at = 0; at < piece.length; at++) {
      isQuoted = isInQuotes(piece[at]);
      if (isQuoted && (piece[at] === LINE_FEED || piece[at] === CARRIAGE_RETURN)) return true;
    }
  }
  return false;
}
