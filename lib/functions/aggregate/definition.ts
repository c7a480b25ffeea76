import type { Vector } from "../../columnar/vector.js";
import type { SqlType } from "../../types/sql-type.js";
import type { Signature, UntypedCall } from "../definition.js";

/** A key of WITHIN GROUP (ORDER BY ...). */
interface GroupOrdering {
  readonly type: SqlType;
  readonly nullable: boolean;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

export interface AggregateCall extends UntypedCall {
  readonly distinct: boolean;
  readonly orderings: readonly GroupOrdering[];
}

interface AggregateSignature extends Signature {
  /** The type that each key of WITHIN GROUP is cast to. By default they stay as they are. */
  readonly orderingInputs?: readonly SqlType[];
}

/** A call whose arguments have the types of its signature. */
export interface TypedAggregateCall extends AggregateCall {
  readonly type: SqlType;
}

/**
 * The running value of one aggregate, for many groups at once. Row `i` of what it is given belongs to group
 * `groupIds[i]`, and rows come in order. DISTINCT and FILTER are dealt with before rows reach it.
 */
export interface Accumulator {
  /** Says how many groups there are now, before any row names a new one. The number never falls. */
  resize(groupCount: number): void;
  /** Takes in rows: the arguments, followed by the keys of WITHIN GROUP. */
  update(groupIds: Int32Array, args: readonly Vector[]): void;
  /** Takes in rows of the `state()` of other accumulators of the same call. */
  merge(groupIds: Int32Array, state: Vector): void;
  /** What it knows of each group. It may be a view of the accumulator's memory, which later rows would change. */
  state(): Vector;
  /** The result for each group, also for one that had no rows. It may be such a view too. */
  finish(): Vector;
}

/** What the name of a column depends on, besides the arguments' names. */
export interface DisplayedCall {
  readonly name: string;
  readonly type: SqlType;
  readonly distinct?: boolean;
  /** The keys of WITHIN GROUP, each with its name. */
  readonly orderings?: readonly { readonly name: string; readonly ascending: boolean; readonly nullsFirst: boolean }[];
}

/** Everything about one aggregate function: its names, its types, how it runs and how it prints. */
export interface AggregateDefinition {
  /** Its canonical name, which is the one that resolved plans hold, and then its aliases. */
  readonly names: readonly string[];
  readonly arity: readonly [least: number, most: number];
  /** The position of the BOOLEAN constant that IGNORE NULLS stands for. */
  readonly ignoreNullsArgument?: number;
  /** Throws Spark's error for arguments, or a WITHIN GROUP, that it cannot take. */
  signature(call: AggregateCall): AggregateSignature;
  accumulator(call: TypedAggregateCall): Accumulator;
  /**
   * For a function whose state is a list of values with weights, and whose result is read off their sorted order: the
   * ranks that it may read among `count` values. A list too long for one task is cut down to those.
   */
  ranksRead?(call: Omit<TypedAggregateCall, "settings">, count: number): number[];
  /** The name of a column that has no alias. By default it is `name(a, b)`. */
  display?(args: readonly string[], call: DisplayedCall): string;
}
