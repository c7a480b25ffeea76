import type { Batch } from "../../../columnar/batch.js";
import { toShared } from "../../../columnar/share.js";
import { sliceBatch } from "../../../columnar/slice.js";
import { withTaskMemory } from "../../../columnar/task-memory.js";
import { readSegments, type ShuffleBlock } from "../../memory/shuffle-block.js";
import { metered } from "../../runtime/metrics.js";
import {
  expectedRows,
  MorselCursor,
  morselOf,
  streamOf,
  type Morsel,
  type MorselStream,
} from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { morselOfBlock } from "../materialise.js";
import type { Side } from "./description.js";
import { tableBytes } from "./join-table.js";
import { wholeOf } from "./join-work.js";

/** A side that has been read whole is probed in morsels of up to this many rows, so that the threads share it. */
const PROBED_ROWS = 32_768;

/** One side of a join, whose first morsels can be run to see whether it is small. No row is computed twice. */
export class PeekedSide {
  /** The size of the rows that have been read. */
  bytes = 0;
  private readonly cursor: MorselCursor;
  private readonly head: { readonly partition: number; readonly output: ShuffleBlock }[] = [];
  private all: Batch | undefined;
  private hasStarted = false;

  constructor(
    private readonly input: MorselStream,
    private readonly side: Side,
    private readonly context: OperatorContext,
  ) {
    this.cursor = new MorselCursor(input.morsels);
  }

  /** All the rows, in shared memory, if they take at most `limit` bytes. The answer is the same however far it has read. */
  async wholeWithin(limit: number): Promise<Batch | null> {
    const { context, cursor } = this;
    if (!this.all && this.bytes <= limit) {
      this.hasStarted = true;
      const morsels = streamOf(
        0,
        cursor.takeWhile(() => this.bytes <= limit),
      );
      for await (const { partition, output } of context.run(
        morsels,
        { kind: "store", partitioner: null },
        { counted: false },
      )) {
        this.head.push({ partition, output });
        this.bytes += tableBytes(output.length, output.bytes[0]);
      }
    }
    return this.bytes <= limit ? (this.all ??= metered(context.meter, () => this.joinHead())) : null;
  }

  /** The side's rows from the start. */
  get stream(): MorselStream {
    const { input, head, cursor, context } = this;
    if (!this.hasStarted) return input;
    if (this.all) return { ...input, morsels: [...this.slicesOf(this.all)], cheap: true };
    async function* morsels(): AsyncGenerator<Morsel> {
      for (const { output, partition } of head) yield morselOfBlock(output, partition, context);
      yield* cursor.takeWhile(() => true);
    }
    return { ...input, morsels: streamOf(expectedRows(input.morsels), morsels()) };
  }

  private joinHead(): Batch {
    const { storage } = this.context;
    const blocks = this.head.map(({ output }) => output);
    if (blocks.length === 0) return wholeOf([], this.side);
    const segments = Float64Array.from(blocks.flatMap(({ ends }, block) => [block, 0, ends[0]]));
    const stored = blocks.map((block) => block.stored);
    const all = withTaskMemory(() => toShared(readSegments(stored, segments), storage.allocate));
    for (const block of stored) storage.free(block);
    return all;
  }

  private *slicesOf(all: Batch): Generator<Morsel> {
    const step = Math.ceil(
      Math.min(PROBED_ROWS, (all.length * this.context.sizes.morselBytes) / Math.max(1, this.bytes)),
    );
    let [start, end] = [0, 0];
    for (const [i, { partition, output }] of this.head.entries()) {
      end += output.length;
      if (this.head[i + 1]?.partition === partition) continue;
      for (; start < end; start = Math.min(start + step, end))
        yield morselOf(sliceBatch(all, start, Math.min(start + step, end)), partition);
    }
  }
}
