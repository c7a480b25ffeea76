import type { Settings } from "../common/settings.js";
import type { SqlType } from "../types/sql-type.js";
import type { Value } from "../types/value.js";
import type { Evaluator } from "./rows.js";

/** An argument's plan-time properties. */
export interface Argument {
  readonly type: SqlType;
  readonly nullable: boolean;
  /** The value of a foldable argument, otherwise `undefined`. */
  readonly constant: Value | undefined;
  /** Set for a function call. Spark types a literal such as `2` more narrowly than a foldable such as `1 + 1`. */
  readonly computed?: boolean;
}

/** A call before its implicit casts. */
export interface UntypedCall {
  /** The name as written. Only for messages: every alias must behave alike. */
  readonly name: string;
  readonly args: readonly Argument[];
  readonly settings: Settings;
}

export interface Signature {
  /** The target type of each argument's implicit cast. */
  readonly inputs: readonly SqlType[];
  readonly result: SqlType;
  /** By default the result is nullable when any argument is, after its cast. */
  readonly nullable?: boolean;
}

export interface TypedArgument extends Argument {
  readonly evaluate: Evaluator;
  /** For a lambda, the ids of its variables. `type` and `evaluate` are then those of its body. */
  readonly parameters?: readonly number[];
}

export interface LambdaParameter {
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly optional?: true;
}

/** A call after its implicit casts. */
export interface TypedCall extends UntypedCall {
  readonly args: readonly TypedArgument[];
  readonly type: SqlType;
}

/** The inputs to a generated column name, besides the arguments' names. */
export interface DisplayedCall {
  readonly name: string;
  readonly type: SqlType;
  /** The types of the arguments, after their casts. */
  readonly inputs: readonly SqlType[];
}

/** A scalar function or operator. */
export interface FunctionDefinition {
  /** The canonical name, which resolved plans use, followed by the aliases. */
  readonly names: readonly string[];
  /** Set for a special case of another function, as `nvl` is of `coalesce`. Calls resolve to that function. */
  readonly resolvesTo?: string;
  readonly arity: readonly [least: number, most: number];
  /** Throws Spark's `DATATYPE_MISMATCH` for invalid arguments. */
  signature(call: UntypedCall): Signature;
  compile(call: TypedCall): Evaluator;
  /** The column name when there is no alias, given the arguments' names. Defaults to `name(a, b)`. */
  display?(args: readonly string[], call: DisplayedCall): string;
  /** Set when the result depends on more than the arguments, so that the call is never folded or moved. */
  readonly nondeterministic?: boolean;
  /** Set when the evaluator must see all rows in order, and so runs on the main thread. */
  readonly stateful?: boolean;
  /** Set when the first argument is compared with the others. Spark pads literals against a CHAR for most of these. */
  readonly comparison?: { readonly padsChar: boolean };
  /** For a higher-order function: the parameters of a lambda after the `earlier` arguments, if one is allowed there. */
  lambdaParameters?(earlier: UntypedCall): readonly LambdaParameter[] | undefined;
}
