import { SparkError } from "../../common/errors.js";

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");
export const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** The names of a text field's values, in ascending order, or `undefined` for a numeric field. */
export function namesOf({ letter, count }: PatternField): readonly string[] | undefined {
  const sized = (names: readonly string[]) => (count === 4 ? names : names.map((name) => name.slice(0, 3)));
  if (letter === "G") return count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"];
  if (letter === "a") return ["AM", "PM"];
  if (letter === "E") return sized(DAY_NAMES);
  if (count < 3) return undefined;
  if (letter === "M" || letter === "L") return sized(MONTH_NAMES);
  if (letter !== "Q" && letter !== "q") return undefined;
  return count === 4 ? ["1st quarter", "2nd quarter", "3rd quarter", "4th quarter"] : ["Q1", "Q2", "Q3", "Q4"];
}

/** The value that a field's first name stands for. */
export function firstNamed({ letter }: PatternField): number {
  return "GaE".includes(letter) ? 0 : 1;
}

/** A run of one letter, such as `yyyy`. */
export interface PatternField {
  readonly kind: "field";
  readonly letter: string;
  readonly count: number;
}

export type PatternPart =
  | PatternField
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "optional"; readonly parts: readonly PatternPart[] };

/** Entry `n - 1` lists the pattern letters that may be repeated `n` times. */
const LETTERS_BY_COUNT = [
  "GyDMLdQqEFahKkHmsSzOXxZ",
  "GyDMLdQqEhKkHmsSVzXxZ",
  "GyDMLQqESzXxZ",
  "GyMLQqESzOXxZ",
  "ySXxZ",
  "yS",
  "S",
  "S",
  "S",
];
const TOKEN = /'((?:[^']|'')*)'|([A-Za-z])\2*|./gs;
/** The letters that Spark 2 knew. */
const LEGACY_LETTERS = /^[GyMdkHmsSEDFwWahKzZYuXL]*$/;
const MOST_NESTED_SECTIONS = 100;

/** Parses a Spark datetime pattern, or throws Spark's error for it. */
export function patternParts(pattern: string, use: "format" | "parse"): readonly PatternPart[] {
  const open: PatternPart[][] = [[]];
  for (const [token, quoted, letter] of pattern.matchAll(TOKEN)) {
    const parts = open[open.length - 1];
    if (letter) {
      parts.push(checkedField(pattern, { kind: "field", letter, count: token.length }, use));
    } else if (token === "[" && open.length < MOST_NESTED_SECTIONS) {
      const section: PatternPart[] = [];
      parts.push({ kind: "optional", parts: section });
      open.push(section);
    } else if (token === "]" && open.length > 1) {
      open.pop();
    } else if (/^['[\]{}#]$/.test(token)) {
      throw patternError(pattern, `${token} is out of place`);
    } else {
      parts.push({ kind: "text", text: quoted === undefined ? token : quoted.replaceAll("''", "'") || "'" });
    }
  }
  return open[0];
}

function checkedField(pattern: string, field: PatternField, use: "format" | "parse"): PatternField {
  const { letter, count } = field;
  if ("YWwuec".includes(letter)) {
    const reason = `${letter} counts in weeks, which only extract can do`;
    throw patternError(pattern, reason, "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN");
  }
  if ((use === "parse" ? "ABnNpEFqQ" : "ABnNp").includes(letter)) {
    throw patternError(pattern, `${letter} cannot be used to ${use}`, "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER");
  }
  if (LETTERS_BY_COUNT[count - 1]?.includes(letter)) return field;
  const condition = "GMLEQqy".includes(letter) ? "INVALID_DATETIME_PATTERN.LENGTH" : undefined;
  throw patternError(pattern, `${letter.repeat(count)} is no field`, condition);
}

/** An invalid pattern that Spark 2 accepted gets the cross-version condition, whatever is wrong with it. */
function patternError(
  pattern: string,
  reason: string,
  condition = "INVALID_DATETIME_PATTERN.WITH_SUGGESTION",
): SparkError {
  const unquoted = pattern.replace(/'[^']*'/g, "");
  const wasValid = LEGACY_LETTERS.test(unquoted.replace(/[^A-Za-z']/g, "")) && !unquoted.includes("XXXX");
  return new SparkError(
    wasValid ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION" : condition,
    `'${pattern}' is not a datetime pattern: ${reason}.`,
  );
}
