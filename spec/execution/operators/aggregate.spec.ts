import { expect } from "chai";
import fc from "fast-check";
import { col, count, count_distinct, percentile, product, sum_distinct } from "../../../lib/index.js";
import { sessionOn, SPILLING, startWorkers, THREADED } from "../../support/execution.js";
import { seed } from "../../support/seed.js";

const present = (rows, column) => rows.map((row) => row[column]).filter((value) => value !== null);
const distinct = (values) => [...new Set(values)];
const orNull = (values, compute) => (values.length > 0 ? compute(values) : null);
const total = (values) => orNull(values, () => values.reduce((sum, value) => sum + BigInt(value), 0n));
const sorted = (values) => [...values].sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
const middle = (values) => (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;

/** Each aggregate, and what it gives for the rows of a group. */
const ORACLES = Object.entries({
  "count(*)": (rows) => BigInt(rows.length),
  "sum(n)": (rows) => total(present(rows, "n")),
  "sum(CAST(big AS DECIMAL(25, 0)))": (rows) => total(present(rows, "big"))?.toString() ?? null,
  "avg(n)": (rows) => orNull(present(rows, "n"), (values) => Number(total(values)) / values.length),
  "min(n)": (rows) => sorted(present(rows, "n"))[0] ?? null,
  "max(s)": (rows) => sorted(present(rows, "s")).at(-1) ?? null,
  "bit_xor(big)": (rows) => orNull(present(rows, "big"), (values) => values.reduce((a, b) => a ^ b)),
  "first(s)": (rows) => rows[0]?.s ?? null,
  "last(n, true)": (rows) => present(rows, "n").at(-1) ?? null,
  "collect_list(s) FILTER (WHERE n > 0)": (rows) =>
    present(
      rows.filter(({ n }) => n > 0),
      "s",
    ),
  "median(n)": (rows) => orNull(sorted(present(rows, "n")), middle),
  "count(DISTINCT s)": (rows) => BigInt(distinct(present(rows, "s")).length),
  "sum(DISTINCT n) FILTER (WHERE big > 0)": (rows) =>
    total(
      distinct(
        present(
          rows.filter(({ big }) => big > 0),
          "n",
        ),
      ),
    ),
});

const cases = fc.record({
  rows: fc.constantFrom(0, 1, 40, 700),
  keyCount: fc.constantFrom(1, 7, 5000),
  keys: fc.subarray(["k", "s"]),
  oracles: fc.subarray(ORACLES, { minLength: 1, maxLength: 5 }),
  clustered: fc.boolean(),
});

async function check(spark, { rows, keyCount, keys, oracles, clustered }) {
  const table = `SELECT nullif(pmod(hash(id), ${keyCount}), 3) k, nullif(hash(id, 1) % 9, 0) n,
    nullif(concat('s', hash(id, 2) % 4), 's1') s, if(id % 5 = 0, NULL, xxhash64(id)) big FROM range(${rows})`;
  const groups = new Map(keys.length > 0 ? [] : [["", []]]);
  for (const row of await (await spark.sql(table)).collect()) {
    const name = keys.map((key) => row[key]).join();
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  const expected = [...groups].map(([name, members]) => [name, oracles.map(([, oracle]) => oracle(members))]);
  const input = clustered && keys.length > 0 ? `${table} DISTRIBUTE BY ${keys[0]}` : table;
  const columns = [...keys, ...oracles.map(([text], i) => `${text} AS a${i}`)];
  const result = await spark.sql(`SELECT ${columns} FROM (${input}) ${keys.length > 0 ? `GROUP BY ${keys}` : ""}`);
  const actual = (await result.collect()).map((row) => [
    keys.map((key) => row[key]).join(),
    oracles.map((_, i) => row[`a${i}`]),
  ]);
  expect(actual).to.have.length(expected.length);
  expect(Object.fromEntries(actual)).to.deep.equal(Object.fromEntries(expected));
}

describe("aggregation", () => {
  const modes = { "in memory": [1, {}], spilled: [1, SPILLING], "on threads": [2, { ...THREADED, ...SPILLING }] };
  for (const [mode, [threads, config]] of Object.entries(modes)) {
    it(`agrees with a naive grouping ${mode}`, async () => {
      if (threads > 1) await startWorkers(threads);
      const spark = await sessionOn(threads, config);
      await fc.assert(
        fc.asyncProperty(cases, (each) => check(spark, each)),
        { seed, numRuns: 15, endOnFailure: true },
      );
      await spark.stop();
    });
  }

  it("keeps a group in the partition of its key's hash when that partition has to be split", async () => {
    const spark = await sessionOn(1, SPILLING);
    const partitions = await spark
      .range(3000)
      .selectExpr("id * 3 AS id")
      .groupBy("id")
      .count()
      .selectExpr("pmod(hash(id), 4) AS home")
      .collectPartitions();
    expect(partitions.flat()).to.have.length(3000);
    expect(partitions.map((rows) => distinct(rows.map(({ home }) => home)))).to.deep.equal([[0], [1], [2], [3]]);
  });

  it("merges the keys that repeat after partial aggregation has given up", async () => {
    const spark = await sessionOn(1);
    const counts = "SELECT count(*) n, sum(id) total FROM range(0, 150000, 1, 1) GROUP BY id % 140000";
    const result = await spark.sql(`SELECT n, count(*) keys, sum(total) total FROM (${counts}) GROUP BY n ORDER BY n`);
    expect(await result.collect()).to.deep.equal([
      { n: 1n, keys: 130_000n, total: 9_749_935_000n },
      { n: 2n, keys: 10_000n, total: 1_499_990_000n },
    ]);
  });

  it("gives long batches the same totals as short ones", async () => {
    const query = `SELECT nullif(id % 50, 7) k, count(*), count(n), sum(n), avg(n), sum(n / 4), sum(id), try_sum(id * 1099511627776)
      FROM (SELECT id, nullif(hash(id) % 1000, 3) n FROM range(9000)) GROUP BY k ORDER BY k`;
    const answers = [{ "flintframe.memory.limit": "1m" }, SPILLING].map(async (config) => {
      const spark = await sessionOn(1, { ...config, "spark.default.parallelism": 1 });
      return (await spark.sql(query)).collect();
    });
    expect(await answers[0])
      .to.have.length(50)
      .and.to.deep.equal(await answers[1]);
  });

  it("keeps approx_percentile within its accuracy", async () => {
    const spark = await sessionOn(1);
    const result = await spark.sql(
      "SELECT approx_percentile(id * 7919 % 20000, array(0, 0.3, 0.9, 1), 50) p FROM range(20000)",
    );
    const [{ p }] = await result.collect();
    [0, 6000, 18_000, 19_999].forEach((exact, i) => expect(Number(p[i])).to.be.closeTo(exact, 20_000 / 50));
  });

  it("has builders for what SQL spells with clauses, or not at all", async () => {
    const spark = await sessionOn(1);
    const numbers = spark.range(1, 5).select(col("id"), col("id").mod(2).as("odd"));
    const row = await numbers
      .select(count("*"), count_distinct("odd"), sum_distinct("odd"), product("id"), percentile("id", [0.5, 1]).as("p"))
      .first();
    expect(row).to.deep.equal({
      "count(1)": 4n,
      "count(DISTINCT odd)": 2n,
      "sum(DISTINCT odd)": 1n,
      "product(id)": 24,
      p: [2.5, 4],
    });
  });
});
