import { failureOf } from "../../support/failure.js";
import { expect } from "chai";
import { call_function, col, desc, lit, spark_partition_id, udf } from "../../../lib/index.js";
import type { DataFrame, Progress, SparkSession } from "../../../lib/index.js";
import { printed } from "./support/output.js";
import { useSessions } from "./support/sessions.js";

const PEOPLE = [
  [94588, "Zen Hui", 50],
  [94588, "John V", null],
  [94511, "David K", 42],
  [94511, "Aryan B.", 18],
];
const people = (spark: SparkSession) => spark.createDataFrame(PEOPLE, "zip INT, name STRING, age INT");

async function gather<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

describe("actions on a cluster", () => {
  const suite = useSessions();

  const actions: Record<string, (frame: DataFrame) => Promise<unknown>> = {
    collect: (frame) => frame.collect(),
    collectPartitions: (frame) => frame.collectPartitions(),
    count: (frame) => frame.count(),
    isEmpty: (frame) => Promise.all([frame.isEmpty(), frame.where("age > 99").isEmpty()]),
    "take, head and first": (frame) => Promise.all([frame.take(3), frame.head(2), frame.first()]),
    tail: (frame) => frame.tail(2),
    toLocalIterator: (frame) => gather(frame.toLocalIterator()),
    toArrow: async (frame) => (await frame.toArrow()).toArray(),
    toArrowStream: async (frame) => (await gather(frame.toArrowStream())).flatMap((table) => table.toArray()),
    "schema and columns": async (frame) => [(await frame.schema()).simpleString(), await frame.columns()],
    showString: (frame) => Promise.all([frame.showString(2, 5), frame.showString(1, false, true)]),
    show: (frame) => printed(() => frame.show()),
    showPartitions: (frame) => printed(() => frame.showPartitions()),
    printSchema: (frame) => printed(() => frame.printSchema()),
    foreachPartition: async (frame) => {
      const visits: unknown[] = [];
      await frame.foreachPartition((rows, partition) => visits.push([partition, rows]));
      return visits;
    },
  };
  for (const [name, action] of Object.entries(actions)) {
    it(`${name}: the same as embedded`, async () => {
      const on = (spark: SparkSession) => action(people(spark).repartition(4, "zip").sortWithinPartitions(desc("age")));
      expect(await on(suite.remote)).to.deep.equal(await on(suite.embedded));
    });
  }

  it("numbers partitions as Spark does, with empty ones at both ends", async () => {
    const sparse = suite.remote.range(0, 5, 1, 5).where("id IN (1, 3)").select(spark_partition_id().as("id"));
    expect(await sparse.collectPartitions()).to.deep.equal([[], [{ id: 1 }], [], [{ id: 3 }], []]);
  });

  it("slices local rows into partitions", async () => {
    const partitions = await people(suite.remote).select("age").collectPartitions();
    expect(partitions.map((rows) => rows.map(({ age }) => age))).to.deep.equal([
      [50, null],
      [42, 18],
    ]);
  });

  it("keeps a partition of many batches together", async () => {
    const partitions = await suite.remote.range(0, 50_000, 1, 2).collectPartitions();
    expect(partitions.map((rows) => [rows.length, rows[0].id])).to.deep.equal([
      [25_000, 0n],
      [25_000, 25_000n],
    ]);
  });

  it("explains with Spark's plans", async () => {
    const frame = people(suite.remote).repartition("zip");
    expect(await printed(() => frame.explain()))
      .to.contain("Exchange hashpartitioning(zip")
      .and.not.contain("Logical");
    expect(await printed(() => frame.explain("extended"))).to.contain("== Optimized Logical Plan ==");
    expect(await printed(() => frame.explain("cost"))).to.contain("Statistics(sizeInBytes=");
    expect(await printed(() => frame.explain("formatted"))).to.match(/\(\d+\) Exchange\n/);
    await failureOf(frame.explain("analyze"), "UNSUPPORTED_FEATURE.REMOTE");
  });

  it("caches and uncaches", async () => {
    const frame = suite.remote.range(7).cache();
    expect(await printed(() => frame.explain())).to.contain("InMemory");
    expect(await frame.count()).to.equal(7);
    expect(await printed(() => frame.unpersist().explain())).not.to.contain("InMemory");
  });

  it("reports progress, and says when it is done", async () => {
    const reports: Progress[] = [];
    await suite.remote.range(100).collect({ onProgress: (report) => reports.push(report) });
    expect(reports.filter(({ done }) => done)).to.deep.equal([reports.at(-1)]);
    expect(reports.at(-1)?.stages.at(-1)).to.include({ name: "Result", rows: 100 });
  });

  it("reaches any of Spark's functions by name", async () => {
    const host = call_function("parse_url", lit("https://example.com/a"), lit("HOST")).as("host");
    expect(await suite.remote.range(1).select(host).collect()).to.deep.equal([{ host: "example.com" }]);
  });

  it("refuses a JavaScript function", async () => {
    const twice = udf((id: bigint) => id * 2n, "bigint");
    const query = suite.remote.range(3).select(twice(col("id")));
    const refusal = /^\[UNSUPPORTED_FEATURE\.REMOTE\].*JavaScript/;
    expect(await query.collect().catch((error) => error.message)).to.match(refusal);
    expect(() => suite.remote.udf.register("twice", twice)).to.throw(refusal);
  });
});
