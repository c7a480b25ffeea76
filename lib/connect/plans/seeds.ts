// A server analyses a plan again for each action and each derived DataFrame, and draws new seeds every time. So the
// client draws them, once.
import type { Expression } from "../../plan/expression.js";
import { RANDOM_WORD, randomSeed, SEED_POSITIONS, withSeed } from "../../plan/seeds.js";
import { withFields } from "../../plan/tree.js";
import { tokensOf, type Token } from "../../sql/lexer.js";

/** After these, a name with brackets is that of a table with its columns, or of a function of the user's. */
const BEFORE_OTHER_NAMES = [".", "AS", "WITH", "RECURSIVE", ")"];

/** Rewrites one node of a builder's expression. */
export function withSeeds(node: Expression): Expression {
  if (node.kind === "sqlText") return withFields(node, { text: withSeedsInText(node.text) });
  return node.kind === "call" ? withSeed(node) : node;
}

/** It goes by tokens, since the text may be SQL that only the server can parse. */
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

/** What ends the brackets from `start` to `end`, which hold `count` items. */
function closing(tokens: readonly Token[], start: number, end: number, count: number): string {
  const keyAt = (at: number) => tokens[at]?.key ?? "";
  const name = keyAt(start - 1).toLowerCase();
  if (name === "tablesample" && keyAt(end + 1) !== "REPEATABLE") return `) REPEATABLE (${randomSeed() % 2n ** 31n})`;
  const namesTable =
    BEFORE_OTHER_NAMES.includes(keyAt(start - 2)) || (keyAt(end + 1) === "AS" && keyAt(end + 2) === "(");
  if (SEED_POSITIONS.get(name) !== count || namesTable) return ")";
  return `${count > 0 ? ", " : ""}${randomSeed()}L)`;
}
