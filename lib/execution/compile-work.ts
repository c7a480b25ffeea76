import type { Settings } from "../common/settings.js";
import { compileAggregateWork } from "./operators/aggregate/hash-aggregate.js";
import { compileExplodeWork } from "./operators/generate.js";
import { compileJoinWork } from "./operators/join/join-work.js";
import { compileWindowWork } from "./operators/window/window-work.js";
import type { Combiner, Work } from "./runtime/task-input.js";

/** A thread loads this, and the operators with it, for its first query that groups, combines or multiplies rows. */
export function compileWork(work: Work, settings: Settings): Combiner<object> {
  switch (work.kind) {
    case "aggregate":
      return compileAggregateWork(work, settings);
    case "explode":
      return compileExplodeWork(work, settings);
    case "join":
      return compileJoinWork(work, settings);
    case "window":
      return compileWindowWork(work, settings);
  }
}
