import { CARRIAGE_RETURN, LINE_FEED, SPACE, type Dialect } from "./dialect.js";
import { RecordFault } from "./records.js";

export const BACKSLASH = 0x5c;

/** The evidence that one well-formed quoted field gives about its file's dialect. */
interface Quoting {
  /** The only escape style under which the field is well formed, or `null` if both fit. */
  readonly escape: "backslash" | "doubling" | null;
  readonly spansLines: boolean;
  readonly end: number;
}

/** Tries both escape styles on the quoted field at `opening`, preferring a parse that stays on one line. */
export function quotingAt(dialect: Dialect, bytes: Uint8Array, opening: number, end: number): Quoting | undefined {
  for (const spansLines of [false, true]) {
    const byBackslash = fieldEnd(dialect, bytes, opening, end, BACKSLASH, spansLines);
    const byDoubling = fieldEnd(dialect, bytes, opening, end, dialect.quote, spansLines);
    if (byBackslash < 0 && byDoubling < 0) continue;
    const isDoubling = byBackslash < 0 || isNetworkPath(bytes, opening + 1, byBackslash);
    const escape = byDoubling < 0 ? "backslash" : isDoubling ? "doubling" : null;
    return { escape, spansLines, end: Math.max(byBackslash, byDoubling) };
  }
  return undefined;
}

/** Detects an unescaped UNC path, `\\host\folder`: a writer that escapes backslashes would double the third too. */
function isNetworkPath(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] !== BACKSLASH || bytes[start + 1] !== BACKSLASH) return false;
  const next = bytes.subarray(0, end).indexOf(BACKSLASH, start + 2);
  return next >= 0 && bytes[next + 1] !== BACKSLASH;
}

/** Where the field ends if it is well formed under an escape, or -1. */
function fieldEnd(
  dialect: Dialect,
  bytes: Uint8Array,
  opening: number,
  end: number,
  escape: number,
  spansLines: boolean,
): number {
  const { quote } = dialect;
  for (let at = opening + 1; at < end; at++) {
    const byte = bytes[at];
    if (byte === escape && (bytes[at + 1] === quote || bytes[at + 1] === escape)) at++;
    else if (byte === quote) {
      const after = dialect.skipSpace(bytes, at + 1, end);
      return dialect.endsField(bytes, after, end) ? after : -1;
    } else if (!spansLines && byte <= SPACE && dialect.lineEndingAt(bytes, at) > 0) break;
  }
  return -1;
}

/** Detection sees only the head of a file. A later field that contradicts the detected escape is an error. */
export function checkEscape(dialect: Dialect, bytes: Uint8Array, opening: number, end: number): void {
  const isDoubling = dialect.escape === dialect.quote;
  const quoting = quotingAt(dialect, bytes, opening, end);
  if (quoting?.escape !== (isDoubling ? "backslash" : "doubling")) return;
  const reason = isDoubling
    ? "a backslash escapes a quote here, but quotes are doubled before it. Set the option escape"
    : `a field here has a doubled quote, or a backslash that escapes nothing. Set the option escape to '${dialect.options.quote}'`;
  throw new RecordFault("FAILED_READ_FILE.NO_HINT", opening, reason);
}

/** Under `multiLine`, Spark reads a second kind of line ending as data. If the option was detected, fail instead. */
export function checkLineEndings({ options }: Dialect, bytes: Uint8Array, start: number, end: number): void {
  if (!options.multiLine || !options.assumed.multiLine || options.lineSeparator !== null) return;
  for (let at = start; at < end; at++) {
    if (bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) continue;
    const reason = "values span lines, and lines end in more than one way. Save the file with one kind of line ending";
    throw new RecordFault("FAILED_READ_FILE.NO_HINT", at, `${reason}, or set the option multiLine`);
  }
}

export function unclosedQuote({ options }: Dialect, opening: number): RecordFault {
  const reason = options.multiLine
    ? "a quote is never closed. Set the option multiLine to read the file as Spark would"
    : "a quote is still open at the end of the line. Set the option multiLine: " +
      "to true if values have line breaks, or to false to end them with the line";
  return new RecordFault("FAILED_READ_FILE.NO_HINT", opening, reason);
}
