import type { SqlParameters } from "../plan/backend.js";
import type { Statement } from "../plan/command.js";
import type { Expression } from "../plan/expression.js";
import type { Field, SqlType } from "../types/sql-type.js";
import { Cursor } from "./cursor.js";
import { namedExpression } from "./grammar/aliases.js";
import { objectName } from "./grammar/names.js";
import { statement } from "./grammar/statements.js";
import { dataType, schema } from "./grammar/types.js";

export { parseColumnName } from "./column-name.js";

/** One query or command, with its `?` or `:name` markers replaced by `parameters`. */
export function parseStatement(text: string, parameters?: SqlParameters): Statement {
  return new Cursor(text, parameters).whole(statement);
}

/** Each operand and each condition of a statement, with its place in the text. */
export function operandSpans(text: string, parameters: SqlParameters) {
  const cursor = new Cursor(text, parameters);
  const spans = (cursor.spans = new Map<Expression, readonly [start: number, end: number]>());
  cursor.whole(statement);
  return spans;
}

/** One item of a select list: an expression with an optional alias, or a star. */
export function parseExpression(text: string): Expression {
  return new Cursor(text).whole(namedExpression);
}

export function parseType(text: string): SqlType {
  return new Cursor(text).whole(dataType);
}

/** `a INT, b STRING NOT NULL`, `a: int` or `struct<a: int>`. */
export function parseSchema(text: string): Field[] {
  return new Cursor(text).whole(schema);
}

export function parseTableName(text: string): string[] {
  return new Cursor(text).whole(objectName);
}
