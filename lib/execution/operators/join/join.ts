import type { Batch } from "../../../columnar/batch.js";
import { fixedVector } from "../../../columnar/vector.js";
import { DOUBLE } from "../../../types/sql-type.js";
import { metered } from "../../runtime/metrics.js";
import { expectedRows, packed, withSteps, type Morsel, type Morsels, type MorselStream } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Shared } from "../../runtime/task-input.js";
import { multiply } from "../fan-out/multiply.js";
import { materialise, scatter } from "../materialise.js";
import type { Driver } from "../operator.js";
import { sortPartitions } from "../sort.js";
import { nestedLoopJoin } from "./block-joiner.js";
import { broadcastJoin } from "./broadcast.js";
import { otherSide, passesOf, type Join, type SideName } from "./description.js";
import type { JoinWork } from "./join-work.js";
import { partitionedJoin } from "./partitioned.js";
import { PeekedSide } from "./peek.js";
import { sendFilters, type Expectation, type FilterRoute } from "./runtime-filters.js";

export interface JoinPlan {
  readonly join: Join;
  readonly keepsLeft: boolean;
  /** Whether the output's partitions may be seen. They are then those of a broadcast join's probe side. */
  readonly isObserved: boolean;
  /** For a range join, the side whose one value lies between two of the other's. Sorted, it gives each a span of matches. */
  readonly points: SideName | null;
  readonly expected: Readonly<Record<SideName, Expectation>>;
  /** For each side, where filters of its keys can go on the other. */
  readonly routes: Readonly<Record<SideName, readonly FilterRoute[]>>;
}

/** A table of up to this many rows is built in no time, so there is no gain in finding a smaller side. */
const FEW_ROWS = 16_384;
/** A side that cannot be the table is read first, for its filters, only if it is this many times smaller. */
const FILTER_GAIN = 4;
/** One thread sorts a table, so more points than this are better streamed past the sorted intervals. */
const MOST_POINTS = 1_000_000;
/** A guess at a row's size, by which a side is found to be far larger than expected. */
const GENEROUS_ROW_BYTES = 256;

/** Starts with the side that is expected to be smaller, and chooses the strategy from the sizes that it then sees. */
export function executeJoin(plan: JoinPlan): Driver {
  const { join, keepsLeft, isObserved, expected, routes } = plan;
  return {
    async drive([left, right], context) {
      const { broadcastBytes, largestPieceBytes } = context.sizes;
      const open = async (side: SideName) => {
        const stream = await { left, right }[side]();
        const unpartitioned = () => ({ ...stream, partitionCount: 1, morsels: packed(stream.morsels, context.sizes) });
        return new PeekedSide(isObserved ? stream : unpartitioned(), join[side], context);
      };
      const broadcast = (side: SideName, build: Batch, { stream }: PeekedSide): MorselStream => {
        const [pass] = passesOf(join, side);
        return { ...stream, morsels: broadcastJoin(pass, stream.morsels, build, context), cheap: false };
      };

      const firstName = sideToStart(plan);
      const secondName = otherSide(firstName);
      const first = await open(firstName);
      const patience = Math.min(
        broadcastBytes,
        Math.max(largestPieceBytes, GENEROUS_ROW_BYTES * expected[firstName].rows),
      );
      const whole = join.type === "full" ? null : await first.wholeWithin(patience);
      if (whole) metered(context.meter, () => sendFilters(whole, routes[firstName]));
      const second = await open(secondName);

      const table = canBeTable(plan, firstName) ? whole : null;
      const mayBeSmaller =
        !table || (table.length > Math.max(FEW_ROWS, expected[secondName].rows) && firstName !== plan.points);
      if (canBeTable(plan, secondName) && mayBeSmaller) {
        const smaller = await second.wholeWithin(table ? first.bytes : broadcastBytes);
        if (smaller) return broadcast(secondName, smaller, first);
      }
      const larger = canBeTable(plan, firstName) && (await first.wholeWithin(broadcastBytes));
      if (larger) return broadcast(firstName, larger, second);

      const [leftSide, rightSide] = (firstName === "left" ? [first, second] : [second, first]).map(
        (side) => side.stream,
      );
      const run = (description: Join, morsels: Morsels) => joinLarge(description, morsels, rightSide.morsels, context);
      if (keepsLeft && isObserved) return keepingLeft(join, leftSide, run, context);
      return { partitionCount: 1, morsels: run(join, leftSide.morsels), cheap: false };
    },
  };
}

/** A preserved side cannot be broadcast, as no single task knows its unmatched rows. */
function canBeTable({ join: { type }, keepsLeft }: JoinPlan, side: SideName): boolean {
  return (type === "inner" && !keepsLeft) || (type !== "full" && side === (type === "right" ? "left" : "right"));
}

function sideToStart(plan: JoinPlan): SideName {
  const { join, expected, routes, points } = plan;
  if (points && canBeTable(plan, points) && expected[points].rows <= MOST_POINTS) return points;
  const usual = canBeTable(plan, "right") || join.type === "full" ? "right" : "left";
  const other = otherSide(usual);
  const [usualRows, otherRows] = [expected[usual].rows, expected[other].rows];
  if (usualRows <= FEW_ROWS) return usual;
  if (canBeTable(plan, other)) return otherRows < usualRows ? other : usual;
  return routes[other].length > 0 && FILTER_GAIN * otherRows < usualRows ? other : usual;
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
