import { List } from "immutable";
import { expression, type Expression } from "../../plan/expression.js";
import { plan, type Plan } from "../../plan/plan.js";
import type { Cursor } from "../cursor.js";
import { endsItem, isName, SET_OPERATORS, startsClause } from "./lookahead.js";
import { standaloneName } from "./names.js";
import { booleanExpression } from "./operators.js";

export const JOIN_WORDS = new Set(["JOIN", "INNER", "CROSS", "LEFT", "RIGHT", "FULL", "SEMI", "ANTI", "NATURAL"]);
const RELATION_SUFFIXES = new Set(["PIVOT", "UNPIVOT", "TABLESAMPLE", "SELECT", "INSERT"]);

export function namedExpression(cursor: Cursor): Expression {
  const child = booleanExpression(cursor);
  const explicit = cursor.accept("AS");
  if (cursor.at("("))
    return expression({ kind: "multiAlias", child, names: List(cursor.parenthesizedList(standaloneName)) });
  if (!explicit && (!isName(cursor.token) || startsClause(cursor) || startsPivotColumn(cursor))) return child;
  return expression({ kind: "alias", child, name: standaloneName(cursor) });
}

/** `AS t` or `t(x, y)` after a relation. Without one, the relation takes `defaultName`, if there is one. */
export function withTableAlias(cursor: Cursor, child: Plan, defaultName?: string): Plan {
  if (cursor.accept("AS")) {
    if (!canNameTable(cursor)) throw cursor.syntaxError("an alias");
  } else if (!canNameTable(cursor) || startsClause(cursor) || startsRelationSuffix(cursor)) {
    return defaultName ? plan({ kind: "subqueryAlias", name: defaultName, child }) : child;
  }
  const name = standaloneName(cursor);
  return plan({ kind: "subqueryAlias", name, child: columnAliases(cursor)(child) });
}

/** Parses an optional `(x, y)`, and returns a function that applies those column names to a plan. */
export function columnAliases(cursor: Cursor): (child: Plan) => Plan {
  if (!cursor.at("(")) return (child) => child;
  const origin = cursor.origin();
  const names = List(cursor.parenthesizedList(standaloneName));
  return (child) => plan({ kind: "nameColumns", names, child, origin });
}

function startsPivotColumn(cursor: Cursor): boolean {
  return cursor.at("FOR") && !endsItem(cursor.peek()) && !startsClause(cursor, cursor.peek());
}

function canNameTable({ token }: Cursor): boolean {
  const { key } = token;
  return isName(token) && !JOIN_WORDS.has(key) && !SET_OPERATORS.has(key) && !["ON", "USING", "LATERAL"].includes(key);
}

function startsRelationSuffix(cursor: Cursor): boolean {
  return RELATION_SUFFIXES.has(cursor.token.key) && !endsItem(cursor.peek()) && !startsClause(cursor, cursor.peek());
}
