import type { Plan } from "../../plan/plan.js";
import type { Scope } from "../scope.js";

/** One occurrence of a DataFrame's plan in the tree. */
export interface FrameMatch {
  readonly scope: Scope;
  readonly depth: number;
}

/** The occurrences of DataFrames below one node. */
export interface FrameMatches {
  of(frame: Plan): readonly FrameMatch[];
  /** Whether the node may use a column that a projection below it has dropped. */
  readonly seesHidden: boolean;
}

export const NO_FRAMES: FrameMatches = { of: () => [], seesHidden: false };

const SEE_HIDDEN: readonly Plan["kind"][] = ["filter", "sort", "repartition"];

/** Records the scope of each plan that some `df.col("x")` refers to. */
export class DataFrameLog {
  private readonly matches = new Map<Plan, FrameMatch[]>();

  /** Call before resolving a node's inputs. The result then lists the occurrences of these frames among them. */
  watch(node: Plan, frames: readonly Plan[]): FrameMatches {
    for (const frame of frames) if (!this.matches.has(frame)) this.matches.set(frame, []);
    const starts = new Map(frames.map((frame) => [frame, this.matches.get(frame)?.length]));
    return {
      of: (frame) => this.matches.get(frame)?.slice(starts.get(frame)) ?? [],
      seesHidden: SEE_HIDDEN.includes(node.kind),
    };
  }

  isWatched(node: Plan): boolean {
    return this.matches.has(node);
  }

  note(node: Plan, scope: Scope, depth: number): void {
    this.matches.get(node)?.push({ scope, depth });
  }
}
