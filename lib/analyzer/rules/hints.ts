import { List } from "immutable";
import { locate, SparkError } from "../../common/errors.js";
import { sortOrder, type Expression } from "../../plan/expression.js";
import type { Hint } from "../../plan/plan.js";
import type { Environment } from "../environment.js";
import type { Relation } from "../relation.js";
import { resolveCoalesce, resolveRepartition } from "./partitioning.js";

const JOIN_HINT = /^(BROADCAST(JOIN)?|MAPJOIN|MERGE(JOIN)?|SHUFFLE_(MERGE|HASH|REPLICATE_NL))$/;

/** Like Spark, ignores unknown hints, and also REBALANCE, since adaptive execution is off. */
export function resolveHint(node: Hint, input: Relation, environment: Environment): Relation {
  const name = node.name.toUpperCase();
  const args = node.args.toArray();
  const count = partitionCountIn(args[0]);
  if (name === "COALESCE") {
    if (count === null || args.length > 1) throw invalidHint(name, "one partition count", args[count === null ? 0 : 1]);
    return resolveCoalesce(count, input);
  }
  if (name === "REPARTITION" || name === "REPARTITION_BY_RANGE") {
    const columns = args.slice(count === null ? 0 : 1).map((arg) => columnIn(name, arg, environment));
    const keys = name === "REPARTITION" ? columns : columns.map((column) => sortOrder(column));
    return resolveRepartition({ keys: List(keys), count }, input, environment);
  }
  const notName = args.find((arg) => arg.kind !== "column" && textIn(arg) === undefined);
  if (notName && JOIN_HINT.test(name)) throw invalidHint(name, "names of tables", notName);
  return input;
}

function partitionCountIn(arg: Expression | undefined): number | null {
  const isCount = arg?.kind === "literal" && ["tinyint", "smallint", "int"].includes(arg.type.kind);
  return isCount ? (arg.value as number | null) : null;
}

function textIn(arg: Expression): string | undefined {
  return arg.kind === "literal" && typeof arg.value === "string" ? arg.value : undefined;
}

/** A column may be named by a string. */
function columnIn(hint: string, arg: Expression, { session }: Environment): Expression {
  const text = textIn(arg);
  const column = text === undefined ? arg : session.parseExpression(text);
  if (column.kind !== "column") throw invalidHint(hint, "an optional INT partition count and then columns", arg);
  return column;
}

function invalidHint(hint: string, expected: string, arg: Expression | undefined): SparkError {
  return locate(new SparkError("INVALID_HINT_PARAMETER", `The ${hint} hint takes ${expected}.`), arg?.origin ?? null);
}
