import { inTask } from "../../../columnar/task-memory.js";
import { encodeUtf8 } from "../../../columnar/utf8.js";
import { usedBytes, type BytesVector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { contains, endsWith, equals, skipCodePoints, startsWith } from "./bytes.js";

export type Matcher = (data: Uint8Array, start: number, end: number) => boolean;

// A pattern is a list of tokens: literal bytes, and these two wildcards.
const ANY_ONE = -1;
const ANY_MANY = -2;

export function likeMatcher(pattern: string, escape: string): Matcher {
  const tokens = tokenize(pattern, escape);
  const openStart = tokens[0] === ANY_MANY;
  const openEnd = tokens.at(-1) === ANY_MANY;
  const inner = tokens.slice(+openStart, tokens.length - +openEnd);
  if (inner.some((token) => token < 0)) return (data, start, end) => matches(tokens, data, start, end);
  const part = Uint8Array.from(inner);
  const search = openStart ? (openEnd ? contains : endsWith) : openEnd ? startsWith : equals;
  return (data, start, end) => search(data, start, end, part);
}

/** Flags the rows that match, null or not. Returns null for a pattern that the kernel does not take. */
export function matchInWasm(texts: BytesVector, pattern: string, escape: string): Uint8Array | null {
  const tokens = tokenize(pattern, escape);
  if (tokens.includes(ANY_ONE) || !tokens.includes(ANY_MANY)) return null;
  const [offsets, parts]: number[][] = [[0], []];
  for (const token of [...tokens, ANY_MANY]) {
    if (token === ANY_MANY) offsets.push(parts.length);
    else parts.push(token);
  }
  const flags = inTask(Uint8Array, texts.length);
  const partArguments = [Int32Array.from(offsets), Uint8Array.from(parts), offsets.length - 1] as const;
  return runKernel("matchParts", texts.offsets, usedBytes(texts), texts.length, ...partArguments, filled(flags)) ===
    null
    ? null
    : flags;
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
      else tokens.push(character === "_" ? ANY_ONE : ANY_MANY);
    }
    escaped = opensEscape;
  }
  if (escaped) throw invalid("ESC_AT_THE_END", "has nothing after it");
  return tokens;
}

/** Backtracks only to the latest `%`, which can absorb whatever an earlier one could, so it is never exponential. */
function matches(tokens: readonly number[], data: Uint8Array, start: number, end: number): boolean {
  let next = 0;
  let afterWildcard = -1;
  let wildcardEnd = start;
  for (let at = start; at < end;) {
    const token = next < tokens.length ? tokens[next] : 0x100;
    next++;
    if (token === data[at]) {
      at++;
    } else if (token === ANY_ONE) {
      at = skipCodePoints(data, at, end, 1);
    } else if (token === ANY_MANY) {
      if (next === tokens.length) return true;
      afterWildcard = next;
      wildcardEnd = at;
    } else {
      if (afterWildcard < 0) return false;
      next = afterWildcard;
      at = wildcardEnd = skipCodePoints(data, wildcardEnd, end, 1);
    }
  }
  while (next < tokens.length && tokens[next] === ANY_MANY) next++;
  return next === tokens.length;
}
