import type { Cursor } from "../cursor.js";
import type { Token } from "../lexer.js";

// Spark reserves no keyword, so `order` may be a column and `limit` an alias. The following tokens disambiguate.

const EXPRESSION_OPENERS = new Set(["(", "+", "-", "~", "!", "*", "?", ":"]);
const BY_CLAUSES = new Set(["ORDER", "SORT", "CLUSTER", "DISTRIBUTE", "GROUP"]);
export const SET_OPERATORS = new Set(["UNION", "EXCEPT", "MINUS", "INTERSECT"]);
const OTHER_CLAUSES = new Set(["FROM", "WHERE", "HAVING", "QUALIFY", "WINDOW", "LATERAL", "LIMIT", "OFFSET"]);

export function isName({ kind }: Token): boolean {
  return kind === "word" || kind === "quotedName";
}

/** Whether the token ends an item of a list, or the statement. */
export function endsItem({ kind, key }: Token): boolean {
  return kind === "end" || key === "," || key === ")" || key === ";" || key === "|>";
}

export function startsExpression({ kind, key }: Token): boolean {
  return kind === "symbol" ? EXPRESSION_OPENERS.has(key) : kind !== "end";
}

/** Whether the current word is a keyword with an operand after it, as in `NOT x`, rather than a column's name. */
export function hasOperand(cursor: Cursor): boolean {
  const next = cursor.peek();
  if (next.key === "FROM" || next.key === "AS")
    return !isName(cursor.peek(next)) && !cursor.at(cursor.token.key, next.key, "(");
  return startsExpression(next);
}

export function startsClause(cursor: Cursor, token = cursor.token): boolean {
  const { key } = token;
  if (BY_CLAUSES.has(key)) return cursor.peek(token).key === "BY";
  if (!OTHER_CLAUSES.has(key) && !SET_OPERATORS.has(key)) return false;
  const next = cursor.peek(token);
  return !endsItem(next) && (key === "FROM" || next.key !== "FROM");
}

export function startsQuery(cursor: Cursor, token = cursor.token): boolean {
  switch (token.key) {
    case "SELECT":
      return startsExpression(cursor.peek(token)) || cursor.peek(token).key === "/*+";
    case "VALUES":
    case "FROM":
      return startsExpression(cursor.peek(token));
    case "WITH":
    case "TABLE":
      return isName(cursor.peek(token));
    default:
      return false;
  }
}

/** The token after the bracket that closes `open`. */
export function afterBrackets(cursor: Cursor, open = cursor.token): Token {
  let token = cursor.peek(open);
  for (let depth = 1; depth > 0 && token.kind !== "end"; token = cursor.peek(token)) {
    if (token.key === "(") depth++;
    else if (token.key === ")") depth--;
  }
  return token;
}

/** Whether the token is `(`, and holds a query rather than a table or a list of names. */
export function opensQuery(cursor: Cursor, open = cursor.token): boolean {
  let token = open;
  let depth = 0;
  for (; token.key === "("; token = cursor.peek(token)) cursor.checkLimit("sqlNesting", ++depth);
  if (depth === 0 || !startsQuery(cursor, token)) return false;
  // In `((SELECT 1) t)` only the inner brackets hold a query, so see what follows each pair of them.
  for (let unclosed = depth; depth > 1 && token.kind !== "end"; token = cursor.peek(token)) {
    if (token.key === "(") unclosed++;
    if (token.key !== ")" || --unclosed >= depth) continue;
    depth--;
    const next = cursor.peek(token);
    if (next.key !== ")" && next.key !== "|>" && !startsClause(cursor, next)) return false;
  }
  return true;
}
