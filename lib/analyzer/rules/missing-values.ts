import { SparkError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { checkCast } from "../../functions/cast/conversion.js";
import { combined } from "../../plan/conditions.js";
import type { Literal } from "../../plan/expression.js";
import type { DropNulls, FillNulls, ReplaceValues } from "../../plan/plan.js";
import { resolvedPlan } from "../../plan/resolved-plan.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import { BOOLEAN, INT, isFloating, isNumeric, type SqlType } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { implicitCast } from "../expressions/casts.js";
import { plainContext, resolvedColumn } from "../expressions/resolution-contexts.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import type { ResolvedExpression } from "../expressions/resolved-expression.js";
import { columnCalled } from "../names.js";
import type { Relation } from "../relation.js";
import type { ScopeColumn } from "../scope.js";
import { SelectList } from "./select-list.js";

/** A single value fills only the columns of a matching type. Per-column values are cast to their column's type. */
export function resolveFillNulls(node: FillNulls, input: Relation, environment: Environment): Relation {
  const { settings } = environment;
  const values = node.values.toArray();
  const targets = expressionsCalled(node.columns, input, environment).map(({ column }) => column?.identity);
  return withRewrittenColumns(input, environment, ({ identity, attribute }) => {
    if (!targets.includes(identity)) return undefined;
    const filler = values[values.length === 1 ? 0 : targets.indexOf(identity)];
    if (values.length === 1 && !isSameKind(filler.type, attribute.type)) return undefined;
    const present = isFloating(attribute.type)
      ? applyFunction("nanvl", [attribute, constant(attribute.type, null)], settings)
      : attribute;
    return applyFunction("coalesce", [present, castLiteral(filler, attribute.type, settings)], settings);
  });
}

export function resolveDropNulls(node: DropNulls, input: Relation, environment: Environment): Relation {
  const { settings } = environment;
  const apply = (name: string, ...args: TypedExpression[]) => applyFunction(name, args, settings);
  const present = expressionsCalled(node.columns, input, environment).map(({ value }) =>
    apply("isnotnull", isFloating(value.type) ? apply("nanvl", value, constant(value.type, null)) : value),
  );
  // A balanced tree keeps the sum shallow for any number of columns.
  const count = (flags: readonly TypedExpression[]): TypedExpression =>
    flags.length > 1
      ? apply("+", count(flags.slice(0, flags.length >> 1)), count(flags.slice(flags.length >> 1)))
      : implicitCast(flags.at(0) ?? constant(INT, 0), INT, settings);
  const condition =
    node.least === null
      ? combined("and", [constant(BOOLEAN, true), ...present])
      : apply(">=", count(present), constant(INT, node.least));
  return { plan: resolvedPlan({ kind: "filter", child: input.plan, condition }), scope: input.scope };
}

export function resolveReplaceValues(node: ReplaceValues, input: Relation, environment: Environment): Relation {
  const { settings } = environment;
  const replacements = node.to.toArray();
  const pairs = node.from.toArray().map((from, i) => [from, replacements[i]]);
  const expressions = expressionsCalled(node.columns?.includes("*") ? null : node.columns, input, environment);
  const field = expressions.find(({ column }) => !column);
  if (field)
    throw new SparkError(
      "UNSUPPORTED_FEATURE.REPLACE_NESTED_COLUMN",
      `Cannot replace values in the field ${field.describe()}.`,
    );
  return withRewrittenColumns(input, environment, ({ identity, attribute }) => {
    const fitting = pairs.filter(([from]) => isSameKind(from.type, attribute.type));
    if (fitting.length === 0 || !expressions.some(({ column }) => column?.identity === identity)) return undefined;
    const branches = fitting.flatMap(([from, to]) => [
      applyFunction("=", [attribute, constant(from.type, from.value)], settings),
      castLiteral(to, attribute.type, settings),
    ]);
    return applyFunction("when", [...branches, attribute], settings);
  });
}

function expressionsCalled(
  names: Iterable<string> | null,
  { scope }: Relation,
  environment: Environment,
): ResolvedExpression[] {
  if (!names) return scope.columns.map((column) => resolvedColumn(column));
  return [...names].map((name) => resolveExpression(columnCalled(name), plainContext(scope, environment)));
}

function withRewrittenColumns(
  { plan, scope }: Relation,
  environment: Environment,
  rewrite: (column: ScopeColumn) => TypedExpression | undefined,
): Relation {
  const list = new SelectList(environment);
  const columns = scope.columns.map((column) => {
    const value = rewrite(column);
    return value ? list.define(column.name, value) : column;
  });
  return { plan: list.computeOver(plan), scope: { columns, hidden: scope } };
}

function isSameKind(a: SqlType, b: SqlType): boolean {
  return a.kind === b.kind || (isNumeric(a) && isNumeric(b));
}

function castLiteral({ type, value }: Literal, target: SqlType, settings: Settings): TypedExpression {
  checkCast(type, target, settings.ansi ? "ansi" : "legacy");
  return implicitCast(constant(type, value), target, settings);
}
