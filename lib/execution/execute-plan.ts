import type { PartitionBatch } from "../columnar/batch.js";
import type { PartitionedData } from "../columnar/local-data.js";
import type { RunOptions } from "../common/run-options.js";
import type { Settings } from "../common/settings.js";
import type { QueryResult } from "../plan/backend.js";
import { printTree } from "../plan/print.js";
import type { ResolvedPlan } from "../plan/resolved-plan.js";
import { openParcel } from "../platform/threads.js";
import { runOperator } from "./operators/operator.js";
import { planPhysical } from "./planner/plan-physical.js";
import { taskRunner } from "./run-task.js";
import type { Morsels } from "./runtime/morsel.js";
import { OperatorContext } from "./runtime/operator-context.js";
import { RunningQuery } from "./runtime/running-query.js";

type RunningPlan = Omit<QueryResult, "fields">;

/** Runs an optimised plan lazily, as the caller pulls its batches. */
export function runPlan(plan: ResolvedPlan, settings: Settings, options: RunOptions = {}): RunningPlan {
  return start(plan, settings, options, "deliver");
}

/** The same, for a caller that keeps every batch. The first comes only when all are computed. */
export function gatherPlan(plan: ResolvedPlan, settings: Settings, options: RunOptions = {}): RunningPlan {
  return start(plan, settings, options, "gather");
}

/** Runs an optimised plan and keeps its rows in memory. */
export async function retainPlan(
  plan: ResolvedPlan,
  settings: Settings,
  options: RunOptions = {},
): Promise<PartitionedData> {
  const running = start(plan, settings, options, "retain");
  const batches: PartitionBatch[] = [];
  for await (const batch of running.batches) batches.push(batch);
  return { partitionCount: running.partitionCount(), batches };
}

export function explainPhysical(plan: ResolvedPlan, settings: Settings): string {
  return printTree(
    planPhysical(plan, settings),
    (operator) => operator.children,
    (operator) => `${operator.name} ${operator.details()}`.trimEnd(),
  );
}

/** Closes a query whose iterator was dropped unfinished, since its `finally` never runs. */
const abandoned = new FinalizationRegistry<RunningQuery>((query) => void query.close());

function start(
  plan: ResolvedPlan,
  settings: Settings,
  options: RunOptions,
  kind: "deliver" | "gather" | "retain",
): RunningPlan {
  let partitionCount = 0;
  async function* batches(): AsyncGenerator<PartitionBatch> {
    const query = new RunningQuery(settings, options, taskRunner);
    const heldByThisIterator = {};
    abandoned.register(heldByThisIterator, query, heldByThisIterator);
    let failed = false;
    try {
      query.checkRunning();
      const context = new OperatorContext(query, "Result");
      const stream = await runOperator(planPhysical(plan, settings), context);
      partitionCount = stream.partitionCount;
      if (kind === "gather") yield* await gathered(stream.morsels, context, query);
      else
        for await (const { partition, output } of context.run(stream.morsels, { kind }))
          yield { partition, batch: output };
    } catch (error) {
      failed = true;
      throw error;
    } finally {
      abandoned.unregister(heldByThisIterator);
      await query.close();
      query.progress.reportEnd(failed);
    }
  }
  return { batches: batches(), partitionCount: () => partitionCount };
}

async function gathered(morsels: Morsels, context: OperatorContext, query: RunningQuery): Promise<PartitionBatch[]> {
  const outputs = [];
  for await (const { partition, output } of context.run(morsels, { kind: "gather" }))
    outputs.push({ partition, output });
  // A query that has been cancelled has closed its parcels.
  query.checkRunning();
  return outputs.map(({ partition, output }) => ({
    partition,
    batch: "parcel" in output ? openParcel(output.parcel) : output,
  }));
}
