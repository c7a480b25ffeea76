import { mergedMorsel, streamOf, totalOf, type Morsel } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Shared, type TaskInput } from "../../runtime/task-input.js";
import { materialise, replayable } from "../materialise.js";
import type { Execute } from "../operator.js";
import { cutStream, cutToFit, fitsOneTask, partitionPieces, rowsIn, type Piece } from "../pieces.js";
import { sortMorsels } from "../sort.js";
import type { BoundWindow } from "./bound-window.js";
import { largePartition } from "./large/partition.js";
import { windowTaskInput, type WindowWork } from "./window-work.js";

/** The requirements that the input already satisfies. */
interface Readiness {
  /** Each window partition lies within one input partition, so no shuffle is needed. */
  readonly clustered: boolean;
  readonly sorted: boolean;
}

/** Range-partitions rows by the PARTITION BY keys into cache-sized pieces. One task sorts and evaluates each. */
export function evaluateWindow(window: BoundWindow, { clustered, sorted }: Readiness): Execute {
  const work = new Shared<WindowWork>({ kind: "window", window });
  const keys = sorted ? [] : [...window.partitionKeys, ...window.orderKeys];
  const orderKeys = sorted ? [] : window.orderKeys;

  function inOneTask(morsels: readonly Morsel[], partition: number): Morsel {
    const inputs = morsels.map(({ taskInput }) => taskInput);
    const rows: TaskInput[] = keys.length > 0 ? [{ kind: "sort", inputs, keys }] : inputs;
    return mergedMorsel(morsels, partition, windowTaskInput(work, { kind: "partitions" }, [rows]));
  }

  async function* inBlocks(
    morsels: readonly Morsel[],
    partition: number,
    context: OperatorContext,
  ): AsyncGenerator<Morsel> {
    const ordered =
      orderKeys.length > 0
        ? streamOf(totalOf(morsels, "rows"), sortMorsels(morsels, partition, orderKeys, context))
        : morsels.map((morsel) => ({ ...morsel, partition }));
    const blocks = await materialise(ordered, context);
    if (blocks.length > 0) yield* largePartition(blocks, work, context);
  }

  async function* evaluate(groups: readonly Piece[], context: OperatorContext): AsyncGenerator<Morsel> {
    for await (const { partition, morsels } of cutToFit(groups, window.partitionKeys, context)) {
      if (fitsOneTask(morsels, context)) yield inOneTask(morsels, partition);
      else yield* inBlocks(morsels, partition, context);
    }
  }

  return async ([input], context) => {
    const groups = clustered
      ? partitionPieces(await replayable(input, context))
      : await cutStream(input, window.partitionKeys, context);
    const morsels = streamOf(rowsIn(groups), evaluate(groups, context));
    return { partitionCount: clustered ? input.partitionCount : 1, morsels, cheap: false };
  };
}
