import { List } from "immutable";
import { SparkError } from "../../common/errors.js";
import { call, expression, type Expression } from "../../plan/expression.js";
import type { NumericAggregate } from "../../plan/plan.js";
import { isNumeric, typeDdl } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { plainContext } from "../expressions/resolution-contexts.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import { columnCalled, quoteName } from "../names.js";
import type { Relation } from "../relation.js";
import { resolvePivot } from "../reshaping/pivot.js";
import { resolveAggregate } from "./group-by.js";

/** `groupBy(...).sum()` and its like are an `agg` with one call for each column. */
export function resolveNumericAggregate(
  node: NumericAggregate,
  input: Relation,
  environment: Environment,
): Relation | Promise<Relation> {
  const { groupBy, pivot } = node;
  const columns = List(numericColumns(node, input, environment).map((column) => call(node.name, column)));
  if (!pivot) return resolveAggregate({ groupBy, columns, form: "dataFrame" }, input, environment);
  const keys = groupBy.filter((key) => key.kind !== "groupingSets");
  if (keys.size < groupBy.size)
    throw new SparkError("UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY", "A rollup or a cube cannot be pivoted.");
  return resolvePivot({ groupBy: keys, on: pivot, aggregates: columns }, input, environment);
}

function numericColumns({ columns }: NumericAggregate, { scope }: Relation, environment: Environment): Expression[] {
  if (columns.isEmpty()) {
    const numeric = scope.columns.filter(({ attribute }) => isNumeric(attribute.type));
    return numeric.map(({ qualifier, name }) => expression({ kind: "column", parts: List([...qualifier, name]) }));
  }
  return columns.toArray().map((name) => {
    const column = columnCalled(name);
    const { type } = resolveExpression(column, plainContext(scope, environment)).value;
    if (isNumeric(type)) return column;
    throw new SparkError("_LEGACY_ERROR_TEMP_1323", `${quoteName(name)} is ${typeDdl(type)}, not a numeric column.`);
  });
}
