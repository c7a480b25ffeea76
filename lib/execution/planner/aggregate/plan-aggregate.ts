import { is } from "immutable";
import { isDeterministic } from "../../../functions/evaluation/constant.js";
import type { Aggregation, Expand, ResolvedAggregate } from "../../../plan/resolved-plan.js";
import { syntheticAttribute, type Attribute, type TypedExpression } from "../../../plan/typed-expression.js";
import { containsType } from "../../../types/sql-type.js";
import { hashedBy, isClusteredBy, ONE_PARTITION, UNKNOWN_PROPERTIES } from "../physical-properties.js";
import { planHashShuffle } from "../plan-exchange.js";
import { compute, withProperties, type Planned } from "../planned.js";
import { groupedDistinctly, type RowMeasure } from "./distinct.js";
import { expanded, grouped } from "./measures.js";

export function planAggregate(node: ResolvedAggregate, input: Planned, shufflePartitions: number): Planned {
  const keys = node.keys.toArray();
  const { prepared, measures } = computeArguments(node, input);
  const group = measures.some(({ aggregation }) => aggregation.distinct) ? groupedDistinctly : grouped;
  if (keys.length === 0) return withProperties(group(prepared, keys, measures, 1), ONE_PARTITION);
  if (isClusteredBy(input.properties, keys) && !alwaysShuffles(node)) {
    return withProperties(group(prepared, keys, measures, "unchanged"), { ...input.properties, order: [] });
  }
  const groups = withProperties(group(prepared, keys, measures, shufflePartitions), hashedBy(keys, shufflePartitions));
  const repeated = shufflePartitions > 1 ? keysHashedTwice(node) : [];
  return repeated.length > 0 ? planHashShuffle(groups, [...keys, ...repeated], shufflePartitions) : groups;
}

export function planExpand(node: Expand, input: Planned): Planned {
  const projections = node.projections.toArray().map((projection) => projection.toArray());
  return withProperties(expanded(input, projections, node.output.toArray()), UNKNOWN_PROPERTIES);
}

/** Pulls computed arguments into a projection below the aggregate, evaluating equal ones once. */
export function computeArguments(
  node: ResolvedAggregate,
  input: Planned,
): { prepared: Planned; measures: RowMeasure[] } {
  const computed: { attribute: Attribute; value: TypedExpression }[] = [];
  const simple = (value: TypedExpression): TypedExpression => {
    if (value.kind === "attribute" || value.kind === "constant") return value;
    const known = isDeterministic(value) && computed.find((column) => is(column.value, value));
    if (known) return known.attribute;
    const attribute = syntheticAttribute("value", value.type, true);
    computed.push({ attribute, value });
    return attribute;
  };
  const measures = node.aggregations.toArray().map((aggregation): RowMeasure => {
    const { args, orderings, filter } = aggregation;
    const values = [...args, ...orderings.map(({ key }) => key)];
    return { aggregation, input: { args: values.map(simple), filter: filter && simple(filter) }, gives: "result" };
  });
  return { prepared: computed.length > 0 ? compute(input, computed) : input, measures };
}

// How Spark plans DISTINCT aggregates decides which partitions their groups end up in.

/** Duplicate-agnostic functions, whose DISTINCT Spark drops (EliminateDistinct). */
const IGNORING_REPEATS = ["min", "max", "bit_and", "bit_or", "collect_set", "first", "last"];

function distinctCalls({ aggregations }: ResolvedAggregate): Aggregation[] {
  return aggregations.toArray().filter(({ name, distinct }) => distinct && !IGNORING_REPEATS.includes(name));
}

const varyingArguments = ({ args }: Aggregation) => args.toArray().filter(({ kind }) => kind !== "constant");

function coversArguments(call: Aggregation, other: Aggregation): boolean {
  return varyingArguments(other).every((value) => call.args.some((own) => is(own, value)));
}

/** For a filtered DISTINCT or several DISTINCT groups, Spark adds an Expand, which has no known partitioning. */
function alwaysShuffles(node: ResolvedAggregate): boolean {
  const calls = distinctCalls(node);
  return calls.some((call) => call.filter || !coversArguments(call, calls[0]) || !coversArguments(calls[0], call));
}

/**
 * For one set of DISTINCT arguments, Spark shuffles by the keys and those arguments, and then by the keys alone.
 * If the arguments are keys themselves, it skips the second shuffle, so the groups stay where the first put them.
 * Returns those arguments, or none if the groups are hashed by the keys alone.
 */
function keysHashedTwice(node: ResolvedAggregate): TypedExpression[] {
  const [first] = distinctCalls(node);
  if (!first || alwaysShuffles(node)) return [];
  const isKey = (value: TypedExpression) =>
    value.kind === "attribute" && !isNormalised(value) && node.keys.some(({ id }) => id === value.id);
  const values = varyingArguments(first);
  return values.every(isKey) ? values : [];
}

/** NormalizeFloatingNumbers wraps such a key, so Spark no longer recognises the argument as that key. */
function isNormalised({ type }: Attribute): boolean {
  return containsType(type, ({ kind }) => kind === "float" || kind === "double");
}
