import { List } from "immutable";
import { functionNamed } from "../../functions/registry.js";
import { combined } from "../../plan/conditions.js";
import {
  resolvedPlan,
  resolvedClause,
  type Aggregation,
  type ResolvedJoin,
  type ResolvedPlan,
} from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { constant, type Attribute, type TypedExpression } from "../../plan/typed-expression.js";
import { fieldOf, INT } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { newAttribute } from "../relation.js";
import { SelectList } from "../rules/select-list.js";

export type Conjuncts = readonly TypedExpression[];

export function joinOf(
  type: ResolvedJoin["type"],
  left: ResolvedPlan,
  right: ResolvedPlan,
  conjuncts: Conjuncts,
  { keepsLeft = false, mark = null }: Partial<Pick<ResolvedJoin, "keepsLeft" | "mark">> = {},
): ResolvedJoin {
  const condition = conjuncts.length > 0 ? combined("and", conjuncts) : null;
  return resolvedPlan({ kind: "join", type, left, right, condition, mark, keepsLeft });
}

export function filterOf(child: ResolvedPlan, conjuncts: Conjuncts): ResolvedPlan {
  return conjuncts.length === 0
    ? child
    : resolvedPlan({ kind: "filter", child, condition: combined("and", conjuncts) });
}

export function selectOf(child: ResolvedPlan, columns: Iterable<Attribute>): ResolvedPlan {
  return resolvedPlan({ kind: "select", child, columns: List(columns) });
}

/** Groups by the deduplicated keys. Without aggregations this is DISTINCT. */
export function aggregateOf(child: ResolvedPlan, keys: readonly Attribute[], aggregations: Aggregation[] = []) {
  return resolvedPlan({
    kind: "aggregate",
    child,
    keys: List(distinctColumns(keys)),
    aggregations: List(aggregations),
  });
}

export function distinctColumns(columns: readonly Attribute[]): Attribute[] {
  return [...new Map(columns.map((column) => [column.id, column])).values()];
}

/** Defines an attribute for each value that is not already one. */
export function computeAll(child: ResolvedPlan, values: Conjuncts, environment: Environment) {
  const list = new SelectList(environment);
  const columns = values.map((value) => list.define("value", value).attribute);
  return { plan: list.computeOver(child), columns };
}

/** A call of an aggregate function whose argument needs no cast. */
export function aggregationOf(name: string, value: TypedExpression, environment: Environment): Aggregation {
  const { settings } = environment;
  const args = [{ type: value.type, nullable: value.nullable, constant: undefined }];
  const { result, nullable } = functionNamed("aggregate", name).signature({
    name,
    args,
    settings,
    distinct: false,
    orderings: [],
  });
  return callOf(newAttribute(fieldOf(name, result, nullable ?? true), environment), [value]);
}

export function countOfRows(environment: Environment): Aggregation {
  return aggregationOf("count", constant(INT, 1), environment);
}

/** A call of the function that the attribute is named after. */
export function callOf(attribute: Attribute, args: Conjuncts): Aggregation {
  const clauses = { distinct: false, filter: null, orderings: List<never>(), evaluationMode: null };
  return resolvedClause({ kind: "aggregation", attribute, name: attribute.name, args: List(args), ...clauses });
}

/** The attribute as seen above the null-padded side of an outer join. */
export function orNull(attribute: Attribute): Attribute {
  return withFields(attribute, { nullable: true });
}
