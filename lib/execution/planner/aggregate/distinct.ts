import { semanticEquals } from "../../../functions/evaluation/semantic-equals.js";
import { constant, syntheticAttribute, type Attribute, type TypedExpression } from "../../../plan/typed-expression.js";
import { BOOLEAN } from "../../../types/sql-type.js";
import type { Placement } from "../../operators/aggregate/aggregate.js";
import type { Planned } from "../planned.js";
import { expanded, grouped, type PlannedMeasure } from "./measures.js";

// As in Spark's RewriteDistinctAggregates, a first aggregate groups by the keys and the DISTINCT arguments, and a
// second by the keys alone. Both spill like any aggregate.

export interface RowMeasure extends PlannedMeasure {
  readonly input: Exclude<PlannedMeasure["input"], "states">;
}

/**
 * The measures that read one projection of the Expand. Its columns are null in the other projections, and include a
 * filter, so no measure sees another projection's rows.
 */
interface Copy {
  readonly measures: readonly RowMeasure[];
  readonly columns: ReadonlyMap<TypedExpression, Attribute>;
}

export function groupedDistinctly(
  input: Planned,
  keys: readonly Attribute[],
  measures: readonly RowMeasure[],
  placement: Placement,
): Planned {
  const sets = setsOf(measures);
  const sharedColumns = sets[0][0].input.args.filter((arg) => arg.kind === "attribute");
  const needsCopies = sets.length > 1 || sets[0][0].input.filter !== null || sharedColumns.length === 0;
  const firstPlacement = placement === "unchanged" ? placement : 1;
  if (!needsCopies)
    return grouped(grouped(input, [...keys, ...sharedColumns], [], firstPlacement), keys, measures, placement);

  const copies = sets.map(copyFor);
  const columnsOf = (some: readonly Copy[]) => some.flatMap(({ columns }) => [...columns.values()]);
  const projections = copies.map((copy) => [
    ...keys,
    ...copies.flatMap((other) =>
      [...other.columns.keys()].map((value) => (other === copy ? value : constant(value.type, null))),
    ),
  ]);
  const all = copies.flatMap((copy) => copy.measures);
  const ordinary = all.filter(({ aggregation }) => !aggregation.distinct);
  const deduplicated = grouped(
    expanded(input, projections, [...keys, ...columnsOf(copies)]),
    [...keys, ...columnsOf(copies.filter((copy) => copy.measures[0].aggregation.distinct))],
    ordinary.map((measure) => ({ ...measure, gives: "state" })),
    firstPlacement,
  );
  const second = measures.map((measure): PlannedMeasure => {
    const { aggregation } = measure;
    return aggregation.distinct ? all.find((own) => own.aggregation === aggregation)! : { ...measure, input: "states" };
  });
  return grouped(deduplicated, keys, second, placement);
}

/** The measures without DISTINCT are one set. Those with it share a set when they have the same columns and filter. */
function setsOf(measures: readonly RowMeasure[]): RowMeasure[][] {
  const sets = new Map<string, RowMeasure[]>();
  const idsOf = (values: readonly TypedExpression[]) =>
    values.flatMap((value) => (value.kind === "attribute" ? value.id : []));
  measures.forEach((measure, i) => {
    const { args, filter } = measure.input;
    const filterName = filter?.kind === "attribute" ? filter.id : filter && `constant ${i}`;
    const name = measure.aggregation.distinct ? `${idsOf(args).join()} where ${filterName}` : "";
    sets.set(name, [...(sets.get(name) ?? []), measure]);
  });
  return [...sets.values()];
}

function copyFor(set: readonly RowMeasure[]): Copy {
  const everyRow = constant(BOOLEAN, true);
  const columns = new Map<TypedExpression, Attribute>();
  const moved = (value: TypedExpression): Attribute => {
    for (const [known, column] of columns) {
      if (semanticEquals(known, value)) return column;
    }
    return columns.set(value, syntheticAttribute("value", value.type, true)).get(value)!;
  };
  const measures = set.map((measure) => {
    const args = measure.input.args.map((arg) => (arg.kind === "constant" ? arg : moved(arg)));
    return { ...measure, input: { args, filter: moved(measure.input.filter ?? everyRow) } };
  });
  return { measures, columns };
}
