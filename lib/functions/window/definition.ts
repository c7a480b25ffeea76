import type { Batch } from "../../columnar/batch.js";
import type { Vector } from "../../columnar/vector.js";
import type { SqlType } from "../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../definition.js";
import type { Boundaries } from "./boundaries.js";
import type { Frames } from "./frames.js";

/** A call whose arguments have the types of its signature. */
export interface WindowCall extends UntypedCall {
  readonly type: SqlType;
}

/** Everything about a function that needs OVER. */
export interface WindowFunction extends Pick<FunctionDefinition, "names" | "arity" | "signature" | "display"> {
  /** Set when it takes no frame from the query. */
  readonly frame?: "own";
  /** The position of the constant that IGNORE NULLS stands for. */
  readonly ignoreNullsArgument?: number;
  compile(call: WindowCall): Ranking | FrameKernel;
}

/** A function of where a row stands among the others. */
export interface Ranking {
  readonly kind: "ranking";
  evaluate(layout: Boundaries): Vector;
}

/** The arguments of some rows. A constant becomes a vector only if it is asked for. */
export interface Arguments {
  readonly length: number;
  at(position: number): Vector;
}

/** What the frames of some rows are evaluated on. */
interface Pool {
  /** A state for each row that counts, in order. In the middle, a few may stand for many. */
  readonly states: Batch;
  /** How many more rows than states each frame has. */
  readonly hiddenRows: number;
}

/** A function of the rows in a frame. It never sees a row that FILTER rejects. */
export interface FrameKernel {
  readonly kind: "frame";
  /** The ROWS frame, first and last row, of a function that chooses its own. */
  readonly ownFrame?: readonly [first: number, last: number];
  /** A row does not count if it has a null in any of the first so many arguments. */
  readonly strictArguments: number;
  /** The state of each row. */
  lift(args: Arguments): Batch;
  /** As few states as can take the place of these states and rows, in this order, in any frame that has them all. */
  summarise(before: readonly Batch[], rows: Arguments, after: readonly Batch[]): Batch;
  /** `current` are the arguments of the rows whose frames these are. */
  evaluate(pool: Pool, frames: Frames, current: Arguments): Vector;
  /** A shorter way than `lift` and `evaluate`, for when all the rows are at hand. */
  evaluateRows?(args: Arguments, frames: Frames): Vector;
}
