import { deepStrictEqual } from "node:assert";
import { expect } from "chai";
import fc from "fast-check";
import { WorkerHandle } from "../../lib/execution/runtime/worker-handle.js";
import { col, expr } from "../../lib/index.js";
import { replacing, sessionOn, SPILLING, startWorkers, THREADED } from "../support/execution.js";
import { seed } from "../support/seed.js";
import { arbitrarySortCase, inflate, sortColumns } from "../support/sort-cases.js";

const ROWS = 1200;
/** Rows that are only a view of their table need no storing, and so would never spill. */
const COMPUTED_LABEL = expr("concat('#', label)");
const names = (keys) => keys.map(({ field }) => col(field.name));

/** A sample is drawn morsel by morsel, so its bounds depend on the memory limit, though not on the threads. */
const SAMPLED = "a range shuffle that samples";

const QUERIES = {
  "ORDER BY": (df, keys) => df.orderBy(...sortColumns(keys)),
  "SORT BY": (df, keys) => df.sortWithinPartitions(...sortColumns(keys)).repartition(2),
  "CLUSTER BY": (df, keys) => df.clusterBy(...names(keys)),
  "a hash shuffle": (df, keys, count) => df.repartition(count, ...names(keys)),
  "a round-robin shuffle": (df, _, count) => df.repartition(count),
  // Four ranges or more take every row into their sample.
  "a range shuffle": (df, keys, count) => df.repartitionByRange(count + 3, ...sortColumns(keys)),
  [SAMPLED]: (df, keys, count) => df.repartitionByRange(1 + (count % 3), ...sortColumns(keys)),
  "OFFSET and LIMIT": (df, keys, count) =>
    df
      .orderBy(...sortColumns(keys))
      .offset(count)
      .limit(ROWS - 300),
};

const MODES = [
  { threads: 1, spills: true },
  { threads: 2, spills: false },
  { threads: 3, spills: true },
];

/** The partitions of a query, and how they were made. */
async function observe(df) {
  const seen = { spills: false, usesWorkers: false };
  const watch = (start) =>
    function (job) {
      seen.usesWorkers = true;
      start.call(this, job);
    };
  const onProgress = ({ spilledBytes }) => (seen.spills = spilledBytes > 0);
  const partitions = await replacing(WorkerHandle.prototype, "start", watch, () =>
    df.collectPartitions({ onProgress }),
  );
  return { partitions, seen };
}

describe("spilled, threaded and plain runs", () => {
  before(() => startWorkers(3));

  Object.entries(QUERIES).forEach(([title, query], index) => {
    it(`agree on ${title}`, async () => {
      const cases = arbitrarySortCase().filter(({ table }) => table.rows.length > 0);
      const property = fc.asyncProperty(cases, fc.nat(), async ({ table, keys, count }, rowSeed) => {
        // The label tells tied rows apart, and makes even the narrowest table outgrow the budget.
        const rows = inflate(table, ROWS, rowSeed).map((row, i) => ({ ...row, label: `${i}`.padStart(60) }));
        const schema = table.schema.add("label", "STRING");
        const run = (spark) =>
          observe(query(spark.createDataFrame(rows, schema).withColumn("label", COMPUTED_LABEL), keys, count));
        const plain = await run(sessionOn(1));
        expect(plain.seen).to.deep.equal({ spills: false, usesWorkers: false });
        const spilled = title === SAMPLED ? await run(sessionOn(1, SPILLING)) : plain;
        for (const { threads, spills } of MODES) {
          const { partitions, seen } = await run(sessionOn(threads, { ...THREADED, ...(spills && SPILLING) }));
          expect(seen).to.deep.equal({ spills, usesWorkers: threads > 1 });
          deepStrictEqual(partitions, (spills ? spilled : plain).partitions);
        }
      });
      await fc.assert(property, { seed: seed + index, numRuns: 4, endOnFailure: true });
    });
  });
});
