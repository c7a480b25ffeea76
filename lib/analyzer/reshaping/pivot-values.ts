import { List } from "immutable";
import { repairedText } from "../../columnar/utf8.js";
import { SparkError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { checkCast } from "../../functions/cast/conversion.js";
import { evaluateConstant, isFoldable } from "../../functions/evaluation/constant.js";
import type { Expression } from "../../plan/expression.js";
import { resolvedClause, resolvedPlan } from "../../plan/resolved-plan.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import { STRING, typeDdl } from "../../types/sql-type.js";
import { Grouping } from "../aggregates/grouping.js";
import type { Environment } from "../environment.js";
import { implicitCast } from "../expressions/casts.js";
import { asDayOf } from "../expressions/literals.js";
import { parsed, resolveExpression } from "../expressions/resolve-expression.js";
import type { ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import type { Relation } from "../relation.js";
import { columnNamed } from "../scope.js";

/** The default of Spark's `spark.sql.pivotMaxValues`. */
const MOST_VALUES = 10_000;

/** A value of the pivot column, and the name of the column that it becomes. */
interface PivotValue {
  readonly name: string;
  readonly value: TypedExpression;
}

export function listedValue(written: Expression, column: ResolvedExpression, context: ResolutionContext): PivotValue {
  const { settings } = context.environment;
  const { type } = column.value;
  const { value, describe } = asDayOf(type, resolveExpression(written, context), settings);
  if (!isFoldable(value))
    throw new SparkError("NON_LITERAL_PIVOT_VALUES", `A value to pivot on must be a constant, not ${describe()}.`);
  try {
    checkCast(value.type, type, settings.ansi ? "ansi" : "legacy");
  } catch (cause) {
    const message = `${describe()} cannot be a value of ${column.describe()}, which is ${typeDdl(type)}.`;
    throw new SparkError("PIVOT_VALUE_DATA_TYPE_MISMATCH", message, { cause });
  }
  const node = parsed(written, context.environment);
  const name = node.kind === "alias" ? node.name : textOf(value, settings);
  return { name, value: constant(type, evaluateConstant(implicitCast(value, type, settings), settings)) };
}

/** Runs a query for the column's distinct values, sorted. */
export async function distinctValues(
  column: ResolvedExpression,
  input: Relation,
  environment: Environment,
): Promise<PivotValue[]> {
  const grouping = new Grouping(input, { keys: [column.value] }, environment);
  const [key] = grouping.keyColumns;
  const orderings = List.of(resolvedClause({ kind: "ordering", key, ascending: true, nullsFirst: true }));
  const sorted = resolvedPlan({ kind: "sort", child: grouping.plan(), orderings, global: true });
  const plan = resolvedPlan({ kind: "slice", child: sorted, offset: 0, limit: MOST_VALUES + 1 });
  const rows = await environment.session.collect({
    plan,
    scope: { columns: [columnNamed("value", key, environment)], hidden: null },
  });
  if (rows.length > MOST_VALUES) {
    const message = `${column.describe()} has more than ${MOST_VALUES} distinct values. List those to pivot on.`;
    throw new SparkError("_LEGACY_ERROR_TEMP_1324", message);
  }
  return rows
    .map(([cell]) => constant(key.type, cell))
    .map((value) => ({ name: textOf(value, environment.settings), value }));
}

function textOf(value: TypedExpression, settings: Settings): string {
  const text = evaluateConstant(implicitCast(value, STRING, settings), settings);
  return typeof text === "string" ? repairedText(text) : "null";
}
