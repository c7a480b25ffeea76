import { expect } from "chai";
import { desc } from "../../lib/index.js";
import { replacing, sessionOn, startWorkers, useSpillFolder } from "../support/execution.js";

async function explained(df, mode) {
  let text;
  await replacing(
    console,
    "log",
    () => (line) => (text = line),
    () => df.explain(mode),
  );
  return text;
}

/** Each operator that ran, from the top, as its name and its rows. */
const countsIn = (text) =>
  Array.from(text.matchAll(/^[ :+-]*(\w+).*\(rows=(\d+)/gm), ([, name, rows]) => `${name} ${rows}`);

describe("explain", () => {
  const folder = useSpillFolder();
  const spark = sessionOn(1);

  it("analyzes each operator's rows and spilled bytes, on any number of threads", async () => {
    await startWorkers(2);
    for (const threads of [1, 2]) {
      const sorted = folder.session(threads).range(9000).where("id % 3 = 0").orderBy(desc("id"));
      const text = await explained(sorted, "analyze");
      expect(countsIn(text)).to.eql(["Sort 3000", "Filter 3000", "Range 9000"]);
      expect(text)
        .to.match(/^Sort .*time=\d+\.\d ms, spilled=[1-9]\d* B/m)
        .and.match(/Range .*spilled=0 B\)\nTotal: [\d.]+ ms/);
    }
  });

  it("shows that a repeated subplan runs once, and that a runtime filter reaches the scan", async () => {
    const twice = await spark.sql(`WITH totals AS (SELECT id % 10 AS k, sum(id) AS total FROM range(100) GROUP BY 1)
      SELECT k FROM totals WHERE total = (SELECT max(total) FROM totals)`);
    expect(countsIn(await explained(twice, "analyze")).filter((line) => /Range|Reuse/.test(line))).to.have.members([
      "Reuse 10",
      "Reuse 10",
      "Range 100",
    ]);
    expect(await twice.collect()).to.eql([{ k: 9n }]);
    const groups = `(SELECT id % 10 AS k FROM range(20000) GROUP BY 1)`;
    const [alone, shared] = [`FROM ${groups}`, `FROM ${groups} WHERE k IN ${groups}`].map((from) =>
      spark.sql(`SELECT k ${from}`),
    );
    expect(await (await shared).collectPartitions()).to.eql(await (await alone).collectPartitions());
    const joined = spark.range(50_000).join(spark.range(7), "id");
    expect(countsIn(await explained(joined, "analyze")).slice(-2)).to.eql(["Range 7", "Range 7"]);
  });

  it("does not share subplans that differ in a constant, a column or a random function", async () => {
    const source = (key) =>
      `(SELECT ${key} AS k, count(*) AS n FROM (SELECT id, id + 1 AS next FROM range(100)) GROUP BY 1)`;
    for (const [left, right] of [
      ["id % 10", "id % 11"],
      ["id", "next"],
      ["floor(rand(1) * 9)", "floor(rand(1) * 9)"],
    ]) {
      const df = await spark.sql(`SELECT * FROM ${source(left)} a JOIN ${source(right)} b USING (k)`);
      expect(await explained(df, "simple"), left).to.not.include("Reuse");
    }
  });

  it("keeps the partitions of groups that an aggregate above them can see", async () => {
    const groups = spark.range(20_000).join(spark.range(20_000), "id").selectExpr("id % 100 AS k").groupBy("k").count();
    expect(await groups.selectExpr("spark_partition_id() AS p").selectExpr("count(DISTINCT p) AS n").collect()).to.eql([
      { n: 4n },
    ]);
    expect(await explained(groups.selectExpr("max(count)"), "simple")).to.include("Aggregate hash(1)");
  });

  it("gives estimates by cost, and numbered operators when formatted, without running the query", async () => {
    const df = spark.range(1000).where("id < 100").selectExpr("raise_error('ran') AS x");
    expect(await explained(df, "cost")).to.match(
      /Filter .*, Statistics\(rowCount=10\d\)\n.*RangeScan .*rowCount=1000\)\n\n== Physical/,
    );
    const formatted = await explained(df, "formatted");
    expect(formatted)
      .to.match(/\+- Filter \(2\)\n/)
      .and.match(/\n\(2\) Filter\nArguments: \(id#\d+ < 100\)\n/);
    const [{ plan }] = await (await spark.sql("EXPLAIN FORMATTED SELECT * FROM range(3) WHERE id > 1")).collect();
    expect(plan).to.include("(2) Filter");
  });
});
