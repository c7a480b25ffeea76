import type { BoundExpression } from "../../../functions/evaluation/bind.js";
import type { ResolvedJoin } from "../../../plan/resolved-plan.js";
import type { SqlType } from "../../../types/sql-type.js";

/** The columns of one input. */
export interface Side {
  readonly types: readonly SqlType[];
  readonly keys: readonly number[];
  readonly output: readonly number[];
}

/** The non-equi part of the join condition. */
interface Residual {
  /** It reads the first `leftWidth` positions from the left row, and the others from the right row. */
  readonly condition: BoundExpression;
  readonly leftWidth: number;
}

/** A conjunct of the residual that compares an expression of each side: `lesser` is the side that is not greater. */
export interface Inequality extends Readonly<Record<SideName, BoundExpression>> {
  readonly lesser: SideName;
}

export interface Join {
  readonly type: ResolvedJoin["type"];
  readonly left: Side;
  readonly right: Side;
  /** For each key, whether a null equals a null. */
  readonly nullSafe: readonly boolean[];
  readonly residual: Residual | null;
  /** At most one for each `lesser`. A table is sorted by them, so that most pairs need no test. */
  readonly inequalities: readonly Inequality[];
}

export type SideName = "left" | "right";

/** One pass of the probe side over a hash table of the build side. Every join is one or two passes. */
export interface Pass {
  /**
   * What a probe row gives. `inner`: its matches. `outer`: those, or else itself with nulls. `unmatched`: only the
   * latter. `semi`, `anti`: itself, if it has a match or has none. `mark`: itself, and whether it has one.
   */
  readonly gives: "inner" | "outer" | "unmatched" | "semi" | "anti" | "mark";
  readonly probeSide: SideName;
  readonly probe: Side;
  readonly build: Side;
  readonly nullSafe: readonly boolean[];
  readonly residual: Residual | null;
  readonly inequalities: readonly Inequality[];
  /** Whether the probe rows have one more column, which says if they matched in an earlier block of the build side. */
  readonly marked: boolean;
}

export function otherSide(side: SideName): SideName {
  return side === "left" ? "right" : "left";
}

/** The passes that make up a join. Only an inner join is free to build its table on the `smaller` side. */
export function passesOf(join: Join, smaller: SideName): Pass[] {
  const { type, nullSafe, residual, inequalities } = join;
  const pass = (gives: Pass["gives"], probeSide: SideName): Pass => {
    const [probe, build] = [join[probeSide], join[otherSide(probeSide)]];
    return { gives, probeSide, probe, build, nullSafe, residual, inequalities, marked: false };
  };
  switch (type) {
    case "inner":
      return [pass("inner", otherSide(smaller))];
    case "left":
    case "right":
      return [pass("outer", type)];
    case "full":
      return [pass("outer", "left"), pass("unmatched", "right")];
    case "semi":
    case "anti":
    case "mark":
      return [pass(type, "left")];
  }
}

/** Whether a pass gives a row for each match. The others only ask whether there is one. */
export function givesPairs({ gives }: Pass): boolean {
  return gives === "inner" || gives === "outer";
}
