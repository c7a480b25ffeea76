import { SparkError } from "../common/errors.js";
import type { SqlParameters } from "../plan/backend.js";
import type { Statement } from "../plan/command.js";
import type { Expression } from "../plan/expression.js";
import { structOf, type Field, type SqlType } from "../types/sql-type.js";
import { Cursor } from "./cursor.js";
import { namedExpression } from "./grammar/aliases.js";
import { objectName } from "./grammar/names.js";
import { statement } from "./grammar/statements.js";
import { dataType, schema } from "./grammar/types.js";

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

const ONE_TYPE = /^\s*\w+\s*([<(].*[>)]\s*)?$/s;

/** A type such as `array<int>`, or the fields of a struct such as `a INT, b STRING`. */
export function parseTypeOrSchema(text: string): SqlType {
  try {
    return parseType(text);
  } catch (error) {
    if (!(error instanceof SparkError) || ONE_TYPE.test(text)) throw error;
    return parseFields(text);
  }
}

/** Spark reports any error in a list of fields as a syntax error. */
function parseFields(text: string): SqlType {
  try {
    return structOf(parseSchema(text));
  } catch (cause) {
    if (!(cause instanceof SparkError) || cause.condition === "PARSE_SYNTAX_ERROR") throw cause;
    throw new SparkError("PARSE_SYNTAX_ERROR", `This is neither a type nor a list of fields. ${cause.message}`, {
      cause,
    });
  }
}
