import type { Origin } from "../../common/errors.js";
import { expression, type Expression } from "../../plan/expression.js";
import type { Cursor } from "../cursor.js";
import { namedExpression } from "./aliases.js";
import { isName, startsExpression } from "./lookahead.js";
import { identifier } from "./names.js";
import { callAt } from "./nodes.js";
import { booleanExpression, valueExpression } from "./operators.js";
import { stringLiteral } from "./strings.js";
import { dataType } from "./types.js";

/** Parses the arguments of a call that separates them with keywords, such as `CAST(x AS INT)`. */
type Form = (cursor: Cursor, origin: Origin, name: string) => Expression;

const FORMS = new Map<string, Form>([
  ["CAST", cast],
  ["TRY_CAST", cast],
  ["STRUCT", struct],
  ["EXTRACT", extract],
  ["SUBSTR", substring],
  ["SUBSTRING", substring],
  ["POSITION", position],
  ["OVERLAY", overlay],
  ["TRIM", trim],
]);

const TRIM_FUNCTIONS = { BOTH: "trim", LEADING: "ltrim", TRAILING: "rtrim" };

/** A call with special syntax, or null for an ordinary call. */
export function specialCall(cursor: Cursor): Expression | null {
  const { key } = cursor.token;
  const form = FORMS.get(key);
  if (!form || cursor.at(key, "(", ")")) return null;
  const origin = cursor.origin(cursor.advance());
  return cursor.parenthesized(() => form(cursor, origin, key.toLowerCase()));
}

/** `CASE x WHEN 1 ...` is short for `CASE WHEN x = 1 ...`. */
export function caseExpression(cursor: Cursor): Expression {
  const origin = cursor.origin(cursor.advance());
  const subject = cursor.at("WHEN") ? null : booleanExpression(cursor);
  const args: Expression[] = [];
  do {
    const branchOrigin = cursor.origin();
    cursor.expect("WHEN");
    const test = booleanExpression(cursor);
    cursor.expect("THEN");
    args.push(subject ? callAt(branchOrigin, "=", [subject, test]) : test, booleanExpression(cursor));
  } while (cursor.at("WHEN"));
  if (cursor.accept("ELSE")) args.push(booleanExpression(cursor));
  cursor.expect("END");
  return callAt(origin, "when", args);
}

function cast(cursor: Cursor, origin: Origin, name: string): Expression {
  const child = booleanExpression(cursor);
  cursor.expect("AS");
  return expression({ kind: "cast", child, type: dataType(cursor), orNull: name === "try_cast", origin });
}

function struct(cursor: Cursor, origin: Origin, name: string): Expression {
  return callAt(origin, name, cursor.list(namedExpression));
}

function extract(cursor: Cursor, origin: Origin, name: string): Expression {
  if (!isName(cursor.token) || cursor.peek().key !== "FROM")
    return callAt(origin, name, cursor.list(booleanExpression));
  const field = stringLiteral(identifier(cursor));
  cursor.expect("FROM");
  return callAt(origin, name, [field, valueExpression(cursor)]);
}

/** Spark names `substr(s FROM 1)` as `substring`. */
function substring(cursor: Cursor, origin: Origin, name: string): Expression {
  const args = [booleanExpression(cursor)];
  const spelledOut = cursor.at("FROM");
  if (cursor.acceptAny("FROM", ",")) args.push(booleanExpression(cursor));
  while (cursor.acceptAny("FOR", ",")) args.push(booleanExpression(cursor));
  return callAt(origin, spelledOut ? "substring" : name, args);
}

/** Spark names `position(a IN b)` as `locate`. */
function position(cursor: Cursor, origin: Origin, name: string): Expression {
  const args = [valueExpression(cursor)];
  if (cursor.accept("IN")) return callAt(origin, "locate", [args[0], valueExpression(cursor)]);
  while (cursor.accept(",")) args.push(booleanExpression(cursor));
  return callAt(origin, name, args);
}

function overlay(cursor: Cursor, origin: Origin, name: string): Expression {
  const args = cursor.list(booleanExpression);
  if (args.length === 1 && cursor.accept("PLACING")) {
    args.push(valueExpression(cursor));
    cursor.expect("FROM");
    args.push(valueExpression(cursor));
    if (cursor.accept("FOR")) args.push(valueExpression(cursor));
  }
  return callAt(origin, name, args);
}

function trim(cursor: Cursor, origin: Origin, name: string): Expression {
  const side = startsExpression(cursor.peek()) ? cursor.acceptAny("BOTH", "LEADING", "TRAILING") : null;
  const args = cursor.at("FROM") ? [] : cursor.list(booleanExpression);
  if (args.length <= 1 && (side || cursor.at("FROM"))) {
    cursor.expect("FROM");
    args.push(valueExpression(cursor));
  }
  return callAt(origin, side ? TRIM_FUNCTIONS[side] : name, args);
}
