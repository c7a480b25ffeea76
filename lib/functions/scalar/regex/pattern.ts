import { SparkError, unsupported } from "../../../common/errors.js";
import { Translation, type Group } from "./translate.js";

const CACHED_PATTERNS = 256;
const cache = new Map<string, JavaPattern>();

export function javaPattern(text: string): JavaPattern {
  let pattern = cache.get(text);
  if (!pattern) {
    if (cache.size === CACHED_PATTERNS) cache.clear();
    cache.set(text, (pattern = new JavaPattern(text)));
  }
  return pattern;
}

/** A regular expression that behaves as Java's does. */
class JavaPattern {
  readonly #expression: RegExp;
  readonly #groups: readonly Group[];

  constructor(text: string) {
    try {
      const { source, groups } = new Translation(text);
      this.#expression = new RegExp(source, "gu");
      this.#groups = groups;
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof SyntaxError)) throw error;
      throw new SparkError("INVALID_PARAMETER_VALUE.PATTERN", "The regular expression is too complex.", {
        cause: error,
      });
    }
  }

  test(text: string): boolean {
    this.#expression.lastIndex = 0;
    return this.#expression.test(text);
  }

  find(text: string, from = 0): RegExpExecArray | null {
    this.#expression.lastIndex = from;
    return this.#expression.exec(text);
  }

  findAll(text: string): RegExpExecArray[] {
    const matches: RegExpExecArray[] = [];
    for (let match = this.find(text); match;) {
      matches.push(match);
      const step = match[0].length || ((text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
      match = this.find(text, match.index + step);
    }
    return matches;
  }

  /** The text that a group captured, or "" if the group did not participate. */
  group(match: RegExpExecArray, number: number): string {
    if (number < 0 || number >= this.#groups.length) {
      const message = `The pattern's groups are 0 to ${this.#groups.length - 1}, so there is no group ${number}.`;
      throw new SparkError("INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX", message);
    }
    const { index, inexact } = this.#groups[number];
    if (inexact) throw unsupported("reading a group that some rounds of a repetition leave empty");
    return match[index] ?? "";
  }

  /** At most `limit` parts, if `limit` is positive. An empty match at the start yields no leading part. */
  split(text: string, limit: number): string[] {
    const parts: string[] = [];
    let start = 0;
    for (const { index, 0: separator } of this.findAll(text)) {
      if (parts.length === limit - 1) break;
      if (index === 0 && separator === "") continue;
      parts.push(text.slice(start, index));
      start = index + separator.length;
    }
    parts.push(text.slice(start));
    return parts;
  }

  replace(text: string, replacement: string): string {
    let result = "";
    let start = 0;
    for (const match of this.findAll(text)) {
      result += text.slice(start, match.index);
      for (const part of this.#partsOf(replacement))
        result += typeof part === "string" ? part : this.group(match, part);
      start = match.index + match[0].length;
    }
    return result + text.slice(start);
  }

  #lastReplacement: { text: string; parts: (string | number)[] } | undefined;

  #partsOf(text: string): (string | number)[] {
    if (this.#lastReplacement?.text !== text)
      this.#lastReplacement = { text, parts: parseReplacement(text, this.#groups) };
    return this.#lastReplacement.parts;
  }
}

/** Splits into literals and group numbers. `$12` is group 1 and then a 2, unless there is a group 12. */
function parseReplacement(replacement: string, groups: readonly Group[]): (string | number)[] {
  const tokens = replacement.matchAll(/([^\\$]+)|\\([^])|\$(\d+)|\$\{(\w+)\}|[^]/g);
  return [...tokens].flatMap(([token, plain, escaped, digits = "", name]) => {
    if (plain ?? escaped) return [plain ?? escaped];
    for (let length = digits.length; length > 0; length--) {
      const number = Number(digits.slice(0, length));
      if (number < groups.length) return [number, digits.slice(length)];
    }
    const named = name ? groups.findIndex((group) => group.name === name) : -1;
    if (named >= 0) return [named];
    throw new SparkError(
      "INVALID_REGEXP_REPLACE",
      `In the replacement '${replacement}', ${token} names no group and escapes nothing.`,
    );
  });
}
