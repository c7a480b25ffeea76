import { List } from "immutable";
import { plan, type Join, type JoinType, type Plan } from "../../plan/plan.js";
import type { Cursor } from "../cursor.js";
import { JOIN_WORDS } from "./aliases.js";
import { opensQuery } from "./lookahead.js";
import { standaloneName } from "./names.js";
import { booleanExpression } from "./operators.js";
import { primaryRelation } from "./relations.js";
import { lateralView, pivot, unpivot } from "./reshaping.js";

/** A comma binds as tightly as JOIN, so the condition of `a, b JOIN c ON ...` can refer to `a`. */
export function fromClause(cursor: Cursor): Plan {
  let left = relation(cursor);
  while (cursor.accept(",")) {
    const origin = cursor.origin();
    const join = { type: "inner", left, ...rightSide(cursor), condition: null, using: null, origin } as const;
    left = withExtensions(cursor, plan({ kind: "join", ...join }));
  }
  const viewed = withLateralViews(cursor, left);
  if (viewed !== left && (cursor.at("PIVOT") || cursor.at("UNPIVOT"))) {
    const { key } = cursor.token;
    throw cursor.error(`NOT_ALLOWED_IN_FROM.LATERAL_WITH_${key}`, `${key} cannot follow LATERAL VIEW.`);
  }
  return viewed;
}

export function withLateralViews(cursor: Cursor, input: Plan): Plan {
  let child = input;
  while (cursor.at("LATERAL", "VIEW")) child = lateralView(cursor, child);
  return child;
}

/** A relation with its joins, PIVOTs and UNPIVOTs. */
export function relation(cursor: Cursor): Plan {
  return withExtensions(cursor, rightSide(cursor).right);
}

function withExtensions(cursor: Cursor, input: Plan): Plan {
  for (let left = input; ;) {
    if (JOIN_WORDS.has(cursor.token.key)) left = join(cursor, left);
    else if (cursor.at("PIVOT")) left = pivot(cursor, left);
    else if (cursor.at("UNPIVOT")) left = unpivot(cursor, left);
    else return left;
  }
}

export function join(cursor: Cursor, left: Plan): Plan {
  const start = cursor.token;
  const natural = cursor.accept("NATURAL");
  const type = joinType(cursor);
  cursor.expect("JOIN");
  const { right, lateral } = rightSide(cursor);
  const condition = !natural && cursor.accept("ON") ? booleanExpression(cursor) : null;
  const using = natural ? "natural" : condition ? null : usingClause(cursor);
  const refuse = (condition: string, message: string) => cursor.error(condition, message, start);
  if (natural && lateral) throw refuse("INCOMPATIBLE_JOIN_TYPES", "A join cannot be both NATURAL and LATERAL.");
  if (natural && type === "cross") throw refuse("INCOMPATIBLE_JOIN_TYPES", "A join cannot be both NATURAL and CROSS.");
  if (lateral && using) throw refuse("UNSUPPORTED_FEATURE.LATERAL_JOIN_USING", "A LATERAL join takes ON, not USING.");
  if (lateral && !["inner", "cross", "left"].includes(type))
    throw refuse("INVALID_LATERAL_JOIN_TYPE", `A LATERAL join is INNER, CROSS or LEFT, not ${type.toUpperCase()}.`);
  return plan({ kind: "join", type, left, right, condition, using, lateral, origin: cursor.origin(start) });
}

function joinType(cursor: Cursor): JoinType {
  const side = cursor.acceptAny("INNER", "CROSS", "LEFT", "RIGHT", "FULL");
  const test = side === null || side === "LEFT" ? cursor.acceptAny("SEMI", "ANTI") : null;
  if (!test && (side === "LEFT" || side === "RIGHT" || side === "FULL")) cursor.accept("OUTER");
  return (test ?? side ?? "INNER").toLowerCase() as JoinType;
}

function usingClause(cursor: Cursor): List<string> | null {
  return cursor.accept("USING") ? List(cursor.parenthesizedList(standaloneName)) : null;
}

function rightSide(cursor: Cursor): Pick<Join, "right" | "lateral"> {
  const lateral = cursor.accept("LATERAL");
  const start = cursor.token;
  const isQuery = opensQuery(cursor);
  const right = primaryRelation(cursor);
  if (lateral && !isQuery && !isTableFunction(right)) {
    const condition = "INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC";
    throw cursor.error(condition, "LATERAL must be followed by a subquery or a table function.", start);
  }
  return { right, lateral };
}

function isTableFunction(node: Plan): boolean {
  return node.kind === "subqueryAlias" || node.kind === "nameColumns"
    ? isTableFunction(node.child)
    : node.kind === "tableFunction";
}
