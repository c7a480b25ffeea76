import { is, List } from "immutable";
import { SparkError, unsupported } from "../../common/errors.js";
import { evaluateConstant, isFoldable } from "../../functions/evaluation/constant.js";
import { expression, type Call, type Expression } from "../../plan/expression.js";
import type { Aggregate, NumericAggregate } from "../../plan/plan.js";
import { descendants, transformDown } from "../../plan/traverse.js";
import { mapNested, nestedIn } from "../../plan/tree.js";
import { constant } from "../../plan/typed-expression.js";
import { fractionMicros } from "../../text/datetime/interval.js";
import { fieldSize } from "../../types/interval.js";
import { BIGINT } from "../../types/sql-type.js";
import type { Environment } from "../environment.js";
import { applyFunction } from "../expressions/apply-function.js";
import { checkArity } from "../expressions/calls.js";
import { plainContext } from "../expressions/resolution-contexts.js";
import { parsed, resolveExpression } from "../expressions/resolve-expression.js";
import { aliased, type ResolvedExpression } from "../expressions/resolved-expression.js";
import type { Relation } from "../relation.js";
import { explosionOf } from "../reshaping/generation.js";
import { withGenerated } from "../reshaping/lateral-view.js";
import { matchColumn } from "../scope.js";

const NAME = "window";

const isTimeWindow = (node: Expression): node is Call => node.kind === "call" && node.name === NAME;

/** Catalyst's TimeWindowing: `window(...)` becomes an input column, and each row repeats for each of its windows. */
export function withTimeWindow<Node extends Aggregate | NumericAggregate>(
  node: Node,
  input: Relation,
  environment: Environment,
): [Node, Relation] {
  const calls = nestedIn<Expression>(node, "expression")
    .flatMap((item) => [...descendants(parsed(item, environment))])
    .filter(isTimeWindow);
  if (calls.length === 0 || environment.session.findUserFunction(NAME)) return [node, input];
  if (calls.some((call) => !is(call, calls[0])))
    throw new SparkError("_LEGACY_ERROR_TEMP_1039", "An aggregation can have only one time window.");
  if (matchColumn(input.scope.columns, [NAME], environment.settings))
    throw unsupported("a time window over a table that has a column called window");

  const column = expression({ kind: "column", parts: List.of(NAME) });
  const rewrite = (item: Expression) =>
    transformDown<Expression>(parsed(item, environment), (part) => (isTimeWindow(part) ? column : part));
  return [mapNested(node, "expression", rewrite), withWindowColumn(calls[0], input, environment)];
}

function withWindowColumn({ args }: Call, input: Relation, environment: Environment): Relation {
  checkArity(NAME, [2, 4], args.size);
  const context = plainContext(input.scope, environment);
  const [time, ...durations] = args.toArray().map((arg) => resolveExpression(arg, context));
  const [length, step = length, offset = 0n] = durations.map((resolved) => microsecondsIn(resolved, environment));
  if (length <= 0n || step <= 0n)
    throw new SparkError("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE", "A window's length and step must be above zero.");
  if (step > length || offset >= step || -offset >= step) {
    const message = "A window's step must not exceed its length, and its offset must be less than its step.";
    throw new SparkError("DATATYPE_MISMATCH.PARAMETER_CONSTRAINT_VIOLATION", message);
  }
  const sizes = [length, step, offset].map((size) => constant(BIGINT, size));
  const windows = applyFunction("internal:time_windows", [time.value, ...sizes], environment.settings);
  const generation = explosionOf(windows, {}, environment);
  return withGenerated(input, { ...generation, columns: [aliased(generation.columns[0], NAME)] }, [], environment);
}

/** Parses a duration such as `1 hour 30 minutes`. */
function microsecondsIn({ value, describe }: ResolvedExpression, { settings }: Environment): bigint {
  const text = value.type.kind === "string" && isFoldable(value) ? evaluateConstant(value, settings) : null;
  if (typeof text !== "string") throw unsupported(`a window duration that is no constant string, as ${describe()} is`);
  const amounts = text
    .toLowerCase()
    .replace(/^\s*interval\s/, "")
    .trim();
  const parts = [...amounts.matchAll(/([+-]?)\s*(\d+)(?:\.(\d{0,9})(?=\s+second))?\s+([a-z]+?)s?(?:\s+|$)/gy)];
  const fail = (condition: string) =>
    new SparkError(condition, `A window takes a duration in weeks or smaller units, such as '2 days', not '${text}'.`);
  if (parts.length === 0 || parts.map(([part]) => part).join("") !== amounts) throw fail("CANNOT_PARSE_INTERVAL");
  const sizes = parts.map(([, sign, whole, fraction = "", unit]) => {
    const size = unitSize(unit);
    if (!size) throw fail(unit === "month" || unit === "year" ? "_LEGACY_ERROR_TEMP_3231" : "CANNOT_PARSE_INTERVAL");
    return (sign === "-" ? -1n : 1n) * (BigInt(whole) * size + fractionMicros(fraction));
  });
  return sizes.reduce((total, size) => total + size);
}

function unitSize(unit: string): bigint | undefined {
  if (unit === "week") return 7n * fieldSize("day");
  if (unit === "millisecond") return 1000n;
  if (unit === "microsecond") return 1n;
  return unit === "day" || unit === "hour" || unit === "minute" || unit === "second" ? fieldSize(unit) : undefined;
}
