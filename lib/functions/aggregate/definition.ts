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
  /** The type that each WITHIN GROUP key is cast to. By default the keys are not cast. */
  readonly orderingInputs?: readonly SqlType[];
}

/** A call after its implicit casts. */
export interface TypedAggregateCall extends AggregateCall {
  readonly type: SqlType;
}

/**
 * The aggregation buffers of one aggregate, for many groups at once. Input row `i` belongs to group `groupIds[i]`, and
 * rows arrive in order. DISTINCT and FILTER have already been applied.
 */
export interface Accumulator {
  /** Sets the number of groups, before any row refers to a new one. The number never decreases. */
  resize(groupCount: number): void;
  /** Adds input rows: the arguments, followed by the WITHIN GROUP keys. */
  update(groupIds: Int32Array, args: readonly Vector[]): void;
  /** Merges partial aggregates: the `state()` of other accumulators for the same call. */
  merge(groupIds: Int32Array, state: Vector): void;
  /** Each group's partial aggregate. May be a view of the accumulator's memory, which later input changes. */
  state(): Vector;
  /** Each group's final result, including empty groups. May also be a view. */
  finish(): Vector;
}

/** The inputs to a generated column name, besides the arguments' names. */
export interface DisplayedCall {
  readonly name: string;
  readonly type: SqlType;
  readonly distinct?: boolean;
  readonly orderings?: readonly { readonly name: string; readonly ascending: boolean; readonly nullsFirst: boolean }[];
}

export interface AggregateDefinition {
  /** The canonical name, which resolved plans use, followed by the aliases. */
  readonly names: readonly string[];
  readonly arity: readonly [least: number, most: number];
  /** The position of the BOOLEAN constant that IGNORE NULLS is rewritten to. */
  readonly ignoreNullsArgument?: number;
  /** Throws Spark's error for invalid arguments or an invalid WITHIN GROUP. */
  signature(call: AggregateCall): AggregateSignature;
  accumulator(call: TypedAggregateCall): Accumulator;
  /**
   * For an exact percentile, whose state is a list of weighted values: the ranks that the result may depend on, out of
   * `count` sorted values. A list too long for one task is reduced to those ranks.
   */
  ranksRead?(call: Omit<TypedAggregateCall, "settings">, count: number): number[];
  /** The column name when there is no alias. Defaults to `name(a, b)`. */
  display?(args: readonly string[], call: DisplayedCall): string;
}
