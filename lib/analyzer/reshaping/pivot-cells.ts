import { evaluateConstant } from "../../functions/evaluation/constant.js";
import { findFunction } from "../../functions/registry.js";
import { pivotSlots } from "../../functions/scalar/internal.js";
import type { Aggregation } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import { arrayOf, BOOLEAN, INT, isNumeric } from "../../types/sql-type.js";
import { builtInAggregation, filtered } from "../aggregates/calls.js";
import { Grouping } from "../aggregates/grouping.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { substitute } from "../expressions/substitute.js";
import { newAttribute } from "../relation.js";

/** The aggregate that produces a pivot's rows, and the cell expression for each measure and pivot value. */
interface Cells {
  readonly grouping: Grouping;
  key(value: TypedExpression): TypedExpression;
  cell(measure: TypedExpression, position: number): TypedExpression;
}

interface Parts {
  readonly keys: readonly TypedExpression[];
  readonly column: TypedExpression;
  readonly values: readonly TypedExpression[];
  readonly measures: readonly TypedExpression[];
  /** Holds the aggregate calls of the measures. */
  readonly calls: Grouping;
}

/**
 * Spark's ResolvePivot has two rewrites, which differ on an empty cell. If every measure is numeric or boolean, the
 * cell is null, even for a count. Otherwise it is the measure over no rows, and `first` and `last` skip nulls.
 */
export function pivotCells(parts: Parts, environment: Environment): Cells {
  const { aggregations } = parts.calls;
  if (parts.measures.every(({ type }) => isNumeric(type) || type.kind === "boolean"))
    return cellsFromSubgroups(parts, () => aggregations, environment);
  if (aggregations.some(({ attribute }) => !attribute.nullable)) return cellsFromFilters(parts, environment);

  const { settings } = environment;
  const listedOnly = (slot: TypedExpression) =>
    aggregations.map((call) => filtered(skippingNulls(call), applyFunction("isnotnull", [slot], settings), settings));
  const cells = cellsFromSubgroups(parts, listedOnly, environment);
  const cell = (measure: TypedExpression, position: number) => {
    const isCall = (part: TypedExpression) => aggregations.some(({ attribute }) => attribute === part);
    return substitute(measure, (part) => (isCall(part) ? cells.cell(part, position) : undefined), settings);
  };
  return { ...cells, cell };
}

/** Aggregates by the keys and the pivot column, then gathers each row's cells: two aggregates for any value count. */
function cellsFromSubgroups(
  { keys, column, values, calls }: Parts,
  aggregationsFor: (slot: TypedExpression) => readonly Aggregation[],
  environment: Environment,
): Cells {
  const { settings } = environment;
  const listed = values.map((value) => evaluateConstant(value, settings));
  const { slots } = pivotSlots(column.type, listed);
  const slotOf = (value: TypedExpression) =>
    applyFunction("internal:pivot_slot", [value, constant(arrayOf(column.type), listed)], settings);

  const subgroups = new Grouping(calls.input, { keys: [...keys, column] }, environment);
  for (const aggregation of aggregationsFor(slotOf(column))) subgroups.append(aggregation);
  const key = (value: TypedExpression) => subgroups.bind(value);
  const grouping = new Grouping({ ...calls.input, plan: subgroups.plan() }, { keys: keys.map(key) }, environment);
  const rows = new Map<TypedExpression, TypedExpression>();
  const gather = (measure: TypedExpression) =>
    grouping.append(
      builtInAggregation({ name: "internal:pivot_row", args: [slotOf(key(column)), measure] }, environment),
    );
  const cell = (measure: TypedExpression, position: number) => {
    const row = rows.get(measure) ?? gather(measure);
    rows.set(measure, row);
    return applyFunction("internal:pivot_cell", [row, constant(INT, slots[position])], settings);
  };
  return { grouping, key, cell };
}

/** One filtered aggregation per value, for functions such as `collect_list` that are not null over no rows. */
function cellsFromFilters({ keys, column, values, calls }: Parts, environment: Environment): Cells {
  const { settings } = environment;
  const grouping = new Grouping(calls.input, { keys }, environment);
  const cell = (measure: TypedExpression, position: number) => {
    const filter = applyFunction("<=>", [column, values[position]], settings);
    const copyOf = (part: TypedExpression) => {
      const call = calls.aggregations.find(({ attribute }) => attribute === part);
      if (!call) return undefined;
      const copy = withFields(skippingNulls(call), { attribute: newAttribute(call.attribute, environment) });
      return grouping.append(filtered(copy, filter, settings));
    };
    return substitute(measure, copyOf, settings);
  };
  return { grouping, key: (value) => value, cell };
}

function skippingNulls(call: Aggregation): Aggregation {
  const position =
    call.name === "first" || call.name === "last"
      ? findFunction("aggregate", call.name)?.ignoreNullsArgument
      : undefined;
  return position === undefined ? call : withFields(call, { args: call.args.set(position, constant(BOOLEAN, true)) });
}
