import { SparkError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import type { AggregateDefinition } from "../../functions/aggregate/definition.js";
import { isDeterministic } from "../../functions/evaluation/constant.js";
import type { Call, Expression, ModifiedCall, SortOrder } from "../../plan/expression.js";
import { BOOLEAN, INT, typeDdl, VOID, type SqlType } from "../../types/sql-type.js";
import { checkArity } from "../expressions/calls.js";
import { resolveArguments } from "../expressions/dispatch.js";
import { resolvedLiteral } from "../expressions/literals.js";
import { unsupportedSyntax } from "../expressions/misplaced.js";
import { parsed } from "../expressions/resolve-expression.js";
import type { Resolve, ResolutionContext, ResolvedExpression } from "../expressions/resolved-expression.js";
import { orderingOf } from "../rules/sort.js";
import { hasQualifier } from "../scope.js";
import type { UntypedAggregation } from "./calls.js";

type Definition = Pick<AggregateDefinition, "arity" | "display" | "ignoreNullsArgument">;

/** An aggregate or window function call, with the resolved expressions that its column name is built from. */
export interface CallParts {
  readonly call: Required<UntypedAggregation>;
  readonly args: readonly ResolvedExpression[];
  readonly filter: ResolvedExpression | null;
  readonly withinGroup: readonly SortKey[];
}

export interface SortKey {
  readonly order: SortOrder;
  readonly resolved: ResolvedExpression;
}

export function resolveParts(
  node: Call | ModifiedCall,
  definition: Definition,
  context: ResolutionContext,
  resolve: Resolve,
): CallParts {
  const [written, modifiers] = node.kind === "call" ? [node, null] : [node.call, node];
  const { name } = written;
  const given =
    countsRows(written, context) && !modifiers?.distinct
      ? [resolvedLiteral(INT, 1, context.environment.settings)]
      : resolveArguments(written, { ...context, expandsStars: true }, resolve);
  if (name === "count" && given.length === 0)
    throw new SparkError("WRONG_NUM_ARGS.WITH_SUGGESTION", "`count` needs an argument. To count rows, write count(*).");
  checkArity(name, definition.arity, given.length);
  const filter = modifiers?.filter ? resolveCallFilter(modifiers.filter, context, resolve) : null;
  const withinGroup =
    modifiers?.withinGroup.toArray().map((order) => ({ order, resolved: resolve(order.child, context) })) ?? [];
  const args = withIgnoreNulls(name, given, modifiers?.ignoreNulls ?? null, definition, context.environment.settings);
  const call = {
    name,
    args: args.map(({ value }) => value),
    distinct: modifiers?.distinct ?? false,
    filter: filter?.value ?? null,
    orderings: withinGroup.map(({ order, resolved }) => orderingOf(order, resolved)),
  };
  return { call, args, filter, withinGroup };
}

function countsRows({ name, args }: Call, context: ResolutionContext): boolean {
  const arg = name === "count" && args.size === 1 ? parsed(args.toArray()[0], context.environment) : null;
  if (arg?.kind !== "star") return false;
  if (arg.qualifier.isEmpty()) return arg.except.isEmpty();
  const { settings } = context.environment;
  if (!context.scope.columns.some((column) => hasQualifier(column, arg.qualifier.toArray(), settings))) return false;
  const message = "count(table.*) could mean rows or rows without nulls. Write count(*), or list the columns.";
  throw new SparkError("INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT", message);
}

/** Passes IGNORE NULLS as an argument, after defaults for omitted ones, such as the offset and default of `lag`. */
function withIgnoreNulls(
  name: string,
  args: readonly ResolvedExpression[],
  flag: boolean | null,
  definition: Definition,
  settings: Settings,
) {
  const position = definition.ignoreNullsArgument;
  if (flag === null || (!flag && position === undefined)) return args;
  if (position === undefined) throw unsupportedSyntax(name, "IGNORE NULLS");
  const defaults = [resolvedLiteral(INT, 1, settings), resolvedLiteral(VOID, null, settings)];
  const leading = Array.from({ length: position }, (_, i) => args[i] ?? defaults[i - 1]);
  return [...leading, resolvedLiteral(BOOLEAN, flag, settings)];
}

function resolveCallFilter(written: Expression, context: ResolutionContext, resolve: Resolve): ResolvedExpression {
  const filter = resolve(written, { ...context, place: "aggregateFilter" });
  const fail = (reason: string, fault: string) =>
    new SparkError(`INVALID_AGGREGATE_FILTER.${reason}`, `The FILTER ${filter.describe()} ${fault}.`);
  if (filter.value.type.kind !== "boolean") throw fail("NOT_BOOLEAN", `is ${typeDdl(filter.value.type)}, not BOOLEAN`);
  if (!isDeterministic(filter.value)) throw fail("NON_DETERMINISTIC", "must be deterministic");
  return filter;
}

export function describeCall(
  { call, args, filter, withinGroup }: CallParts,
  definition: Definition,
  type: SqlType,
): string {
  const { name, distinct } = call;
  const texts = args.map((arg) => arg.describe());
  const orderings = withinGroup.map(({ order: { ascending, nullsFirst }, resolved }) => ({
    name: resolved.describe(),
    ascending,
    nullsFirst,
  }));
  const head =
    definition.display?.(texts, { name, type, distinct, orderings }) ??
    `${name}(${distinct ? "DISTINCT " : ""}${texts.join(", ")})`;
  return filter ? `${head} FILTER (WHERE ${filter.describe()})` : head;
}
