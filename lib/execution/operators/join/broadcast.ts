import type { Batch } from "../../../columnar/batch.js";
import { withTaskMemory } from "../../../columnar/task-memory.js";
import { metered } from "../../runtime/metrics.js";
import { expectedRows, mapMorsels, type Morsels } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Shared } from "../../runtime/task-input.js";
import { ALL_ITEMS } from "../fan-out/attempt.js";
import { multiply, type Multiplication } from "../fan-out/multiply.js";
import { givesPairs, type Pass } from "./description.js";
import { buildTable, type JoinTable } from "./join-table.js";
import type { ProbeDetail, ProbeWork } from "./join-work.js";

/** A probe row may grow by this many bytes without its fan-out being measured first. */
const NARROW_ROW_BYTES = 512;

/** An existence test of up to this many candidates a row is short enough for one task. */
const SHORT_SEARCH = 32;

/**
 * Broadcast hash join. The table is built once, in shared memory, from a `build` side that is there already. The probe
 * side is streamed, and keeps its partitioning and its ordering.
 */
export function broadcastJoin(pass: Pass, probe: Morsels, build: Batch, context: OperatorContext): Morsels {
  const broadcast = metered(context.meter, () =>
    withTaskMemory(() => buildTable(build, pass, context.storage.allocate, context.settings)),
  );
  const work = new Shared<ProbeWork>({ kind: "join", task: "probe", pass, broadcast });
  const taskInputFor: Multiplication["taskInputFor"] = (taskInput, request) => {
    const detail: ProbeDetail = { request, block: 0 };
    return { kind: "combine", work, inputs: [[taskInput], []], detail };
  };
  if (!canFanOut(pass, broadcast)) {
    return mapMorsels(probe, (morsel) => ({ ...morsel, taskInput: taskInputFor(morsel.taskInput, ALL_ITEMS) }));
  }
  async function* jobs(): AsyncGenerator<Multiplication> {
    for await (const morsel of probe) yield { morsel, taskInputFor };
  }
  return multiply(expectedRows(probe), jobs(), context);
}

function canFanOut(pass: Pass, { largestGroup, widestRow }: JoinTable): boolean {
  if (!givesPairs(pass) && !pass.residual) return false;
  return largestGroup > (givesPairs(pass) ? 1 : SHORT_SEARCH) || widestRow > NARROW_ROW_BYTES;
}
