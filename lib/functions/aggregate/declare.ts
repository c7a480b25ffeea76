import { SparkError } from "../../common/errors.js";
import { DOUBLE, isInterval, type SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import { mismatch } from "../kit/mismatch.js";
import { inputType, numeric, oneOf, type Parameter } from "../kit/parameters.js";
import type { AggregateCall, AggregateDefinition, DisplayedCall } from "./definition.js";

interface Declaration extends Pick<
  AggregateDefinition,
  "names" | "accumulator" | "display" | "ignoreNullsArgument" | "ranksRead"
> {
  readonly takes: readonly Parameter[];
  /** The function form may throw, to reject arguments that `takes` accepts. */
  readonly returns: SqlType | ((inputs: readonly SqlType[], call: AggregateCall) => SqlType);
  /** Set when even an empty group has a non-null result. */
  readonly neverNull?: true;
}

/** Defines an aggregate that takes no WITHIN GROUP. */
export function aggregateFunction({ takes, returns, neverNull, ...definition }: Declaration): AggregateDefinition {
  return {
    display: plainDisplay,
    ...definition,
    arity: [takes.filter(({ optional }) => !optional).length, takes.length],
    signature(call) {
      refuseWithinGroup(call);
      const inputs = call.args.map((_, position) => inputType(call, position, takes[position]));
      return { inputs, result: typeof returns === "function" ? returns(inputs, call) : returns, nullable: !neverNull };
    },
  };
}

export const double = oneOf<number>(DOUBLE);

export const numberOrInterval: Parameter = {
  wanted: "a number or an interval",
  accept: (type, ansi) => (isInterval(type) ? type : numeric.accept(type, ansi)),
};

export function refuseWithinGroup({ name, orderings }: AggregateCall): void {
  if (orderings.length === 0) return;
  throw new SparkError("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", `\`${name}\` takes no WITHIN GROUP.`);
}

export function wrongWithinGroup(kind: string, { name }: AggregateCall, reason: string): SparkError {
  return new SparkError(`INVALID_WITHIN_GROUP_EXPRESSION.${kind}`, `\`${name}\` ${reason}.`);
}

/** Checks a function whose input is the single sort key of its WITHIN GROUP. */
export function checkOneOrdering(call: AggregateCall): void {
  const { distinct, orderings } = call;
  if (distinct) throw wrongWithinGroup("DISTINCT_UNSUPPORTED", call, "cannot have both DISTINCT and WITHIN GROUP");
  if (orderings.length === 0) throw wrongWithinGroup("WITHIN_GROUP_MISSING", call, "needs WITHIN GROUP (ORDER BY ...)");
  if (orderings.length > 1) throw wrongWithinGroup("WRONG_NUM_ORDERINGS", call, "takes one key in WITHIN GROUP");
}

/** The value of an argument that must be foldable, or `undefined` if it was omitted. */
export function constantArgument(call: AggregateCall, position: number, what: string): Value | undefined {
  if (position >= call.args.length) return undefined;
  const { constant } = call.args[position];
  if (constant === undefined) throw mismatch("NON_FOLDABLE_INPUT", call, `${what} must be a constant`);
  return constant;
}

/** `name(DISTINCT a, b)` */
export function plainDisplay(args: readonly string[], { name, distinct }: DisplayedCall): string {
  return `${name.toLowerCase()}(${distinct ? "DISTINCT " : ""}${args.join(", ")})`;
}

export function withDefaults(...defaults: readonly string[]): typeof plainDisplay {
  const filled = (args: readonly string[]) => defaults.map((fallback, i) => args[i] ?? fallback);
  return (args, call) => plainDisplay(filled(args), call);
}

export function withinGroupText(key: string, descending: boolean): string {
  return `WITHIN GROUP (ORDER BY ${key}${descending ? " DESC" : ""})`;
}
