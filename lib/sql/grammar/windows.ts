import { List } from "immutable";
import { expression, type Expression, type Frame, type FrameBound, type Over } from "../../plan/expression.js";
import { clause, type Plan } from "../../plan/plan.js";
import { someNode, transformUp } from "../../plan/traverse.js";
import { mapNested, withFields } from "../../plan/tree.js";
import type { Cursor } from "../cursor.js";
import type { Token } from "../lexer.js";
import { isName } from "./lookahead.js";
import { standaloneName } from "./names.js";
import { booleanExpression } from "./operators.js";
import { byClause, sortItem } from "./ordering.js";

type WindowSpec = Pick<Over, "partitionBy" | "orderBy" | "frame">;

/** Parses what follows OVER. A named window is defined later in the text, so a placeholder holds its place. */
export function over(cursor: Cursor, child: Expression, start: Token): Expression {
  const origin = cursor.origin(start);
  const window = windowOrName(cursor);
  if (typeof window !== "string") return expression({ kind: "over", child, ...window, origin });
  const placeholder = expression({ kind: "column", parts: List([window]), origin });
  cursor.undefinedWindows.set(placeholder, { name: window, start });
  return expression({ kind: "over", child, partitionBy: List([placeholder]), orderBy: List(), frame: null, origin });
}

/** Parses an optional WINDOW clause, and returns a function that inlines its windows into a plan. */
export function windowClause(cursor: Cursor): (scope: Plan) => Plan {
  if (!cursor.accept("WINDOW")) return (scope) => scope;
  const windows = windowDefinitions(cursor);
  const inExpression = (node: Expression): Expression => {
    if (node.kind === "subquery") return withFields(node, { query: inPlan(node.query) });
    if (node.kind !== "over" || node.partitionBy.isEmpty()) return node;
    const placeholder = node.partitionBy.toArray()[0];
    const use = cursor.undefinedWindows.get(placeholder);
    const window = use && windows.get(use.name);
    if (!window) return node;
    defined.push(placeholder);
    return withFields(node, window);
  };
  const inPlan = (scope: Plan): Plan =>
    transformUp(scope, (node) =>
      mapNested<Plan, Expression>(node, "expression", (root) => transformUp(root, inExpression)),
    );
  const defined: Expression[] = [];
  return (scope) => {
    const result = inPlan(scope);
    for (const placeholder of defined) cursor.undefinedWindows.delete(placeholder);
    return result;
  };
}

function windowDefinitions(cursor: Cursor): Map<string, WindowSpec> {
  const written = new Map<string, WindowSpec | string>();
  do {
    const start = cursor.token;
    const name = standaloneName(cursor);
    if (written.has(name))
      throw cursor.error("INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION", `WINDOW defines \`${name}\` twice.`, start);
    cursor.expect("AS");
    written.set(name, windowOrName(cursor));
  } while (cursor.accept(","));

  const follow = (name: string): WindowSpec => {
    const window = written.get(name);
    if (typeof window === "object") return window;
    throw window === undefined
      ? cursor.error("INVALID_SQL_SYNTAX.UNRESOLVED_WINDOW_REFERENCE", `There is no window \`${name}\`.`)
      : cursor.error("INVALID_SQL_SYNTAX.INVALID_WINDOW_REFERENCE", `The window \`${name}\` only names another.`);
  };
  return new Map([...written].map(([name, window]) => [name, typeof window === "string" ? follow(window) : window]));
}

function windowOrName(cursor: Cursor): WindowSpec | string {
  if (!cursor.at("(")) return standaloneName(cursor);
  return cursor.parenthesized(() =>
    isName(cursor.token) && cursor.peek().key === ")" ? standaloneName(cursor) : windowSpec(cursor),
  );
}

function windowSpec(cursor: Cursor): WindowSpec {
  const cluster = byClause(cursor, "CLUSTER", booleanExpression);
  if (cluster) return { partitionBy: cluster, orderBy: List(), frame: frame(cursor) };
  const keys = byClause(cursor, "PARTITION", booleanExpression) ?? byClause(cursor, "DISTRIBUTE", booleanExpression);
  const orders = byClause(cursor, "ORDER", sortItem) ?? byClause(cursor, "SORT", sortItem);
  return { partitionBy: keys ?? List(), orderBy: orders ?? List(), frame: frame(cursor) };
}

function frame(cursor: Cursor): Frame | null {
  const keyword = cursor.acceptAny("ROWS", "RANGE");
  if (!keyword) return null;
  const between = cursor.accept("BETWEEN");
  const start = frameBound(cursor);
  if (between) cursor.expect("AND");
  const end = between ? frameBound(cursor) : currentRow();
  return clause({ kind: "frame", unit: keyword === "ROWS" ? "rows" : "range", start, end });
}

function frameBound(cursor: Cursor): FrameBound {
  if (cursor.accept("CURRENT", "ROW")) return currentRow();
  const start = cursor.token;
  const distance = cursor.accept("UNBOUNDED") ? null : booleanExpression(cursor);
  if (distance && someNode(distance, ({ kind }) => kind === "column" || kind === "subquery"))
    throw cursor.error("INVALID_SQL_SYNTAX.INVALID_WINDOW_FRAME_BOUND", "A frame's bound must be a constant.", start);
  const side = cursor.acceptAny("PRECEDING", "FOLLOWING");
  if (!side) throw cursor.syntaxError("PRECEDING or FOLLOWING");
  return clause({ kind: "frameBound", side: side === "PRECEDING" ? "preceding" : "following", distance });
}

function currentRow(): FrameBound {
  return clause({ kind: "frameBound", side: "current", distance: null });
}
