import { List } from "immutable";
import { locate, SparkError } from "../../common/errors.js";
import { evaluateConstant, isFoldable } from "../../functions/evaluation/constant.js";
import { type Generator } from "../../functions/generator/generators.js";
import { findFunction } from "../../functions/registry.js";
import type { Call, Expression } from "../../plan/expression.js";
import { resolvedPlan, type Explode, type ResolvedPlan } from "../../plan/resolved-plan.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import { fieldOf, INT, itemType } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { checkArity } from "../expressions/calls.js";
import { PRECEDENCE } from "../expressions/collation-precedence.js";
import { resolveArguments } from "../expressions/dispatch.js";
import { resolvedFields } from "../expressions/extraction.js";
import { withoutLateralAliases } from "../expressions/resolution-contexts.js";
import { parsed, resolveExpression } from "../expressions/resolve-expression.js";
import { aliased, type ResolutionContext, type ResolvedExpression } from "../expressions/resolved-expression.js";
import { newAttribute } from "../relation.js";

/** A generator call, with its column aliases, if any. */
interface GeneratorCall {
  readonly call: Pick<Call, "name" | "args" | "origin">;
  readonly generator: Generator;
  readonly names: readonly string[];
}

/** The fields of an `explode` node, and the columns to compute above it. */
export interface Generation extends Pick<Explode, "collection" | "position" | "item" | "outer"> {
  readonly columns: readonly ResolvedExpression[];
}

/** The generator call in a select-list item, if the item is one, with or without aliases. */
export function generatorIn(written: Expression, environment: Environment): GeneratorCall | undefined {
  const node = parsed(written, environment);
  if (node.kind === "alias" || node.kind === "multiAlias") {
    const inner = generatorIn(node.child, environment);
    return inner && { ...inner, names: node.kind === "alias" ? [node.name] : node.names.toArray() };
  }
  if (node.kind !== "call") return undefined;
  const generator = findFunction("generator", node.name);
  return generator && { call: node, generator, names: [] };
}

export function generate({ call, generator, names }: GeneratorCall, context: ResolutionContext): Generation {
  const { environment } = context;
  const { settings } = environment;
  try {
    const inner: ResolutionContext = {
      ...withoutLateralAliases(context, "GENERATOR"),
      expandsStars: true,
      place: "select",
    };
    const args = resolveArguments(call, inner, resolveExpression).map(
      ({ value }) => context.aggregates?.bind(value) ?? value,
    );
    checkArity(call.name, generator.arity, args.length);
    const collection = generator.collection(args, {
      apply: (name, values) => applyFunction(name, values, settings),
      constantOf: (value) => (isFoldable(value) ? evaluateConstant(value, settings) : undefined),
    });
    const generation = explosionOf(collection, generator, environment);
    const { columns } = generation;
    if (names.length === 0) return generation;
    if (names.length === columns.length)
      return { ...generation, columns: columns.map((resolved, i) => aliased(resolved, names[i])) };
    const message = `${call.name} makes ${columns.length} columns here, but ${names.length} names are given.`;
    throw new SparkError("UDTF_ALIAS_NUMBER_MISMATCH", message);
  } catch (error) {
    throw locate(error, call.origin);
  }
}

export function explosionOf(
  collection: TypedExpression,
  { expandsStruct, showsPosition, alwaysNullable, outer = false }: Partial<Generator>,
  environment: Environment,
): Generation {
  const { type } = collection;
  if (type.kind !== "array" && type.kind !== "map") throw new TypeError("Only an array or a map has items");
  const position = newAttribute(fieldOf("pos", INT, outer), environment);
  const item = newAttribute(
    fieldOf("col", itemType(type), outer || alwaysNullable || (type.kind === "array" && type.containsNull)),
    environment,
  );
  const [resolvedPosition, resolvedItem] = [position, item].map((value) => ({
    value,
    name: value.name,
    describe: () => value.name,
    precedence: PRECEDENCE.implicit,
  }));
  const shown =
    item.type.kind === "struct" && (expandsStruct || type.kind === "map")
      ? resolvedFields(resolvedItem, item.type.fields, environment.settings)
      : [resolvedItem];
  return { collection, position, item, outer, columns: showsPosition ? [resolvedPosition, ...shown] : shown };
}

export function explodeOver(child: ResolvedPlan, { collection, position, item, outer }: Generation): ResolvedPlan {
  return resolvedPlan({ kind: "explode", child, collection, position, item, outer, unread: List() });
}
