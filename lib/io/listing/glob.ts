import { SparkError } from "../../common/errors.js";

/** Stands for `*` among the parts of a pattern. Every other part tests one character. */
const ANY_RUN = null;
type Part = ((character: string) => boolean) | typeof ANY_RUN;

const MOST_ALTERNATIVES = 100_000;

export function isGlob(text: string): boolean {
  return /[*?[{\\]/.test(text);
}

/** Brace expansion: `{a,b/c}.csv` gives `a.csv` and `b/c.csv`. */
export function alternativesOf(pattern: string): string[] {
  const finished: string[] = [];
  const pending = [pattern];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const choices = expandFirstGroup(next);
    if (choices) for (const choice of choices.reverse()) pending.push(choice);
    else finished.push(next);
    if (finished.length > MOST_ALTERNATIVES) throw invalid(pattern, `it has over ${MOST_ALTERNATIVES} alternatives`);
  }
  return finished;
}

function expandFirstGroup(pattern: string): string[] | undefined {
  const marks: number[] = [];
  let depth = 0;
  for (const { 0: token, index } of pattern.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|[{},]/gs)) {
    if (token === "{" ? ++depth === 1 : depth === 1 && (token === "," || token === "}")) marks.push(index);
    if (token === "}" && depth > 0 && --depth === 0) {
      const [before, after] = [pattern.slice(0, marks[0]), pattern.slice(index + 1)];
      return marks.slice(1).map((end, choice) => before + pattern.slice(marks[choice] + 1, end) + after);
    }
  }
  if (depth > 0) throw invalid(pattern, "a { is never closed");
  return undefined;
}

/** Compiles a Hadoop glob pattern into a test of one file or folder name. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const alternatives = alternativesOf(pattern).map(partsOf);
  return (name) => alternatives.some((parts) => matches(parts, [...name]));
}

function partsOf(pattern: string): Part[] {
  return Array.from(pattern.matchAll(/\\.|\[(?:\\.|[^\]\\])+\]|./gsu), ([token]): Part => {
    if (token === "[") throw invalid(pattern, "a [ is never closed");
    if (token === "\\") throw invalid(pattern, "it ends in a backslash");
    if (token === "*") return ANY_RUN;
    if (token === "?") return () => true;
    if (token.startsWith("[")) return setOf(token.slice(1, -1));
    const literal = token.replace(/^\\/, "");
    return (character) => character === literal;
  });
}

function setOf(members: string): Part {
  const negated = /^[!^]/.test(members);
  const matched = members.slice(+negated).matchAll(/\\?(.)(?:-\\?(.))?/gsu);
  const ranges = Array.from(matched, ([, from, to]) => [from, to ?? from]);
  return (character) => ranges.some(([from, to]) => from <= character && character <= to) !== negated;
}

/** Backtracks only to the latest `*`, so no pattern takes exponential time, as a RegExp could. */
function matches(parts: readonly Part[], name: readonly string[]): boolean {
  let [next, at, afterRun, runEnd] = [0, 0, -1, 0];
  while (at < name.length) {
    const part: Part | undefined = parts[next++];
    if (part === ANY_RUN) [afterRun, runEnd] = [next, at];
    else if (part?.(name[at])) at++;
    else if (afterRun < 0) return false;
    else [next, at] = [afterRun, ++runEnd];
  }
  return parts.slice(next).every((part) => part === ANY_RUN);
}

function invalid(pattern: string, reason: string): SparkError {
  return new SparkError("INVALID_GLOB_PATTERN", `"${pattern}" is no valid pattern of paths: ${reason}.`);
}
