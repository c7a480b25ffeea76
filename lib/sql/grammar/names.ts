import type { Expression } from "../../plan/expression.js";
import { fold } from "../../plan/traverse.js";
import { Cursor } from "../cursor.js";
import { booleanExpression } from "./operators.js";

/** A bare word, which may be a keyword, or anything in backticks. */
export function identifier(cursor: Cursor): string {
  const { kind, text } = cursor.token;
  if (kind !== "word" && kind !== "quotedName") throw cursor.syntaxError("a name");
  if (kind === "word" && /\W/.test(text)) throw needsBackticks(cursor, text);
  cursor.advance();
  return kind === "word" ? text : text.slice(1, -1).replaceAll("``", "`");
}

/** A name in a position where no minus can follow, so `my-table` gets a specific error instead of a syntax error. */
export function standaloneName(cursor: Cursor): string {
  if (atIdentifierClause(cursor)) {
    const start = cursor.token;
    const parts = identifierClause(cursor);
    if (parts.length === 1) return parts[0];
    throw cursor.error(
      "IDENTIFIER_TOO_MANY_NAME_PARTS",
      `A name of one part is needed, not ${parts.join(".")}.`,
      start,
    );
  }
  if (cursor.token.kind === "word" && cursor.peek().key === "-") {
    throw needsBackticks(cursor, `${cursor.token.text}-${cursor.peek(cursor.peek()).text}`);
  }
  return identifier(cursor);
}

/** `t`, `default.t` or `IDENTIFIER('default.t')`. */
export function objectName(cursor: Cursor): string[] {
  const parts: string[][] = [];
  do parts.push(atIdentifierClause(cursor) ? identifierClause(cursor) : [standaloneName(cursor)]);
  while (cursor.accept("."));
  return parts.flat();
}

export function atIdentifierClause(cursor: Cursor): boolean {
  return cursor.token.key === "IDENTIFIER" && cursor.peek().key === "(";
}

/** `IDENTIFIER(text)` parses a string only as a name, so it is the safe way to pass a name as a parameter. */
export function identifierClause(cursor: Cursor): string[] {
  const start = cursor.advance();
  const argument = cursor.parenthesized(booleanExpression);
  const text = fold<Expression, string>(argument, (node, pieces) => {
    if (node.kind === "call" && node.name === "concat") return pieces.join("");
    if (node.kind !== "literal") throw cursor.unsupported("IDENTIFIER of anything but strings joined by ||", start);
    if (typeof node.value === "string") return node.value;
    const condition = `NOT_A_CONSTANT_STRING.${node.type.kind === "string" ? "NULL" : "WRONG_TYPE"}`;
    throw cursor.error(condition, "IDENTIFIER takes a string that is not null.", start);
  });
  return new Cursor(text).whole(dottedName);
}

export function dottedName(cursor: Cursor): string[] {
  const parts = [identifier(cursor)];
  while (cursor.accept(".")) parts.push(identifier(cursor));
  return parts;
}

function needsBackticks(cursor: Cursor, name: string): Error {
  const message = `Write \`${name}\` in backticks: a bare name has only ASCII letters, digits and underscores.`;
  return cursor.error("INVALID_IDENTIFIER", message);
}
