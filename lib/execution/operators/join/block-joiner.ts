import { totalOf, type Morsel, type Morsels } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Shared } from "../../runtime/task-input.js";
import { Lease, multiply, type Multiplication } from "../fan-out/multiply.js";
import { materialise, morselOfBlock } from "../materialise.js";
import { givesPairs, otherSide, passesOf, type Join, type Pass, type SideName } from "./description.js";
import { tableBytes } from "./join-table.js";
import type { ProbeDetail, ProbeWork } from "./join-work.js";

/** Materialised morsels, which can be iterated repeatedly. */
type Stored = Iterable<Morsel> | AsyncIterable<Morsel>;

/** A block nested-loop join over hash tables, for a build side of any size. It yields jobs for `multiply`. */
export class BlockJoiner {
  /** The most build-side bytes in one hash table. */
  readonly blockBytes: number;
  private readonly works = new Map<string, Shared<ProbeWork>>();
  private blockCount = 0;

  constructor(private readonly context: OperatorContext) {
    this.blockBytes = 2 * context.sizes.pieceBytes;
  }

  /**
   * Probes one block of the build side after another. An unmatched row is known only at the last block, so until then
   * the probe rows are stored again with a matched flag.
   */
  async *jobs(pass: Pass, probe: Stored, build: Stored, lease: Lease): AsyncGenerator<Multiplication> {
    let probeLease = new Lease([], lease);
    let block: Morsel[] = [];
    let filled = 0;
    for await (const morsel of build) {
      const bytes = tableBytes(morsel.rows, morsel.bytes);
      if (block.length > 0 && filled + bytes > this.blockBytes) {
        if (givesPairs(pass)) yield* this.overBlock({ ...pass, gives: "inner" }, probe, block, probeLease);
        if (pass.gives !== "inner") {
          const marked = await this.mark(pass, probe, block, probeLease);
          probeLease.letGo();
          [pass, probe, probeLease] = [{ ...pass, marked: true }, marked, new Lease(marked, lease)];
        }
        [block, filled] = [[], 0];
      }
      block.push(morsel);
      filled += bytes;
    }
    yield* this.overBlock(pass, probe, block, probeLease);
    probeLease.letGo();
  }

  private mark(pass: Pass, probe: Stored, block: readonly Morsel[], lease: Lease): Promise<Morsel[]> {
    const everyColumn = { ...pass.probe, output: pass.probe.types.map((_, position) => position) };
    const jobs = this.overBlock({ ...pass, gives: "mark", probe: everyColumn }, probe, block, lease);
    return materialise(multiply(0, jobs, this.context), this.context);
  }

  private async *overBlock(
    pass: Pass,
    probe: Stored,
    build: readonly Morsel[],
    lease: Lease,
  ): AsyncGenerator<Multiplication> {
    const [work, block] = [this.workFor(pass), this.blockCount++];
    const taskInputFor: Multiplication["taskInputFor"] = (taskInput, request) => {
      const detail: ProbeDetail = { request, block };
      return { kind: "combine", work, inputs: [[taskInput], build.map((morsel) => morsel.taskInput)], detail };
    };
    const buildBytes = totalOf(build, "bytes");
    for await (const { taskInput, rows, bytes } of probe) {
      yield { morsel: { partition: 0, taskInput, rows, bytes: bytes + buildBytes }, taskInputFor, lease };
    }
  }

  /** Workers keep a shared value until the query ends, so equal passes share one. */
  private workFor(pass: Pass): Shared<ProbeWork> {
    const key = [pass.gives, pass.probeSide, pass.marked, pass.probe.output.length].join();
    if (!this.works.has(key)) this.works.set(key, new Shared({ kind: "join", task: "probe", pass, broadcast: null }));
    return this.works.get(key)!;
  }
}

/** Joins two sides of any size without keys: every block of one meets all of the other. */
export async function* nestedLoopJoin(
  join: Join,
  inputs: Readonly<Record<SideName, Morsels>>,
  context: OperatorContext,
): AsyncGenerator<Multiplication> {
  const stored: Morsel[] = [];
  const lease = new Lease(stored);
  const sides = {
    left: storedAsRead(inputs.left, stored, context),
    right: storedAsRead(inputs.right, stored, context),
  };
  const joiner = new BlockJoiner(context);
  for (const pass of passesOf(join, "right")) {
    yield* joiner.jobs(pass, sides[pass.probeSide], sides[otherSide(pass.probeSide)], lease);
  }
  lease.letGo();
}

/** Stores morsels only as they are first read, so that a LIMIT above waits for neither side. Each is added to `all`. */
function storedAsRead(morsels: Morsels, all: Morsel[], context: OperatorContext): Stored {
  const runs = context.run(morsels, { kind: "store", partitioner: null });
  const read: Morsel[] = [];
  return {
    async *[Symbol.asyncIterator]() {
      yield* read;
      for await (const { output } of runs) {
        const morsel = morselOfBlock(output, 0, context);
        read.push(morsel);
        all.push(morsel);
        yield morsel;
      }
    },
  };
}
