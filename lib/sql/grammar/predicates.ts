import { List } from "immutable";
import type { Origin } from "../../common/errors.js";
import { expression, literal, type Expression, type Subquery } from "../../plan/expression.js";
import { BOOLEAN } from "../../types/sql-type.js";
import type { Cursor } from "../cursor.js";
import { endsItem, opensQuery } from "./lookahead.js";
import { callAt, connectAt } from "./nodes.js";
import { booleanExpression, valueExpression } from "./operators.js";
import { query } from "./queries.js";
import { stringLiteral, stringValue } from "./strings.js";

/** The part of a predicate before its keyword. */
interface Subject {
  readonly value: Expression;
  readonly negated: boolean;
  readonly origin: Origin;
}

const PREDICATES = new Map<string, (cursor: Cursor, subject: Subject, name: string) => Expression>([
  ["BETWEEN", between],
  ["IN", inList],
  ["LIKE", like],
  ["ILIKE", like],
  ["RLIKE", regularExpression],
  ["REGEXP", regularExpression],
  ["IS", is],
]);

/** `value`, with the one predicate that may follow it. */
export function withPredicate(cursor: Cursor, value: Expression): Expression {
  const { token } = cursor;
  const keyword = token.key === "NOT" || token.key === "!" ? cursor.peek() : token;
  const predicate = PREDICATES.get(keyword.key);
  if (!predicate || endsItem(cursor.peek(keyword))) return value;
  const negated = keyword.key !== "IS" && acceptNot(cursor);
  cursor.expect(keyword.key);
  return predicate(cursor, { value, negated, origin: cursor.origin(token) }, keyword.key.toLowerCase());
}

function acceptNot(cursor: Cursor): boolean {
  if (cursor.at("!")) throw cursor.error("SYNTAX_DISCONTINUED.BANG_EQUALS_NOT", "Write NOT here: ! is only a prefix.");
  return cursor.accept("NOT");
}

function test({ value, negated, origin }: Subject, name: string, operands: readonly Expression[]): Expression {
  const positive = callAt(origin, name, [value, ...operands]);
  return negated ? callAt(origin, "not", [positive]) : positive;
}

function between(cursor: Cursor, subject: Subject): Expression {
  const lower = valueExpression(cursor);
  cursor.expect("AND");
  return test(subject, "between", [lower, valueExpression(cursor)]);
}

function inList(cursor: Cursor, subject: Subject): Expression {
  if (opensQuery(cursor)) {
    const membership = inSubquery(cursor, subject.value);
    return subject.negated ? callAt(subject.origin, "not", [membership]) : membership;
  }
  if (cursor.at("(", ")")) throw cursor.error("INVALID_SQL_SYNTAX.EMPTY_IN_PREDICATE", "IN needs at least one value.");
  return test(subject, "in", cursor.parenthesizedList(booleanExpression));
}

function like(cursor: Cursor, subject: Subject, name: string): Expression {
  const quantifier = cursor.peek().key === "(" && cursor.acceptAny("ANY", "SOME", "ALL");
  if (quantifier) {
    const tests = cursor.parenthesizedList(booleanExpression).map((pattern) => test(subject, name, [pattern]));
    return connectAt(subject.origin, quantifier === "ALL" ? "and" : "or", tests);
  }
  const pattern = valueExpression(cursor);
  if (!cursor.at("ESCAPE") || endsItem(cursor.peek())) return test(subject, name, [pattern]);
  const keyword = cursor.advance();
  const escape = stringValue(cursor);
  if (escape.length !== 1) throw cursor.error("INVALID_ESC", `ESCAPE takes one character, not '${escape}'.`, keyword);
  return test(subject, name, [pattern, stringLiteral(escape)]);
}

function regularExpression(cursor: Cursor, subject: Subject): Expression {
  return test(subject, "rlike", [valueExpression(cursor)]);
}

function is(cursor: Cursor, subject: Subject): Expression {
  const negated = acceptNot(cursor);
  if (cursor.acceptAny("NULL", "UNKNOWN")) return test(subject, negated ? "isnotnull" : "isnull", []);
  const truth = cursor.acceptAny("TRUE", "FALSE");
  if (truth) return test({ ...subject, negated }, "<=>", [literal(BOOLEAN, truth === "TRUE")]);
  if (!cursor.accept("DISTINCT", "FROM")) throw cursor.syntaxError("NULL, TRUE, FALSE, UNKNOWN or DISTINCT FROM");
  return test({ ...subject, negated: !negated }, "<=>", [valueExpression(cursor)]);
}

export function subquery(cursor: Cursor, form: Subquery["form"], values = List<Expression>()): Expression {
  const origin = cursor.origin();
  return expression({ kind: "subquery", form, values, query: cursor.parenthesized(query), origin });
}

/** `value IN (query)`, where `(a, b)` stands for several values. */
function inSubquery(cursor: Cursor, value: Expression): Expression {
  return subquery(cursor, "in", value.kind === "call" && value.name === "struct" ? value.args : List([value]));
}
