import type { Batch } from "../../../columnar/batch.js";
import { shareBatch } from "../../../columnar/share.js";
import { batchBytes } from "../../../columnar/size.js";
import {
  expectedRows,
  mapMorsels,
  MorselCursor,
  morselOf,
  streamOf,
  type Morsel,
  type Morsels,
} from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Shared } from "../../runtime/task-input.js";
import { ALL_ITEMS } from "../fan-out/attempt.js";
import { multiply, type Multiplication } from "../fan-out/multiply.js";
import { givesPairs, type Pass } from "./description.js";
import { tableBytes } from "./join-table.js";
import { tableFor, wholeOf, type ProbeDetail, type ProbeWork } from "./join-work.js";

/** A probe row may grow by this many bytes without its fan-out being measured first. */
const NARROW_ROW_BYTES = 256;

/** Broadcast hash join. The probe side is streamed, and keeps its partitioning and its ordering. */
export function broadcastJoin(pass: Pass, probe: Morsels, build: readonly Batch[], context: OperatorContext): Morsels {
  const broadcast = shareBatch(wholeOf(build, pass.build));
  const work = new Shared<ProbeWork>({ kind: "join", task: "probe", pass, broadcast });
  const taskInputFor: Multiplication["taskInputFor"] = (taskInput, request) => {
    const detail: ProbeDetail = { request, block: 0 };
    return { kind: "combine", work, inputs: [[taskInput], []], detail };
  };
  if (!canFanOut(work.value)) {
    return mapMorsels(probe, (morsel) => ({ ...morsel, taskInput: taskInputFor(morsel.taskInput, ALL_ITEMS) }));
  }
  async function* jobs(): AsyncGenerator<Multiplication> {
    for await (const morsel of probe) yield { morsel, taskInputFor };
  }
  return multiply(expectedRows(probe), jobs(), context);
}

function canFanOut(work: ProbeWork): boolean {
  if (!givesPairs(work.pass) && !work.pass.residual) return false;
  const table = tableFor(work, 0, []);
  return !table.isUnique || table.groupBytes.some((bytes) => bytes > NARROW_ROW_BYTES);
}

interface Peeked {
  /** All the rows, if they are few enough to broadcast. */
  readonly whole: readonly Batch[] | null;
  /** Replaces the original morsels, some of which have been consumed. */
  readonly morsels: Morsels;
}

/** Runs morsels until they end or exceed the broadcast limit. The batches are the same however far it reads. */
export async function peek(morsels: Morsels, context: OperatorContext): Promise<Peeked> {
  const cursor = new MorselCursor(morsels);
  const head: { partition: number; output: Batch }[] = [];
  let bytes = 0;
  const isSmall = () => bytes <= context.sizes.largestPieceBytes;

  for await (const finished of context.run(
    streamOf(0, cursor.takeWhile(isSmall)),
    { kind: "deliver" },
    { counted: false },
  )) {
    head.push(finished);
    bytes += tableBytes(finished.output.length, batchBytes(finished.output));
  }

  async function* again(): AsyncGenerator<Morsel> {
    for (let next = head.shift(); next; next = head.shift()) yield morselOf(next.output, next.partition);
    yield* cursor.takeWhile(() => true);
  }
  return {
    whole: isSmall() ? head.map(({ output }) => output) : null,
    morsels: streamOf(expectedRows(morsels), again()),
  };
}
