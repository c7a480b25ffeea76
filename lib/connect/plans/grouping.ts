import type { List } from "immutable";
import { sameTree } from "../../plan/equality.js";
import type { Expression } from "../../plan/expression.js";
import type { Aggregate, GroupingSets, Pivot } from "../../plan/relational-plan.js";
import type { Literal } from "../protocol/literals.js";
import type * as protocol from "../protocol/relations.js";
import { toExpression, toExpressions, type Site } from "./expression.js";
import { toLiteral } from "./literals.js";
import { fromEmbeddedSql, notRemote } from "./refusals.js";

export function toAggregate({ groupBy, columns, form }: Aggregate, site: Site): protocol.Aggregate {
  if (form !== "dataFrame") throw fromEmbeddedSql();
  const aggregateExpressions = toExpressions(columns, site);
  const sets = groupBy.find((key) => key.kind === "groupingSets") as GroupingSets | undefined;
  if (sets) return { ...toGroupingSets(sets, site), aggregateExpressions };
  return { groupType: "groupby", groupingExpressions: toExpressions(plainKeys(groupBy), site), aggregateExpressions };
}

export function toPivot({ groupBy, on, aggregates }: Pivot, site: Site): protocol.Aggregate {
  if (!groupBy) throw fromEmbeddedSql();
  return {
    groupType: "pivot",
    groupingExpressions: toExpressions(groupBy, site),
    aggregateExpressions: toExpressions(aggregates, site),
    pivot: { col: toExpression(on.column, site), values: on.values?.toArray().map(toPivotValue) },
  };
}

export function plainKeys(groupBy: Aggregate["groupBy"]): List<Expression> {
  return groupBy.filter((key) => key.kind !== "groupingSets");
}

function toGroupingSets({ form, elements }: GroupingSets, site: Site): protocol.Aggregate {
  const keys = elements.flatMap((element) => element);
  if (form !== "sets") return { groupType: form, groupingExpressions: toExpressions(keys, site) };
  const distinct = keys.filter((key, index) => keys.findIndex((other) => sameTree(key, other)) === index);
  const groupingSets = elements.toArray().map((set) => ({ groupingSet: toExpressions(set, site) }));
  return { groupType: "groupingSets", groupingExpressions: toExpressions(distinct, site), groupingSets };
}

function toPivotValue(value: Expression): Literal {
  if (value.kind === "literal") return toLiteral(value);
  throw notRemote("a pivot value that is computed", "Give plain values, or leave the list out.");
}
