import { is, List } from "immutable";
import { SparkError, unsupported } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import type { AggregateDefinition } from "../../functions/aggregate/definition.js";
import { isDeterministic, isFoldable } from "../../functions/evaluation/constant.js";
import { findFunction } from "../../functions/registry.js";
import type { Call, ModifiedCall } from "../../plan/expression.js";
import { resolvedClause, type Aggregation, type Ordering } from "../../plan/resolved-plan.js";
import { withFields } from "../../plan/tree.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import type { Environment } from "../environment.js";
import { applyFunction, LazyArgument } from "../expressions/apply-function.js";
import { checkArity } from "../expressions/calls.js";
import { implicitCast } from "../expressions/casts.js";
import { PRECEDENCE, precedenceOfCall } from "../expressions/collation-precedence.js";
import { resolveArguments } from "../expressions/dispatch.js";
import { misplacedAggregate } from "../expressions/misplaced.js";
import { withoutLateralAliases } from "../expressions/resolution-contexts.js";
import type { Resolve, ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import { newAttribute } from "../relation.js";
import { describeCall, resolveParts } from "./call-parts.js";

/** Collects the aggregate calls of an expression, and returns the attributes that replace them. */
export interface AggregateSink {
  add(aggregation: Aggregation): TypedExpression;
  /** The value of `grouping(key)` or `grouping_id(keys)`. */
  groupingValue(name: string, keys: readonly TypedExpression[]): TypedExpression;
  /** Replaces the grouping expressions in `value` with the aggregate's key attributes. */
  bind(value: TypedExpression): TypedExpression;
  /** Set where names resolve differently inside an aggregate function's arguments than around the call. */
  readonly lookUpArgument?: ResolutionContext["lookUp"];
}

/** An aggregate or window function call, before type coercion. */
export interface UntypedAggregation {
  readonly name: string;
  readonly args: readonly TypedExpression[];
  readonly distinct?: boolean;
  readonly filter?: TypedExpression | null;
  readonly orderings?: readonly Ordering[];
}

export function resolveAggregateCall(
  node: Call | ModifiedCall,
  definition: AggregateDefinition,
  context: ResolutionContext,
  resolve: Resolve,
): ResolvedExpression {
  const parts = resolveParts(node, definition, argumentContext(context), resolve);
  const aggregation = typeAggregation(parts.call, definition, context.environment);
  if (!context.aggregates) throw misplacedAggregate(parts.call.name, context.place);
  const describe = () => describeCall(parts, definition, aggregation.attribute.type);
  if (!parts.call.args.every(isDeterministic)) {
    const message = `The arguments of ${describe()} must be deterministic. Compute them in a subquery.`;
    throw new SparkError("AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION", message);
  }
  return {
    value: context.aggregates.add(aggregation),
    describe,
    precedence: precedenceOfCall(aggregation.name, parts.args),
  };
}

export function resolveGroupingCall(node: Call, context: ResolutionContext, resolve: Resolve): ResolvedExpression {
  const keys = resolveArguments(node, argumentContext(context), resolve);
  if (node.name === "grouping") checkArity(node.name, [1, 1], keys.length);
  if (!context.aggregates) throw groupingWithoutSets();
  const keyValues = keys.map((key) => key.value);
  const value = context.aggregates.groupingValue(node.name, keyValues);
  const describe = () => `${node.name}(${keys.map((key) => key.describe()).join(", ")})`;
  return { value, describe, precedence: PRECEDENCE.default };
}

export function groupingWithoutSets(): SparkError {
  const message = "grouping() and grouping_id() need a GROUP BY with ROLLUP, CUBE or GROUPING SETS.";
  return new SparkError("UNSUPPORTED_GROUPING_EXPRESSION", message);
}

function argumentContext(context: ResolutionContext): ResolutionContext {
  const lookUp = context.aggregates?.lookUpArgument ?? context.lookUp;
  const inner: ResolutionContext = {
    ...context,
    lookUp,
    aggregates: undefined,
    windows: undefined,
    place: "aggregateArgument",
  };
  return withoutLateralAliases(inner, "AGGREGATE_FUNC");
}

/** Coerces the arguments to the function's signature. */
export function typeAggregation(
  { name, args, distinct = false, filter = null, orderings = [] }: UntypedAggregation,
  definition: Pick<AggregateDefinition, "names" | "signature">,
  environment: Environment,
): Aggregation {
  const { settings } = environment;
  const presented = args.map((arg) => new LazyArgument(arg, settings));
  const keys = orderings.map(({ key: { type, nullable }, ascending, nullsFirst }) => ({
    type,
    nullable,
    ascending,
    nullsFirst,
  }));
  const signature = definition.signature({ name, args: presented, settings, distinct, orderings: keys });
  const inputs = presented.map((arg, i) => arg.castTo(signature.inputs[i], null));
  const castKey = (key: TypedExpression, i: number) =>
    implicitCast(key, signature.orderingInputs?.[i] ?? key.type, settings);
  const aggregation = resolvedClause({
    kind: "aggregation",
    attribute: newAttribute({ name, type: signature.result, nullable: signature.nullable ?? true }, environment),
    name: definition.names[0],
    args: List(inputs),
    distinct,
    filter: null,
    orderings: List(orderings.map((ordering, i) => withFields(ordering, { key: castKey(ordering.key, i) }))),
    evaluationMode: null,
  });
  checkOrderings(aggregation);
  return filter ? filtered(aggregation, filter, settings) : aggregation;
}

/** DISTINCT keeps one row per value, so ordering by any other key would be ambiguous. */
function checkOrderings({ name, distinct, args, orderings }: Aggregation): void {
  const asWritten = (value: TypedExpression): TypedExpression =>
    value.kind === "apply" && value.name === "internal:implicit_cast" ? asWritten(value.args.get(0)!) : value;
  if (!distinct || orderings.every(({ key }) => is(asWritten(key), asWritten(args.get(0)!)))) return;
  const message = `\`${name}\` with DISTINCT can be ordered only by its values.`;
  throw new SparkError("INVALID_WITHIN_GROUP_EXPRESSION.MISMATCH_WITH_DISTINCT_INPUT", message);
}

/** Adds a FILTER to an aggregation, and guards its arguments so that they cannot fail on rejected rows. */
export function filtered(aggregation: Aggregation, condition: TypedExpression, settings: Settings): Aggregation {
  const guard = (value: TypedExpression) =>
    value.kind === "attribute" || isFoldable(value)
      ? value
      : applyFunction("if", [condition, value, constant(value.type, null)], settings);
  return withFields(aggregation, {
    args: aggregation.args.map(guard),
    orderings: aggregation.orderings.map((ordering) => withFields(ordering, { key: guard(ordering.key) })),
    filter: aggregation.filter ? applyFunction("and", [condition, aggregation.filter], settings) : condition,
  });
}

export function builtInAggregation(call: UntypedAggregation, environment: Environment): Aggregation {
  const definition = findFunction("aggregate", call.name);
  if (!definition) throw unsupported(`the function ${call.name}`);
  return typeAggregation(call, definition, environment);
}
