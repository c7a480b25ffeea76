import { decodeUtf8, firstInvalidUtf8 } from "../../../columnar/utf8.js";
import { SparkError } from "../../../common/errors.js";
import { warn } from "../../../platform/platform.js";
import { markedEncoding, UTF_8 } from "./encodings.js";

/** How much of a file detection looks at. */
export const HEAD_SIZE = 256 * 2 ** 10;
const MOST_NAMED = 5;

/** The results of detection for one file. */
export class Findings {
  /** The options for which a value other than Spark's default was chosen. */
  readonly chosen = new Map<string, string>();
  /** Sentences for the warning: each ambiguity, and the effect of each chosen option. */
  readonly doubts: string[] = [];

  constructor(readonly path: string) {}
}

/** Gives at most one warning per read. Files with the same findings are grouped. */
export function warnOfFindings(all: readonly Findings[]): void {
  const groups = new Map<string, { path: string; count: number }>();
  for (const { path, chosen, doubts } of all) {
    const options = [...chosen].map(([name, value]) => `.option("${name}", ${JSON.stringify(value)})`).join("");
    const text = [...(options ? [`detected ${options}; set this to pin it.`] : []), ...doubts].join(" ");
    const group = groups.get(text);
    if (group) group.count++;
    else if (text) groups.set(text, { path, count: 1 });
  }
  const lines = [...groups].map(
    ([text, { path, count }]) => `Reading ${path}${count > 1 ? ` and ${count - 1} more` : ""}: ${text}`,
  );
  if (lines.length > MOST_NAMED) lines.splice(MOST_NAMED, Infinity, "Further files differ in other ways.");
  if (lines.length > 0) warn(lines.join("\n"));
}

export function detectEncoding(head: Uint8Array, findings: Findings): string {
  const encoding = markedEncoding(head) ?? wideEncoding(head) ?? narrowEncoding(head, findings);
  if (encoding !== UTF_8) findings.chosen.set("encoding", encoding);
  return encoding;
}

/** Detects UTF-16 and UTF-32 from the zero bytes in their ASCII characters. No other text has zeros. */
function wideEncoding(head: Uint8Array): string | undefined {
  const length = Math.min(head.length, 4096) & ~3;
  const shares = [0, 0, 0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) shares[at % 4] += 4 / length;
  const [first, second, third, fourth] = shares;
  if (third > 0.9 && fourth > 0.9 && first < 0.1) return "UTF-32LE";
  if (first > 0.9 && second > 0.9 && fourth < 0.1) return "UTF-32BE";
  if (Math.min(second, fourth) > 0.1 + 2 * (first + third)) return "UTF-16LE";
  return Math.min(first, third) > 0.1 + 2 * (second + fourth) ? "UTF-16BE" : undefined;
}

/** Code pages cannot be told apart by their bytes, but Western text has isolated accents among ASCII letters. */
function narrowEncoding(head: Uint8Array, findings: Findings): string {
  const invalid = firstInvalidUtf8(head);
  if (invalid < 0 || isCutCharacter(head, invalid)) return UTF_8;
  // A code page rarely forms valid UTF-8 sequences, so this is damaged UTF-8. The reader will report the line.
  const letters = decodeUtf8(head).replace(/\p{ASCII}+/gu, "");
  if (letters.replaceAll("\ufffd", "").length >= letters.length / 4) return UTF_8;
  let high = 0;
  let inRuns = 0;
  for (let at = 0; at < head.length; at++) {
    high += head[at] >> 7;
    inRuns += (head[at] & head[at + 1] & head[at + 2]) >> 7;
  }
  if (head.includes(0) || inRuns > high / 8) throw unknownEncoding(findings.path, head.includes(0));
  findings.doubts.push("The text is not UTF-8 and names no code page: if letters look wrong, set another encoding.");
  return "windows-1252";
}

/** A sample may end in the middle of a character. */
function isCutCharacter(head: Uint8Array, at: number): boolean {
  return at >= HEAD_SIZE - 3 && head[at] >= 0xc2;
}

function unknownEncoding(path: string, isBinary: boolean): SparkError {
  const reason = isBinary
    ? "it holds binary data, not text. If it is text after all, set the option encoding"
    : "it is neither UTF-8 nor Western European text. Set the option encoding, as to windows-1251, Shift_JIS or GBK";
  return new SparkError("FAILED_READ_FILE.NO_HINT", `Cannot read ${path}: ${reason}.`);
}
