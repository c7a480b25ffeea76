import { expect } from "chai";
import fc from "fast-check";
import { valueReader } from "../../lib/columnar/values.js";
import { runPlan } from "../../lib/execution/execute-plan.js";
import { optimize, optimizeForCount } from "../../lib/optimizer/optimize.js";
import { outputOf } from "../../lib/plan/operators.js";
import type { ResolvedPlan } from "../../lib/plan/resolved-plan.js";
import { seed } from "../support/seed.js";
import { settings } from "../support/settings.js";
import {
  after,
  analyzed,
  coalesce,
  limit,
  LOCAL,
  offset,
  orderBy,
  RANGE,
  repartition,
  select,
  sortBy,
  where,
  withColumn,
  type Verb,
} from "./plans.js";

const WITH_KEY = `(SELECT id, id % 3 AS k FROM ${RANGE})`;

/** Each row as text, partition by partition. */
async function partitionsOf(plan: ResolvedPlan): Promise<string[][]> {
  const result = runPlan({ plan }, settings);
  const rows: { partition: number; text: string }[] = [];
  for await (const { partition, batch } of result.batches) {
    const readers = batch.columns.map(valueReader);
    for (let row = 0; row < batch.length; row++)
      rows.push({ partition, text: readers.map((read) => read(row)).join() });
  }
  return Array.from({ length: result.partitionCount() }, (_, id) =>
    rows.filter(({ partition }) => partition === id).map(({ text }) => text),
  );
}

const small = fc.integer({ min: 1, max: 4 });
const rowVerbs = fc.constantFrom(
  ...["id > 2", "k <> 1", "id > 100", "k > 0 AND id % k = 0", "false", "id IS NOT NULL"].map(where),
  ...["(id + k) % 4", "1", "k + 2 * 3"].map((text) => withColumn("k", text)),
  withColumn("unused", "id * 2"),
  select("k", "id"),
);
const arrangingVerbs = fc.oneof(
  small.map((count) => repartition(count)),
  small.map((count) => repartition(count, "k")),
  small.map(coalesce),
  fc.constantFrom(sortBy("k", "-id"), orderBy("-id"), orderBy("k")),
);
const slices = fc.oneof(fc.nat(10).map(limit), fc.nat(10).map(offset));
const sources = fc.oneof(fc.constant(LOCAL), fc.constant(WITH_KEY));
const runs = { seed, numRuns: 150 };

describe("optimize", () => {
  it("keeps the rows of any plan, and their number when they are only counted", () => {
    // Which rows a slice keeps is settled only by a total order.
    const orderedSlices = slices.map(
      (slice): Verb =>
        (child) =>
          slice(orderBy("id")(child)),
    );
    const chains = fc.array(fc.oneof(rowVerbs, arrangingVerbs, orderedSlices), { maxLength: 7 });
    const property = fc.asyncProperty(sources, chains, async (source, verbs) => {
      const plan = await analyzed(source, ...verbs);
      const rows = (await partitionsOf(plan)).flat();
      expect((await partitionsOf(optimize(plan, settings))).flat()).to.have.members(rows);
      expect((await partitionsOf(optimizeForCount(plan, settings))).flat()).to.deep.equal(rows.map(() => ""));
    });
    return fc.assert(property, runs);
  });

  it("keeps the order of rows that are never repartitioned, ties included", () => {
    const sorts = fc.constantFrom(orderBy("k"), orderBy("-id"), orderBy("id % 2"));
    const property = fc.asyncProperty(sources, fc.array(fc.oneof(rowVerbs, sorts, slices)), async (source, verbs) => {
      const plan = await analyzed(source, ...verbs);
      expect((await partitionsOf(optimize(plan, settings))).flat()).to.deep.equal((await partitionsOf(plan)).flat());
    });
    return fc.assert(property, runs);
  });

  it("does not collapse shuffles that have a column dropped between them, as Spark does not", async () => {
    expect(await after(optimize)(LOCAL, repartition(2, "k"), select("id"), repartition(3))).to.deep.equal([
      "5 local rows",
      "HashShuffle [k], count=2",
      "Discard [k]",
      "RoundRobinShuffle count=3",
    ]);
  });

  it("needs no limit for local rows that a filter has left few enough", async () => {
    const plan = await analyzed(LOCAL, repartition(2), where("k > 0"), limit(3));
    expect(await partitionsOf(optimize(plan, settings))).to.have.length(2);
  });

  it("takes a chain of thousands of steps", async () => {
    const verbs = Array.from({ length: 1_000 }, () => [withColumn("id", "id + 1"), where("id > 0")]).flat();
    const optimized = optimize(await analyzed("range(2)", repartition(1), ...verbs), settings);
    expect(outputOf(optimized)).to.have.length(1);
    expect(await partitionsOf(optimized)).to.deep.equal([["1000", "1001"]]);
  });
});
