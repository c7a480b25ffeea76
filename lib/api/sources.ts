import { List } from "immutable";
import { isArrow, localDataFromArrow } from "../columnar/arrow/from-arrow.js";
import { localDataFromRows } from "../columnar/js/from-js.js";
import { literal, type Expression } from "../plan/expression.js";
import { plan, type Plan } from "../plan/plan.js";
import { warn } from "../platform/platform.js";
import { BIGINT, INT } from "../types/sql-type.js";
import { wrongArgument } from "./checks.js";
import { partitionCountOf } from "./layout-verbs.js";
import { schemaOf } from "./schema-arguments.js";

export function rangePlan([first, end, step, partitions]: readonly unknown[]): Plan {
  const args = [boundOf(first)];
  if (end !== undefined || step !== undefined || partitions !== undefined) args.push(boundOf(end));
  if (step !== undefined || partitions !== undefined) args.push(boundOf(step ?? 1));
  if (partitions !== undefined) args.push(literal(INT, partitionCountOf(partitions)));
  return plan({ kind: "tableFunction", name: "range", args: List(args) });
}

function boundOf(value: unknown): Expression {
  const bound = Number.isSafeInteger(value) ? BigInt(value as number) : value;
  if (typeof bound === "bigint" && BigInt.asIntN(64, bound) === bound) return literal(BIGINT, bound);
  throw wrongArgument("A range's start, end or step", "a safe integer or a 64-bit bigint", value);
}

export function localPlan(input: unknown, schema: unknown): Plan {
  const fields = schema === undefined ? undefined : schemaOf(schema);
  const data = isArrow(input) ? localDataFromArrow(input, fields, warn) : localDataFromRows(rowsOf(input), fields);
  return plan({ kind: "local", data });
}

function rowsOf(input: unknown): readonly unknown[] {
  if (Array.isArray(input)) return input;
  if (typeof input === "object" && input !== null && Symbol.iterator in input) return [...(input as Iterable<unknown>)];
  throw wrongArgument("The data", "an array of rows, a Flechette table or Arrow IPC bytes", input);
}
