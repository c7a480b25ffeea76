// An exact percentile keeps every value of its group, which may exceed a task's memory. Such values go through the
// external sort. Only those at the ranks that the function reads are kept, each weighted by the values that it
// replaces, so the final task finds the same value at each of those ranks.
import type { Batch } from "../../../columnar/batch.js";
import { KeyTable } from "../../../columnar/hashing/key-table.js";
import { valueReader, vectorFromValues } from "../../../columnar/values.js";
import { doublesOf } from "../../../functions/kit/arrays.js";
import { functionNamed } from "../../../functions/registry.js";
import type { Value } from "../../../types/value.js";
import { appending, streamOf, totalOf, type Morsel, type Morsels } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { materialise } from "../materialise.js";
import { sortMorsels } from "../sort.js";
import { accumulatorOf, type AggregateWork, type Measure } from "./hash-aggregate.js";

/** A final task takes several times the size of its states. */
const mostStateBytes = ({ settings }: OperatorContext) => Math.min(settings.memoryLimit / 8, 128 * 2 ** 20);

/** Shrinks large percentile states to equivalent small ones. */
export async function withSmallPercentiles(
  states: readonly Morsel[],
  work: AggregateWork,
  context: OperatorContext,
): Promise<readonly Morsel[]> {
  const ranked = work.measures.filter(
    ({ call, gives }) => gives === "result" && functionNamed("aggregate", call.name).ranksRead,
  );
  if (ranked.length === 0 || totalOf(states, "bytes") <= mostStateBytes(context)) return states;
  const groups = new KeyTable(work.keys.map(({ type }) => type));
  const picked = new Map<Measure, Value[][]>();
  for (const measure of ranked)
    picked.set(measure, await pickRanks(states, measure, groups, work.keys.length, context));

  const emptying = appending(ranked.map(({ input }) => ({ kind: "emptyState", column: input as number })));
  const others = await materialise(states.map(emptying), context);
  const length = work.keys.length === 0 ? 1 : groups.size;
  const columns = work.measures.map((measure) => {
    const accumulator = accumulatorOf(measure, context.settings);
    accumulator.resize(length);
    const lists = picked.get(measure);
    const untouched = accumulator.state();
    return lists
      ? vectorFromValues(
          untouched.type,
          Array.from({ length }, (_, group) => lists[group] ?? []),
        )
      : untouched;
  });
  const batch = { length, columns: [...groups.keys(), ...columns] };
  return [...others, { partition: states[0].partition, taskInput: { kind: "batch", batch }, rows: length, bytes: 0 }];
}

/** For each group, pairs of a value and a weight. */
async function pickRanks(
  states: readonly Morsel[],
  { call, input }: Measure,
  groups: KeyTable,
  keyCount: number,
  context: OperatorContext,
) {
  const unnesting = appending([{ kind: "unnestState", column: input as number, keyCount }]);
  const rows = await materialise(
    states.map((state) => unnesting(retained(state))),
    context,
  );
  const groupsOf = ({ length, columns }: Batch) =>
    keyCount === 0 ? new Int32Array(length) : groups.add(columns.slice(0, keyCount), length);
  async function* batchesOf(morsels: Morsels) {
    for await (const { output } of context.run(morsels, { kind: "deliver" }, { counted: false }))
      yield {
        ids: groupsOf(output),
        values: output.columns[keyCount],
        weights: doublesOf(output.columns[keyCount + 1]),
      };
  }

  const counts: number[] = [];
  for await (const { ids, weights } of batchesOf(rows.map(retained)))
    for (let row = 0; row < ids.length; row++) counts[ids[row]] = (counts[ids[row]] ?? 0) + weights[row];
  // Including the last rank preserves the total weight. Ranks are popped from the end of each list.
  const wanted = counts.map((count) =>
    [count - 1, ...functionNamed("aggregate", call.name).ranksRead!(call, count)].sort((a, b) => b - a),
  );

  const [passed, lastPicked] = [counts.map(() => 0), counts.map(() => 0)];
  const picked = counts.map((): Value[] => []);
  const sorted = sortMorsels(rows, 0, [{ column: keyCount, ascending: true, nullsFirst: true }], context);
  for await (const { ids, values, weights } of batchesOf(streamOf(totalOf(rows, "rows"), sorted))) {
    const read = valueReader(values);
    for (let row = 0; row < ids.length; row++) {
      const group = ids[row];
      const ranks = wanted[group];
      passed[group] += weights[row];
      if (!(ranks[ranks.length - 1] < passed[group])) continue;
      while (ranks[ranks.length - 1] < passed[group]) ranks.pop();
      picked[group].push([read(row), passed[group] - lastPicked[group]]);
      lastPicked[group] = passed[group];
    }
  }
  return picked;
}

/** The morsel, without releasing its blocks. */
function retained(morsel: Morsel): Morsel {
  return { ...morsel, release: undefined };
}
