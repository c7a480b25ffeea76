import { encodeUtf8 } from "../../../columnar/utf8.js";
import { SparkError } from "../../../common/errors.js";
import { contains, endsWith, equals, skipCodePoints, startsWith } from "./bytes.js";

export type Matcher = (data: Uint8Array, start: number, end: number) => boolean;

// A pattern is a list of tokens: bytes that stand for themselves, and these two.
const ANY_ONE = -1;
const ANY_RUN = -2;

export function likeMatcher(pattern: string, escape: string): Matcher {
  const tokens = tokenize(pattern, escape);
  const openStart = tokens[0] === ANY_RUN;
  const openEnd = tokens.at(-1) === ANY_RUN;
  const inner = tokens.slice(+openStart, tokens.length - +openEnd);
  if (inner.some((token) => token < 0)) return (data, start, end) => matches(tokens, data, start, end);
  const part = Uint8Array.from(inner);
  const search = openStart ? (openEnd ? contains : endsWith) : openEnd ? startsWith : equals;
  return (data, start, end) => search(data, start, end, part);
}

function tokenize(pattern: string, escape: string): number[] {
  const invalid = (kind: string, reason: string) =>
    new SparkError(`INVALID_FORMAT.${kind}`, `In the LIKE pattern '${pattern}', the escape character ${reason}.`);
  const tokens: number[] = [];
  let escaped = false;
  for (const character of pattern) {
    if (escaped && !["_", "%", escape].includes(character)) {
      throw invalid("ESC_IN_THE_MIDDLE", `comes before '${character}', but only _, % and itself can be escaped`);
    }
    const opensEscape: boolean = !escaped && character === escape;
    if (!opensEscape) {
      if (escaped || (character !== "_" && character !== "%")) tokens.push(...encodeUtf8(character));
      else tokens.push(character === "_" ? ANY_ONE : ANY_RUN);
    }
    escaped = opensEscape;
  }
  if (escaped) throw invalid("ESC_AT_THE_END", "has nothing after it");
  return tokens;
}

/** On a mismatch only the latest `%` takes more, since it can absorb whatever an earlier one could: no exponential search. */
function matches(tokens: readonly number[], data: Uint8Array, start: number, end: number): boolean {
  let next = 0;
  let afterRun = -1;
  let runEnd = start;
  for (let at = start; at < end;) {
    const token = next < tokens.length ? tokens[next] : 0x100;
    next++;
    if (token === data[at]) {
      at++;
    } else if (token === ANY_ONE) {
      at = skipCodePoints(data, at, end, 1);
    } else if (token === ANY_RUN) {
      if (next === tokens.length) return true;
      afterRun = next;
      runEnd = at;
    } else {
      if (afterRun < 0) return false;
      next = afterRun;
      at = runEnd = skipCodePoints(data, runEnd, end, 1);
    }
  }
  while (next < tokens.length && tokens[next] === ANY_RUN) next++;
  return next === tokens.length;
}
