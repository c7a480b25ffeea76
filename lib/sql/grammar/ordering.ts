import { List } from "immutable";
import { clusterOrder, expression, type SortOrder } from "../../plan/expression.js";
import { plan, type Plan } from "../../plan/plan.js";
import type { Cursor, Rule } from "../cursor.js";
import { booleanExpression } from "./operators.js";

/** ORDER BY, or CLUSTER BY, or either or both of DISTRIBUTE BY and SORT BY. */
export function withOrdering(cursor: Cursor, input: Plan): Plan {
  const start = cursor.token;
  const order = byClause(cursor, "ORDER", sortItem);
  const cluster = byClause(cursor, "CLUSTER", booleanExpression);
  const distribute = byClause(cursor, "DISTRIBUTE", booleanExpression);
  const sort = byClause(cursor, "SORT", sortItem);
  if ([order, cluster, distribute ?? sort].filter(Boolean).length > 1) {
    const message = "Of ORDER BY, CLUSTER BY, DISTRIBUTE BY and SORT BY, only the last two may be used together.";
    throw cursor.error("UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES", message, start);
  }
  const keys = cluster ?? distribute;
  const child = keys ? plan({ kind: "repartition", keys, count: null, child: input }) : input;
  const orders = order ?? sort ?? cluster?.map(clusterOrder);
  return orders ? plan({ kind: "sort", orders, global: order !== null, child }) : child;
}

export function byClause<Item>(cursor: Cursor, keyword: string, item: Rule<Item>): List<Item> | null {
  return cursor.accept(keyword, "BY") ? List(cursor.list(item)) : null;
}

export function sortItem(cursor: Cursor): SortOrder {
  const origin = cursor.origin();
  const child = booleanExpression(cursor);
  const ascending = cursor.acceptAny("ASC", "DESC") !== "DESC";
  const nullsFirst = cursor.accept("NULLS") ? firstOrLast(cursor) === "FIRST" : ascending;
  return expression({ kind: "sortOrder", child, ascending, nullsFirst, origin });
}

function firstOrLast(cursor: Cursor): "FIRST" | "LAST" {
  const place = cursor.acceptAny("FIRST", "LAST");
  if (!place) throw cursor.syntaxError("FIRST or LAST");
  return place;
}

/** LIMIT is written before OFFSET, but applies after it. */
export function withLimit(cursor: Cursor, input: Plan): Plan {
  const limit = cursor.accept("LIMIT", "ALL") ? null : countClause(cursor, "LIMIT");
  const offset = countClause(cursor, "OFFSET");
  const child = offset ? plan({ kind: "offset", ...offset, child: input }) : input;
  return limit ? plan({ kind: "limit", ...limit, child }) : child;
}

function countClause(cursor: Cursor, keyword: string) {
  return cursor.accept(keyword) ? { origin: cursor.origin(), count: booleanExpression(cursor) } : null;
}
