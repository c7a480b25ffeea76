import { SparkError } from "../../common/errors.js";
import { expression } from "../../plan/expression.js";
import type { LateralView, TableFunction } from "../../plan/plan.js";
import type { TypedExpression } from "../../plan/typed-expression.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { namedStruct } from "../expressions/calls.js";
import { plainContext } from "../expressions/resolution-contexts.js";
import { resolveExpression } from "../expressions/resolve-expression.js";
import { aliased } from "../expressions/resolved-expression.js";
import type { Relation } from "../relation.js";
import { resolveOneRow } from "../rules/scans.js";
import { SelectList } from "../rules/select-list.js";
import { explodeOver, explosionOf, generate, generatorIn, type Generation } from "./generation.js";

type Written = Pick<LateralView, "generator" | "outer" | "qualifier"> & { readonly names: Iterable<string> };

export function resolveLateralView(node: Written, input: Relation, environment: Environment): Relation {
  const context = plainContext(input.scope, environment);
  const found = generatorIn(node.generator, environment);
  if (!found) {
    const message = `LATERAL VIEW takes a generator such as explode, not ${resolveExpression(node.generator, context).describe()}.`;
    throw new SparkError("UNSUPPORTED_GENERATOR.NOT_GENERATOR", message);
  }
  const generator = node.outer ? { ...found.generator, outer: true } : found.generator;
  const generation = generate({ ...found, generator, names: [...node.names] }, context);
  return withGenerated(input, generation, node.qualifier === null ? [] : [node.qualifier], environment);
}

/** A generator in FROM is a lateral view over one row with no columns. */
export function resolveGeneratorTable({ name, args, origin }: TableFunction, environment: Environment): Relation {
  const generator = expression({ kind: "call", name: name.toLowerCase(), args, origin });
  return resolveLateralView(
    { generator, outer: false, qualifier: null, names: [] },
    resolveOneRow(environment),
    environment,
  );
}

export function withGenerated(
  input: Relation,
  generation: Generation,
  qualifier: readonly string[],
  environment: Environment,
): Relation {
  const list = new SelectList(environment);
  const added = generation.columns.map((resolved) => ({
    ...list.define(resolved.name ?? resolved.describe(), resolved.value),
    qualifier,
  }));
  const scope = { ...input.scope, columns: [...input.scope.columns, ...added], selected: undefined };
  return { plan: list.computeOver(explodeOver(input.plan, generation)), scope };
}

/** Expands each input row into one row per list of values, like the `stack` generator. */
export function withRows(
  input: Relation,
  names: readonly string[],
  rows: readonly TypedExpression[][],
  environment: Environment,
  alwaysNullable = false,
): Relation {
  const { settings } = environment;
  const structs = rows.map((row) =>
    namedStruct(
      row.map((value, i) => [`col${i}`, value] as const),
      settings,
    ),
  );
  const generation = explosionOf(
    applyFunction("array", structs, settings),
    { expandsStruct: true, alwaysNullable },
    environment,
  );
  const columns = generation.columns.map((resolved, i) => aliased(resolved, names[i]));
  return withGenerated(input, { ...generation, columns }, [], environment);
}
