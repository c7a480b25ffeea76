import { asOneBatch } from "../../../columnar/concat.js";
import type { Settings } from "../../../common/settings.js";
import type { Combiner, TaskInput, Shared } from "../../runtime/task-input.js";
import { countedRows } from "./arguments.js";
import { compileCall, type BoundWindow, type FrameCall } from "./bound-window.js";
import { evaluatePartitions } from "./evaluate.js";
import { routeBlock } from "./large/route.js";
import { evaluateSegment, evaluateTotal, type PlacedSegment } from "./large/segment.js";
import { surveyBlock } from "./large/survey.js";

export interface WindowWork {
  readonly kind: "window";
  readonly window: BoundWindow;
}

/** What one task does. All but the first are for a partition that is too large for a task. */
export type WindowJob =
  /** Its input is sorted rows that make up whole partitions. */
  | { readonly kind: "partitions" }
  /** Its input is a block. */
  | { readonly kind: "survey" }
  /** Its inputs are a block and the survey's index. */
  | { readonly kind: "route"; readonly block: number }
  /** Its inputs are a block, the states before it and those after it. */
  | { readonly kind: "summarise"; readonly call: number }
  /** Its inputs are any block and the summary of the whole partition, which aggregates `rows` rows. */
  | { readonly kind: "total"; readonly call: number; readonly rows: number }
  /** Its inputs are each call's summaries, and then each block that it reads. */
  | { readonly kind: "segment"; readonly segment: PlacedSegment };

export function windowTaskInput(
  work: Shared<WindowWork>,
  job: WindowJob,
  inputs: readonly (readonly TaskInput[])[],
): TaskInput {
  return { kind: "combine", work, inputs, detail: job };
}

export function compileWindowWork({ window }: WindowWork, settings: Settings): Combiner<object> {
  const calls = window.calls.map((call) => compileCall(call, settings));
  return (inputs, detail) => {
    const job = detail as WindowJob;
    switch (job.kind) {
      case "partitions":
        return evaluatePartitions(window, calls, asOneBatch(inputs[0]));
      case "survey":
        return surveyBlock(window, calls, asOneBatch(inputs[0]));
      case "route":
        return routeBlock(window, calls, asOneBatch(inputs[0]), job.block, asOneBatch(inputs[1]));
      case "summarise": {
        const call = calls[job.call] as FrameCall;
        return call.kernel.summarise(inputs[1], countedRows(call, asOneBatch(inputs[0])).args, inputs[2]);
      }
      case "total":
        return evaluateTotal(calls[job.call] as FrameCall, asOneBatch(inputs[0]), inputs[1], job.rows);
      case "segment":
        return evaluateSegment(window, calls, job.segment, inputs.slice(calls.length).map(asOneBatch), inputs);
    }
  };
}
