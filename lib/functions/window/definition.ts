import type { Batch } from "../../columnar/batch.js";
import type { Vector } from "../../columnar/vector.js";
import type { SqlType } from "../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../definition.js";
import type { Boundaries } from "./boundaries.js";
import type { Frames } from "./frames.js";

/** A call after its implicit casts. */
export interface WindowCall extends UntypedCall {
  readonly type: SqlType;
}

/** A function that requires OVER. */
export interface WindowFunction extends Pick<FunctionDefinition, "names" | "arity" | "signature" | "display"> {
  /** Set when the function defines its own window frame. */
  readonly frame?: "own";
  /** The position of the constant that IGNORE NULLS is rewritten to. */
  readonly ignoreNullsArgument?: number;
  compile(call: WindowCall): Ranking | FrameKernel;
}

/** A function of the row's position in its window partition. */
export interface Ranking {
  readonly kind: "ranking";
  evaluate(layout: Boundaries): Vector;
}

/** Argument vectors. A constant is expanded to a vector only on request. */
export interface Arguments {
  readonly length: number;
  at(position: number): Vector;
}

/** The states that window frames index into. */
interface Pool {
  /** One state per contributing row, in order. In the middle, a few summary states may replace many rows. */
  readonly states: Batch;
  /** The number of rows in each frame minus its number of states. */
  readonly hiddenRows: number;
}

/** A function over a window frame. Rows that FILTER rejects never reach it. */
export interface FrameKernel {
  readonly kind: "frame";
  /** The bounds of the ROWS frame, for a function that defines its own. */
  readonly ownFrame?: readonly [first: number, last: number];
  /** Rows with a null in any of this many leading arguments are skipped. */
  readonly strictArguments: number;
  /** Converts each row to a state. */
  lift(args: Arguments): Batch;
  /** Reduces states and rows, in order, to the fewest states that are equivalent in any frame containing them all. */
  summarise(before: readonly Batch[], rows: Arguments, after: readonly Batch[]): Batch;
  /** `current` holds the arguments of each frame's current row. */
  evaluate(pool: Pool, frames: Frames, current: Arguments): Vector;
  /** A shortcut for `lift` and `evaluate`, when all the rows are available. */
  evaluateRows?(args: Arguments, frames: Frames): Vector;
}
