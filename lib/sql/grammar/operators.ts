import type { Expression } from "../../plan/expression.js";
import type { Cursor, Rule } from "../cursor.js";
import type { Token } from "../lexer.js";
import { hasOperand } from "./lookahead.js";
import { callAt, connectAt } from "./nodes.js";
import { withPredicate } from "./predicates.js";
import { postfixExpression } from "./primary.js";

/** The operators that bind tighter than predicates, loosest first, each with the function that it calls. */
const PRECEDENCE: readonly Readonly<Record<string, string>>[] = [
  {
    "=": "=",
    "==": "=",
    "!=": "!=",
    "<>": "!=",
    "<=>": "<=>",
    "<": "<",
    "<=": "<=",
    ">": ">",
    ">=": ">=",
    "!>": "<=",
    "!<": ">=",
  },
  { "|": "|" },
  { "^": "^" },
  { "&": "&" },
  { "<<": "<<", ">>": ">>", ">>>": ">>>" },
  { "+": "+", "-": "-", "||": "concat" },
  { "*": "*", "/": "/", "%": "%", DIV: "div" },
];

const BINARY_OPERATORS = new Map(
  PRECEDENCE.flatMap((names, precedence) => Object.entries(names).map(([key, name]) => [key, { name, precedence }])),
);

const PREFIX_OPERATORS: Readonly<Record<string, string>> = {
  "-": "unary-",
  "+": "positive",
  "~": "~",
  "!": "not",
  NOT: "not",
};

/** Any expression. From loosest to tightest: OR, AND, NOT, predicates, `PRECEDENCE`, signs, postfix operators. */
export function booleanExpression(cursor: Cursor): Expression {
  return chain(cursor, "OR", conjunction);
}

function conjunction(cursor: Cursor): Expression {
  return chain(cursor, "AND", negation);
}

function chain(cursor: Cursor, keyword: "AND" | "OR", term: Rule<Expression>): Expression {
  const first = term(cursor);
  if (cursor.token.key !== keyword || atAlias(cursor)) return first;
  const origin = cursor.origin();
  const terms = [first];
  while (!atAlias(cursor) && cursor.accept(keyword)) terms.push(term(cursor));
  return connectAt(origin, keyword === "AND" ? "and" : "or", terms);
}

function negation(cursor: Cursor): Expression {
  const operators = prefixes(cursor, atNot);
  const start = cursor.token.offset;
  const condition = withPredicate(cursor, valueExpression(cursor));
  cursor.spans?.set(condition, [start, cursor.token.offset]);
  return applyPrefixes(cursor, operators, condition);
}

/** Arithmetic and comparisons, by precedence climbing over the operators at least as tight as `loosest`. */
export function valueExpression(cursor: Cursor, loosest = 0): Expression {
  const start = cursor.token.offset;
  const signs = prefixes(cursor, atSign);
  let left = applyPrefixes(cursor, signs, postfixExpression(cursor));
  for (;;) {
    cursor.spans?.set(left, [start, cursor.token.offset]);
    const key = operatorKey(cursor);
    const operator = BINARY_OPERATORS.get(key);
    if (!operator || operator.precedence < loosest || atAlias(cursor)) return left;
    const origin = cursor.origin();
    for (let read = 0; read < key.length;) read += cursor.advance().text.length;
    const operands = [left, valueExpression(cursor, operator.precedence + 1)];
    left =
      operator.name === "!="
        ? callAt(origin, "not", [callAt(origin, "=", operands)])
        : callAt(origin, operator.name, operands);
  }
}

/** The lexer emits `>>` and `>>>` as adjacent `>` tokens. */
function operatorKey({ token: { key, offset }, source: { text } }: Cursor): string {
  if (key !== ">" || text[offset + 1] !== ">") return key;
  return text[offset + 2] === ">" ? ">>>" : ">>";
}

/** In `SELECT a div, b` the word `div` is an alias, not an operator. */
function atAlias(cursor: Cursor): boolean {
  return cursor.token.kind === "word" && (cursor.peek().key === "," || cursor.peek().key === "FROM");
}

function atNot(cursor: Cursor): boolean {
  return cursor.token.key === "!" || (cursor.token.key === "NOT" && hasOperand(cursor));
}

/** A minus before a number is part of the number. */
function atSign(cursor: Cursor): boolean {
  const { key } = cursor.token;
  return key === "+" || key === "~" || (key === "-" && cursor.peek().kind !== "number");
}

/** Reads prefix operators in a loop, so that a long run of them cannot overflow the stack. */
function prefixes(cursor: Cursor, atOperator: Rule<boolean>): Token[] {
  const operators: Token[] = [];
  while (atOperator(cursor)) cursor.checkLimit("expressionDepth", operators.push(cursor.advance()));
  return operators;
}

function applyPrefixes(cursor: Cursor, operators: readonly Token[], operand: Expression): Expression {
  return operators.reduceRight(
    (child, token) => callAt(cursor.origin(token), PREFIX_OPERATORS[token.key], [child]),
    operand,
  );
}
