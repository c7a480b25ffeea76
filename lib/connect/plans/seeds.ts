// The server re-analyzes a plan for each action and each derived DataFrame, and picks new random seeds every time.
// The client fixes the seeds once, so that results are stable.
import type { Expression } from "../../plan/expression.js";
import { RANDOM_WORD, randomSeed, SEED_POSITIONS, withSeed } from "../../plan/seeds.js";
import { withFields } from "../../plan/tree.js";
import { tokensOf, type Token } from "../../sql/lexer.js";

/** After these tokens, `name(...)` is a table alias, a CTE or a qualified function, not a built-in function. */
const BEFORE_OTHER_NAMES = [".", "AS", "WITH", "RECURSIVE", ")"];

/** Adds seeds to one expression node built with the Column API. */
export function withSeeds(node: Expression): Expression {
  if (node.kind === "sqlText") return withFields(node, { text: withSeedsInText(node.text) });
  return node.kind === "call" ? withSeed(node) : node;
}

/** Works on tokens, since the text may be SQL that only the server can parse. */
export function withSeedsInText(text: string): string {
  if (!RANDOM_WORD.test(text)) return text;
  const tokens = tokensOf(text);
  const open: { at: number; commas: number }[] = [];
  let [seeded, done] = ["", 0];
  tokens.forEach(({ key, offset }, at) => {
    if (key === "(") open.push({ at, commas: 0 });
    else if (key === "," && open.length > 0) open[open.length - 1].commas++;
    else if (key === ")" && open.length > 0) {
      const { at: start, commas } = open.pop()!;
      seeded += text.slice(done, offset) + closing(tokens, start, at, at === start + 1 ? 0 : commas + 1);
      done = offset + 1;
    }
  });
  return seeded + text.slice(done);
}

/** The closing text, with a seed if one is needed, for the parentheses `start` to `end` around `count` arguments. */
function closing(tokens: readonly Token[], start: number, end: number, count: number): string {
  const keyAt = (at: number) => tokens[at]?.key ?? "";
  const name = keyAt(start - 1).toLowerCase();
  if (name === "tablesample" && keyAt(end + 1) !== "REPEATABLE") return `) REPEATABLE (${randomSeed() % 2n ** 31n})`;
  const namesTable =
    BEFORE_OTHER_NAMES.includes(keyAt(start - 2)) || (keyAt(end + 1) === "AS" && keyAt(end + 2) === "(");
  if (SEED_POSITIONS.get(name) !== count || namesTable) return ")";
  return `${count > 0 ? ", " : ""}${randomSeed()}L)`;
}
