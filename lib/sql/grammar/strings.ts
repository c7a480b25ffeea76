import { literal, type Expression } from "../../plan/expression.js";
import { STRING } from "../../types/sql-type.js";
import { withoutLoneSurrogates } from "../../types/value.js";
import type { Cursor } from "../cursor.js";
import { isName } from "./lookahead.js";
import { identifier } from "./names.js";

const ESCAPE = /\\(?:u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[01][0-7]{2}|[^])|''|""/g;

/** `\%` and `\_` keep their backslash, for LIKE to see. */
const ESCAPED_CHARACTERS: Readonly<Record<string, string>> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  "%": "\\%",
  _: "\\_",
};

export function stringLiteral(text: string): Expression {
  return literal(STRING, text);
}

export function atParameter(cursor: Cursor): boolean {
  return cursor.token.key === "?" || (cursor.token.key === ":" && isName(cursor.peek()));
}

export function parameter(cursor: Cursor): Expression {
  const marker = cursor.advance();
  return cursor.parameters.bind(marker.key === ":" ? identifier(cursor) : null, cursor.origin(marker));
}

/** The text of one or more adjacent strings, any of which may be a parameter. */
export function stringValue(cursor: Cursor): string {
  let text = "";
  do text += stringPiece(cursor);
  while (cursor.token.kind === "string" || atParameter(cursor));
  return text;
}

export function stringPiece(cursor: Cursor): string {
  const { token } = cursor;
  if (token.kind === "string") return withoutLoneSurrogates(unquote(cursor.advance().text));
  if (!atParameter(cursor)) throw cursor.syntaxError("a string");
  const bound = parameter(cursor);
  if (bound.kind === "literal" && typeof bound.value === "string") return bound.value;
  throw cursor.error("PARSE_SYNTAX_ERROR", "Syntax error: this parameter must be a string.", token);
}

function unquote(written: string): string {
  const [quote] = written;
  if (quote === "r" || quote === "R") return written.slice(2, -1);
  return written.slice(1, -1).replace(ESCAPE, (escape) => {
    if (escape[0] !== "\\") return escape[0] === quote ? quote : escape;
    if (escape.length === 2) return ESCAPED_CHARACTERS[escape[1]] ?? escape[1];
    return String.fromCodePoint(escape.length === 4 ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16));
  });
}
