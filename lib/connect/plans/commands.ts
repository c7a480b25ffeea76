import type { SqlParameters, WriteRequest } from "../../plan/backend.js";
import type { Expression } from "../../plan/expression.js";
import { plan, type Plan } from "../../plan/plan.js";
import type { Command } from "../protocol/commands.js";
import { encode } from "../protocol/encode.js";
import { Relation } from "../protocol/relations.js";
import { newScope, toExpression } from "./expression.js";
import { identifier } from "./names.js";
import { sourceOptions } from "./refusals.js";
import { toRelation } from "./relation.js";
import type { PlanContext } from "./rewrites.js";

export async function writeCommand(rows: Plan, request: WriteRequest, context: PlanContext): Promise<Command> {
  const { format, path, mode, partitionBy, buckets } = request;
  const options = sourceOptions(format, request.options);
  const writeOperation = {
    input: await toRelation(rows, context),
    source: format ?? undefined,
    path,
    mode,
    options,
    partitioningColumns: partitionBy,
    bucketBy: buckets ? { bucketColumnNames: buckets.columns, numBuckets: buckets.count } : undefined,
    sortColumnNames: buckets?.sortBy,
  };
  return { writeOperation };
}

export async function createViewCommand(
  name: readonly string[],
  rows: Plan,
  replace: boolean,
  context: PlanContext,
): Promise<Command> {
  return { createDataframeView: { input: await toRelation(rows, context), name: identifier(name), replace } };
}

/** Parameters are sent as separate expressions, never interpolated into the SQL. */
export function sqlRelation(query: string, parameters: SqlParameters): Relation {
  const toValue = (parameter: Expression) => toExpression(parameter, newScope());
  const bound =
    "get" in parameters
      ? { namedArguments: Array.from(parameters, ([key, value]) => ({ key, value: toValue(value) })) }
      : { posArguments: parameters.map(toValue) };
  return { sql: { query, ...bound } };
}

/** Wraps a Spark Connect relation as a plan node. */
export function serverPlan(relation: Relation): Plan {
  return plan({ kind: "serverRelation", encoded: encode(Relation, relation) });
}
