import type { PartitionBatch } from "../columnar/batch.js";
import type { PartitionedData } from "../columnar/local-data.js";
import { batchBytes } from "../columnar/size.js";
import type { RunOptions } from "../common/run-options.js";
import type { Settings } from "../common/settings.js";
import type { QueryResult } from "../plan/backend.js";
import { outputOf } from "../plan/operators.js";
import type { OptimizedPlan } from "../optimizer/optimize.js";
import { openParcel } from "../platform/threads.js";
import { noteGathered, reclaimDroppedResults } from "./memory/dropped-results.js";
import { runOperator, type Operator } from "./operators/operator.js";
import { planPhysical } from "./planner/plan-physical.js";
import { taskRunner } from "./run-task.js";
import { metricsOf, type Meter, type Metrics } from "./runtime/metrics.js";
import { expectedRows, type Morsels } from "./runtime/morsel.js";
import { OperatorContext } from "./runtime/operator-context.js";
import { RunningQuery } from "./runtime/running-query.js";

type RunningPlan = Omit<QueryResult, "fields">;

/** Runs an optimised plan lazily, as the caller pulls its batches. */
export function runPlan(plan: OptimizedPlan, settings: Settings, options: RunOptions = {}): RunningPlan {
  return start(plan, settings, options, "deliver");
}

/** The same, for a caller that keeps every batch. The first comes only when all are computed. */
export function gatherPlan(plan: OptimizedPlan, settings: Settings, options: RunOptions = {}): RunningPlan {
  return start(plan, settings, options, "gather");
}

/** Runs an optimised plan and keeps its rows in memory. */
export async function retainPlan(
  plan: OptimizedPlan,
  settings: Settings,
  options: RunOptions = {},
): Promise<PartitionedData> {
  const running = start(plan, settings, options, "retain");
  const batches: PartitionBatch[] = [];
  for await (const batch of running.batches) batches.push(batch);
  return { partitionCount: running.partitionCount(), batches };
}

/** Runs an optimised plan, drops its rows, and returns what each of its operators that ran has done. */
export async function measurePlan(
  root: Operator,
  settings: Settings,
  options: RunOptions,
): Promise<Map<Operator, Metrics>> {
  const meters = new Map<Operator, Meter>();
  await inQuery("Result", settings, options, async (context) => {
    const { morsels } = await runOperator(root, context, meters);
    for await (const finished of context.forOperator("Result", meters.get(root)).run(morsels, { kind: "deliver" }))
      void finished;
  });
  return new Map(Array.from(meters, ([operator, meter]) => [operator, metricsOf(meter)]));
}

/** Runs work as one query. `name` is the stage that its own tasks are reported as. */
export async function inQuery(
  name: string,
  settings: Settings,
  options: RunOptions,
  work: (context: OperatorContext) => Promise<void>,
): Promise<void> {
  const query = new RunningQuery(settings, options, taskRunner);
  let failed = true;
  try {
    query.checkRunning();
    await work(new OperatorContext(query, name));
    failed = false;
  } finally {
    await query.close();
    query.progress.reportEnd(failed);
  }
}

/** Closes a query whose iterator was dropped unfinished, since its `finally` never runs. */
const abandoned = new FinalizationRegistry<RunningQuery>((query) => void query.close());

/** Like `inQuery`, for work that yields. It starts when the first item is asked for, and ends when the loop is left. */
export async function* inLazyQuery<Item>(
  name: string,
  settings: Settings,
  options: RunOptions,
  work: (context: OperatorContext, query: RunningQuery) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  const query = new RunningQuery(settings, options, taskRunner);
  const heldByThisIterator = {};
  abandoned.register(heldByThisIterator, query, heldByThisIterator);
  let failed = false;
  try {
    query.checkRunning();
    yield* work(new OperatorContext(query, name), query);
  } catch (error) {
    failed = true;
    throw error;
  } finally {
    abandoned.unregister(heldByThisIterator);
    await query.close();
    query.progress.reportEnd(failed);
  }
}

function start(
  plan: OptimizedPlan,
  settings: Settings,
  options: RunOptions,
  kind: "deliver" | "gather" | "retain",
): RunningPlan {
  let partitionCount = 0;
  async function* batches(context: OperatorContext, query: RunningQuery): AsyncGenerator<PartitionBatch> {
    const stream = await runOperator(await planPhysical(plan, settings), context);
    partitionCount = stream.partitionCount;
    if (kind === "gather") yield* await gathered(stream.morsels, outputOf(plan.plan).length, context, query);
    else
      for await (const { partition, output } of context.run(stream.morsels, { kind }))
        yield { partition, batch: output };
  }
  return { batches: inLazyQuery("Result", settings, options, batches), partitionCount: () => partitionCount };
}

const TYPICAL_VALUE_BYTES = 8;

async function gathered(
  morsels: Morsels,
  columnCount: number,
  context: OperatorContext,
  query: RunningQuery,
): Promise<PartitionBatch[]> {
  reclaimDroppedResults(expectedRows(morsels) * columnCount * TYPICAL_VALUE_BYTES);
  const outputs = [];
  for await (const { partition, output } of context.run(morsels, { kind: "gather" }))
    outputs.push({ partition, output });
  // A query that has been cancelled has closed its parcels.
  query.checkRunning();
  const batches = outputs.map(({ partition, output }) => ({
    partition,
    batch: "parcel" in output ? openParcel(output.parcel) : output,
  }));
  noteGathered(batches.reduce((total, { batch }) => total + batchBytes(batch), 0));
  return batches;
}
