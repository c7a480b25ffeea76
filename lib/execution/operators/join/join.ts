import { fixedVector } from "../../../columnar/vector.js";
import { DOUBLE } from "../../../types/sql-type.js";
import { expectedRows, withSteps, type Morsel, type Morsels, type MorselStream } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Shared } from "../../runtime/task-input.js";
import { multiply } from "../fan-out/multiply.js";
import { materialise, scatter } from "../materialise.js";
import type { Execute } from "../operator.js";
import { sortPartitions } from "../sort.js";
import { nestedLoopJoin } from "./block-joiner.js";
import { broadcastJoin, peek } from "./broadcast.js";
import { otherSide, passesOf, type Join, type SideName } from "./description.js";
import type { JoinWork } from "./join-work.js";
import { partitionedJoin } from "./partitioned.js";

/** Chooses the join strategy at run time, from the actual sizes of the inputs. */
export function executeJoin(join: Join, keepsLeft: boolean): Execute {
  return async ([left, right], context) => {
    const sides = { left, right };
    for (const side of keepsLeft
      ? (["right"] as const)
      : sidesToBroadcast(join, left.morsels, right.morsels, context)) {
      const { whole, morsels } = await peek(sides[side].morsels, context);
      if (whole) {
        const probe = sides[otherSide(side)];
        const [pass] = passesOf(join, side);
        return { ...probe, morsels: broadcastJoin(pass, probe.morsels, whole, context), cheap: false };
      }
      sides[side] = { ...sides[side], morsels };
    }
    const run = (description: Join, morsels: Morsels) => joinLarge(description, morsels, sides.right.morsels, context);
    if (keepsLeft) return keepingLeft(join, left, run, context);
    return { partitionCount: 1, morsels: run(join, sides.left.morsels), cheap: false };
  };
}

/** The sides to try, in order. A preserved side cannot be broadcast, as no single task knows its unmatched rows. */
function sidesToBroadcast({ type }: Join, left: Morsels, right: Morsels, { sizes }: OperatorContext): SideName[] {
  if (type === "full") return [];
  if (type !== "inner") return [type === "right" ? "left" : "right"];
  const isRightLarger = expectedRows(right) > Math.max(expectedRows(left), sizes.morselRows);
  return isRightLarger ? ["left", "right"] : ["right", "left"];
}

function joinLarge(join: Join, left: Morsels, right: Morsels, context: OperatorContext): Morsels {
  const jobs = (join.left.keys.length > 0 ? partitionedJoin : nestedLoopJoin)(join, { left, right }, context);
  return multiply(Math.max(expectedRows(left), expectedRows(right)), jobs, context);
}

/** Runs a shuffled join, then restores the left side's partitioning and order from row numbers added beforehand. */
async function keepingLeft(
  join: Join,
  left: MorselStream,
  run: (join: Join, left: Morsels) => Morsels,
  context: OperatorContext,
): Promise<MorselStream> {
  const { partitionCount } = left;
  const { morsels, lastNumbers } = numbered(await materialise(left.morsels, context), partitionCount);
  const { types, keys, output } = join.left;
  const joined = run(
    { ...join, left: { types: [...types, DOUBLE], keys, output: [...output, types.length] } },
    morsels,
  );

  const byNumber = [{ column: output.length, ascending: true, nullsFirst: true }];
  const bounds = { length: partitionCount, columns: [fixedVector(DOUBLE, lastNumbers)] };
  const placed = await scatter(joined, { kind: "bounds", keys: byNumber, bounds, count: partitionCount }, context);
  const sorted = await sortPartitions(byNumber)([{ partitionCount, morsels: placed, cheap: true }], context);
  const positions = Array.from({ length: widthOf(join) }, (_, i) => (i < output.length ? i : i + 1));
  return withSteps(sorted, [{ kind: "select", positions }]);
}

function widthOf({ type, left, right }: Join): number {
  return left.output.length + (type === "mark" ? 1 : right.output.length);
}

/** `lastNumbers` has, for each partition, the highest number in it or before it. */
function numbered(stored: readonly Morsel[], partitionCount: number): { morsels: Morsel[]; lastNumbers: Float64Array } {
  const work = new Shared<JoinWork>({ kind: "join", task: "number" });
  const lastNumbers = new Float64Array(partitionCount);
  let last = 0;
  const morsels = stored.map((morsel): Morsel => {
    const taskInput = { kind: "combine", work, inputs: [[morsel.taskInput]], detail: last + 1 } as const;
    lastNumbers[morsel.partition] = last += morsel.rows;
    return { ...morsel, taskInput };
  });
  for (let i = 1; i < partitionCount; i++) lastNumbers[i] ||= lastNumbers[i - 1];
  return { morsels, lastNumbers };
}
