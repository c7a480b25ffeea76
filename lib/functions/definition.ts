import type { Settings } from "../common/settings.js";
import type { SqlType } from "../types/sql-type.js";
import type { Value } from "../types/value.js";
import type { Evaluator } from "./rows.js";

/** What is known of an argument before any row is read. */
export interface Argument {
  readonly type: SqlType;
  readonly nullable: boolean;
  /** Its value if it is the same for all rows, otherwise `undefined`. */
  readonly constant: Value | undefined;
  /** Set when it is a call. Spark types a literal such as `2` more narrowly than a constant such as `1 + 1`. */
  readonly computed?: boolean;
}

/** A call as the analyzer presents it, before any cast. */
export interface UntypedCall {
  /** The name that the function was called by. It is for messages: every alias must behave alike. */
  readonly name: string;
  readonly args: readonly Argument[];
  readonly settings: Settings;
}

export interface Signature {
  /** The type that each argument is cast to. */
  readonly inputs: readonly SqlType[];
  readonly result: SqlType;
  /** By default the result is nullable when any argument is, after its cast. */
  readonly nullable?: boolean;
}

export interface TypedArgument extends Argument {
  readonly evaluate: Evaluator;
  /** Set for a lambda: the ids of its variables. Its type and its evaluator are those of its body. */
  readonly parameters?: readonly number[];
}

/** What a lambda is handed in one position. */
export interface LambdaParameter {
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly optional?: true;
}

/** A call whose arguments have the types of its signature. */
export interface TypedCall extends UntypedCall {
  readonly args: readonly TypedArgument[];
  readonly type: SqlType;
}

/** What the name of a column depends on, besides the arguments' names. */
export interface DisplayedCall {
  readonly name: string;
  readonly type: SqlType;
  /** The types of the arguments, after their casts. */
  readonly inputs: readonly SqlType[];
}

/** Everything about one function or operator: its names, its types, how it runs and how it prints. */
export interface FunctionDefinition {
  /** Its canonical name, which is the one that resolved plans hold, and then its aliases. */
  readonly names: readonly string[];
  /** Set when it is a special case of another function, as `nvl` is of `coalesce`. A call resolves to that one. */
  readonly resolvesTo?: string;
  readonly arity: readonly [least: number, most: number];
  /** Throws Spark's `DATATYPE_MISMATCH` for arguments that it cannot take. */
  signature(call: UntypedCall): Signature;
  compile(call: TypedCall): Evaluator;
  /** The name of a column that has no alias, given its arguments' names. By default it is `name(a, b)`. */
  display?(args: readonly string[], call: DisplayedCall): string;
  /** Set when the result depends on more than the arguments, so that the call is never folded or moved. */
  readonly nondeterministic?: boolean;
  /** Set when its evaluator must see all the rows in order, and so runs on the main thread. */
  readonly stateful?: boolean;
  /** Set when it compares its first argument with the others. Spark pads a CHAR's literals for most such, not all. */
  readonly comparison?: { readonly padsChar: boolean };
  /** For a higher-order function: the parameters of a lambda that follows these arguments, if one may. */
  lambdaParameters?(earlier: UntypedCall): readonly LambdaParameter[] | undefined;
}
