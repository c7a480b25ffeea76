import { List } from "immutable";
import type { Origin } from "../../common/errors.js";
import type { Expression } from "../../plan/expression.js";
import { plan, type Plan } from "../../plan/plan.js";
import type { Cursor } from "../cursor.js";
import { namedExpression } from "./aliases.js";
import { distinctQuantifier } from "./calls.js";
import { groupByClause } from "./grouping.js";
import { fromClause, withLateralViews } from "./joins.js";
import { afterBrackets } from "./lookahead.js";
import { identifier } from "./names.js";
import { booleanExpression } from "./operators.js";
import { windowClause } from "./windows.js";

interface HintCall {
  readonly name: string;
  readonly args: List<Expression>;
  readonly origin: Origin;
}

/** SELECT up to, but not including, ORDER BY. `source` is given when FROM was written first. */
export function select(cursor: Cursor, source?: Plan): Plan {
  cursor.expect("SELECT");
  const hints = hintComments(cursor);
  if (cursor.at("TRANSFORM", "(") && hasScript(cursor)) throw cursor.unsupported("TRANSFORM with a script");
  const origin = cursor.origin();
  const distinct = distinctQuantifier(cursor);
  const columns = List(cursor.list(namedExpression));
  const input = source ?? (cursor.accept("FROM") ? fromClause(cursor) : plan({ kind: "oneRow" }));
  const selected = withColumns(cursor, columns, withWhere(cursor, withLateralViews(cursor, input)));
  const having = withLateFilter(cursor, "having", selected);
  const defineWindows = windowClause(cursor);
  const qualified = defineWindows(withLateFilter(cursor, "qualify", having));
  const result = distinct ? plan({ kind: "distinct", origin, columns: null, child: qualified }) : qualified;
  return hints.reduceRight<Plan>((child, hint) => plan({ kind: "hint", ...hint, child }), result);
}

export function withWhere(cursor: Cursor, child: Plan): Plan {
  if (!cursor.accept("WHERE")) return child;
  return plan({ kind: "filter", origin: cursor.origin(), condition: booleanExpression(cursor), child });
}

/** HAVING without GROUP BY makes one group of all the rows. */
function withColumns(cursor: Cursor, columns: List<Expression>, child: Plan): Plan {
  const origin = cursor.origin();
  const groupBy = groupByClause(cursor);
  if (!groupBy && !cursor.at("HAVING")) return plan({ kind: "project", columns, child });
  return plan({ kind: "aggregate", groupBy: groupBy ?? List(), columns, form: "select", child, origin });
}

function withLateFilter(cursor: Cursor, clause: "having" | "qualify", child: Plan): Plan {
  if (!cursor.accept(clause.toUpperCase())) return child;
  return plan({ kind: "lateFilter", clause, origin: cursor.origin(), condition: booleanExpression(cursor), child });
}

/** Tells `TRANSFORM(a) USING 'script'` from a call of the function `transform`. */
function hasScript(cursor: Cursor): boolean {
  const { key } = afterBrackets(cursor, cursor.peek());
  return key === "USING" || key === "ROW";
}

function hintComments(cursor: Cursor): HintCall[] {
  const hints: HintCall[] = [];
  while (cursor.accept("/*+")) {
    do hints.push(hintCall(cursor));
    while (cursor.accept(",") || !cursor.accept("*/"));
  }
  return hints;
}

function hintCall(cursor: Cursor): HintCall {
  const origin = cursor.origin();
  const name = identifier(cursor);
  return { name, args: List(cursor.at("(") ? cursor.parenthesizedList(booleanExpression) : []), origin };
}
