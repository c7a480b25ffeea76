// A `Date` at midnight UTC acts as a DATE when compared with one. Only the server knows the other operand's type,
// so the value is sent as `IF(typeof(other) = 'date', DATE '2024-03-15', value)`, which Spark constant-folds.
import { SparkError } from "../../common/errors.js";
import type { SqlParameters } from "../../plan/backend.js";
import { comparedWith, dayOf } from "../../plan/dates.js";
import { call, literal, type Expression } from "../../plan/expression.js";
import { descendants } from "../../plan/traverse.js";
import { withChildren } from "../../plan/tree.js";
import { warn } from "../../platform/platform.js";
import { tokensOf } from "../../sql/lexer.js";
import { operandSpans } from "../../sql/parse.js";
import { literalSql } from "../../text/value-text.js";
import { DATE, STRING } from "../../types/sql-type.js";

const COMPARISONS = ["=", "<=>", "equal_null", "<", "<=", ">", ">=", "between", "in", "nullif"];

interface PossibleDay {
  readonly value: Expression;
  readonly day: number;
  readonly other: Expression;
}

function possibleDaysIn(node: Expression): PossibleDay[] {
  if (node.kind !== "call" || !COMPARISONS.includes(node.name) || node.args.size < 2) return [];
  return node.args.toArray().flatMap((value, position, operands) => {
    const day = dayOf(value);
    return day === undefined ? [] : { value, day, other: comparedWith(operands, position) };
  });
}

/** Rewrites one comparison built with the Column API. */
export function withDays(node: Expression): Expression {
  const days = new Map(possibleDaysIn(node).map((each) => [each.value, each]));
  if (days.size === 0 || node.kind !== "call") return node;
  const chosen = ({ value, day, other }: PossibleDay) =>
    call("if", call("=", call("typeof", other), literal(STRING, "date")), literal(DATE, day), value);
  return withChildren<Expression>(
    node,
    node.args.toArray().map((arg) => (days.has(arg) ? chosen(days.get(arg)!) : arg)),
  );
}

/** Rewrites parameter markers in SQL text. The other operand's text is copied, along with its own parameters. */
export function withDaysInText(text: string, parameters: SqlParameters): { text: string; parameters: SqlParameters } {
  const spans = [...parameters.values()].some((value) => dayOf(value) !== undefined) && spansOf(text, parameters);
  if (!spans) return { text, parameters };
  const days = new Map<Expression, PossibleDay>();
  for (const root of spans.keys())
    for (const node of descendants(root)) for (const each of possibleDaysIn(node)) days.set(each.value, each);

  const markers = tokensOf(text).filter(({ key }) => key === "?");
  const positional: Expression[] = [];
  const copy = (start: number, end: number) => {
    if (!("get" in parameters))
      positional.push(...parameters.filter((_, i) => markers[i]?.offset >= start && markers[i].offset < end));
    return text.slice(start, end);
  };
  const places = [...days.values()].flatMap(({ value, day, other }) => {
    const [own, others] = [spans.get(value), spans.get(other)];
    return own && others ? { own, others, day } : [];
  });
  let [rewritten, done] = ["", 0];
  for (const { own, others, day } of places.sort((a, b) => a.own[0] - b.own[0])) {
    const date = literalSql(day, DATE, "UTC");
    rewritten += `${copy(done, own[0])} IF(typeof(${copy(...others)}\n) = 'date', ${date}, ${copy(...own)}\n) `;
    done = own[1];
  }
  rewritten += copy(done, text.length);
  return { text: rewritten, parameters: "get" in parameters ? parameters : positional };
}

function spansOf(text: string, parameters: SqlParameters) {
  try {
    return operandSpans(text, parameters);
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    warn(
      "A Date at midnight UTC goes to the server as a TIMESTAMP, since this client cannot see what the statement " +
        "compares it with. For a DATE, pass its text and write CAST(? AS DATE).",
    );
  }
}
