import type { Batch } from "../../../columnar/batch.js";
import { asOneBatch, concatBatches } from "../../../columnar/concat.js";
import { beyondTask, inTask } from "../../../columnar/task-memory.js";
import { vectorFromValues } from "../../../columnar/values.js";
import { fixedVector } from "../../../columnar/vector.js";
import type { Settings } from "../../../common/settings.js";
import { compileExpression } from "../../../functions/evaluation/compile.js";
import { DOUBLE } from "../../../types/sql-type.js";
import { sizesFor } from "../../runtime/sizes.js";
import type { Combiner } from "../../runtime/task-input.js";
import { ALL_ITEMS, attempt, type Attempt, type ItemRequest } from "../fan-out/attempt.js";
import type { Pass, Side } from "./description.js";
import { buildTable, type JoinTable } from "./join-table.js";
import { Matcher } from "./matcher.js";
import { fanOutOf, probe } from "./probe.js";

/** Its first input is the probe rows. The build rows are `broadcast`, or else its second input. */
export interface ProbeWork {
  readonly kind: "join";
  readonly task: "probe";
  readonly pass: Pass;
  readonly broadcast: JoinTable | null;
}

export interface ProbeDetail {
  readonly request: ItemRequest;
  /** Identifies the build rows, so that a thread can reuse its hash table. */
  readonly block: number;
}

/** The `number` task appends a row number that counts up from the task input's `detail`. */
export type JoinWork = ProbeWork | { readonly kind: "join"; readonly task: "number" };

export function compileJoinWork(work: JoinWork, settings: Settings): Combiner<Batch | Attempt> {
  return work.task === "probe" ? compileProbe(work, settings) : numberRows;
}

const latestTables = new WeakMap<ProbeWork, { block: number; table: JoinTable }>();

/** Each thread keeps its latest table for each `ProbeWork`, since many tasks probe one block. */
function tableFor(work: ProbeWork, block: number, parts: readonly Batch[], settings: Settings): JoinTable {
  const { pass, broadcast } = work;
  if (broadcast) return broadcast;
  const latest = latestTables.get(work);
  if (latest?.block === block) return latest.table;
  const table = beyondTask(() =>
    buildTable(parts.length > 0 ? concatBatches(parts) : wholeOf([], pass.build), pass, inTask, settings),
  );
  latestTables.set(work, { block, table });
  return table;
}

export function wholeOf(parts: readonly Batch[], { types }: Side): Batch {
  if (parts.length === 0) return { length: 0, columns: types.map((type) => vectorFromValues(type, [])) };
  return asOneBatch(parts);
}

function compileProbe(work: ProbeWork, settings: Settings): Combiner<Batch | Attempt> {
  const { pass } = work;
  const residual = pass.residual && compileExpression(pass.residual.condition, settings);
  const sizes = sizesFor(settings.memoryLimit);
  return ([probeParts, buildParts], detail) => {
    const { request, block } = detail as ProbeDetail;
    const matcher = new Matcher(
      wholeOf(probeParts, pass.probe),
      tableFor(work, block, buildParts, settings),
      pass,
      residual,
      settings,
    );
    if (request !== "attempt") return probe(matcher, pass, request);
    return attempt(matcher.batch, fanOutOf(matcher, pass, sizes), () => probe(matcher, pass, ALL_ITEMS));
  };
}

const numberRows: Combiner = ([parts], first) => {
  const { length, columns } = asOneBatch(parts);
  const numbers = new Float64Array(length);
  for (let row = 0; row < length; row++) numbers[row] = (first as number) + row;
  return { length, columns: [...columns, fixedVector(DOUBLE, numbers)] };
};
