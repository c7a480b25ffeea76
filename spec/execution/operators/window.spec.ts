import { expect } from "chai";
import fc from "fast-check";
import { col, lag, lead, nth_value, ntile, rank, Window } from "../../../lib/index.js";
import { replacing, sessionOn, SPILLING, startWorkers, useSpillFolder } from "../../support/execution.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { seededIntegers } from "../../support/sort-cases.js";
import { naiveWindow, OVER_FRAMES, OVER_PLACES } from "../../support/window-oracle.js";

const distance = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -250, max: 250 }));
const frame = fc
  .tuple(fc.constantFrom("ROWS", "RANGE"), distance, distance, fc.nat(2), fc.nat(2))
  .map(([unit, a, b, fromStart, toEnd]) => ({
    unit,
    start: fromStart === 0 ? -Infinity : Math.min(a, b),
    end: toEnd === 0 ? Infinity : Math.max(a, b),
  }));
const call = fc.oneof(
  { weight: 2, arbitrary: fc.record({ text: fc.constantFrom(...Object.keys(OVER_FRAMES)), frame }) },
  { weight: 1, arbitrary: fc.record({ text: fc.constantFrom(...Object.keys(OVER_PLACES)) }) },
);
const windowCase = fc.record({
  seed: fc.integer(),
  rows: fc.constantFrom(0, 9, 150, 450, 450),
  keys: fc.constantFrom(2, 30, 600),
  partitioned: fc.boolean(),
  order: fc.record({ descending: fc.boolean(), nullsFirst: fc.boolean() }),
  calls: fc.array(call, { minLength: 4, maxLength: 6 }),
});

/** Half of the rows are in one partition, and the text is long, so that a small budget cuts that one into many chunks. */
function tableOf({ seed, rows, keys }) {
  const below = seededIntegers(seed);
  const orNull = (value) => (below(5) === 0 ? null : value);
  return Array.from({ length: rows }, (_, id) => ({
    id,
    p: orNull(below(2) * below(12)),
    k: orNull(below(keys)),
    v: orNull(below(2000) - 1000),
    s: orNull(String(below(1000)).padEnd(90, "x")),
  }));
}

function boundText(offset) {
  if (offset === 0) return "CURRENT ROW";
  return `${Number.isFinite(offset) ? Math.abs(offset) : "UNBOUNDED"} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
}

function callText({ partitioned, order: { descending, nullsFirst } }, { text, frame }) {
  const order = `ORDER BY k ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
  const frameText = frame ? `${frame.unit} BETWEEN ${boundText(frame.start)} AND ${boundText(frame.end)}` : "";
  return `${text} OVER (${partitioned ? "PARTITION BY p" : ""} ${order} ${frameText})`;
}

async function agreesWithOracle(spark, seed, numRuns) {
  const property = fc.asyncProperty(windowCase, async (window) => {
    const table = tableOf(window);
    const calls = window.calls.map((call, i) => `${callText(window, call)} AS c${i}`);
    const input = spark.createDataFrame(table, "id INT, p INT, k INT, v INT, s STRING");
    const actual = [];
    for (const row of await input.selectExpr("id", "s", ...calls).collect()) {
      actual[row.id] = Object.values(row).slice(2);
    }
    expect(actual, calls.join(", ")).to.deep.equal(naiveWindow(table, window));
  });
  await fc.assert(property, { seed, numRuns, endOnFailure: true });
}

const valuesOf = async (frame) => (await frame.collect()).map((row) => Object.values(row)[0]);

describe("window functions", () => {
  const folder = useSpillFolder();
  const spark = sessionOn(1);

  it("agree with their definitions", () => agreesWithOracle(spark, seed, 20));

  it("agree with them when a partition outgrows the budget", async () => {
    await agreesWithOracle(folder.session(1), seed + 1, 16);
    await folder.released();
  });

  it("agree with them on threads", async () => {
    await startWorkers(2);
    await agreesWithOracle(folder.session(3), seed + 2, 4);
    await folder.released();
  });

  it("add a running sum of doubles in row order, across chunks too", async () => {
    const sums = sessionOn(1, SPILLING).range(5000).selectExpr("sum(1 / (id + 1)) OVER (ORDER BY id)");
    let sum = 0;
    expect(await valuesOf(sums)).to.deep.equal(Array.from({ length: 5000 }, (_, id) => (sum += 1 / (id + 1))));
  });

  it("keep small values once a huge one has left the frame", async () => {
    const sums = spark.range(300).selectExpr("sum(if(id = 0, 1e300, 1D)) OVER (ORDER BY id ROWS 99 PRECEDING)");
    expect((await valuesOf(sums)).slice(100)).to.deep.equal(Array(200).fill(100));
  });

  it("overflow only where a frame does", async () => {
    const sums = (session, rows) =>
      valuesOf(session.range(4).selectExpr(`sum(4000000000000000000) OVER (ORDER BY id ROWS ${rows} PRECEDING)`));
    expect((await sums(spark, 1))[3]).to.equal(8n * 10n ** 18n);
    await failureOf(sums(spark, 2), "ARITHMETIC_OVERFLOW");
    const lenient = sessionOn(1, { "spark.sql.ansi.enabled": false });
    expect((await sums(lenient, 2))[3]).to.equal(BigInt.asIntN(64, 12n * 10n ** 18n));
  });

  it("take long frames of any aggregate in their stride", async () => {
    const masks = spark
      .range(60_000)
      .selectExpr("bit_xor(id) OVER (ORDER BY id ROWS BETWEEN 0 PRECEDING AND 39999 FOLLOWING)");
    const upTo = (n) => [n, 1, n + 1, 0][n % 4] ?? 0;
    const expected = Array.from({ length: 60_000 }, (_, id) => upTo(Math.min(59_999, id + 39_999)) ^ upTo(id - 1));
    expect((await valuesOf(masks)).map(Number).join()).to.equal(expected.join());
  });

  it("give the rows of a partition together and in order, and sort once for two windows", async () => {
    const window = Window.partitionBy(col("id").mod(2)).orderBy(col("id").desc());
    const ranked = spark.range(5).withColumn("r", rank().over(window));
    const both = ranked.withColumn("before", lag("r").over(window));
    expect(await valuesOf(both)).to.deep.equal([4n, 2n, 0n, 3n, 1n]);
    expect(await valuesOf(both.select("before"))).to.deep.equal([null, 1, 2, null, 1]);
    const printed = [];
    await replacing(
      console,
      "log",
      () => (text) => printed.push(text),
      () => both.explain(),
    );
    expect(printed.join().match(/Sort/g)).to.have.length(1);
  });

  it("leave rows in their partitions when those keep each window partition whole", async () => {
    const hashed = spark.range(40).selectExpr("id % 9 AS p", "id").repartition(4, "p");
    const ranked = hashed.withColumn("r", rank().over(Window.partitionBy("p").orderBy("id")));
    const idsOf = async (frame) => (await frame.collectPartitions()).map((rows) => rows.map(({ id }) => id).sort());
    expect(await idsOf(ranked)).to.deep.equal(await idsOf(hashed));
  });

  it("have builders", async () => {
    const calls = [ntile(2), lag("id", 1, -1), lead("id", 2), nth_value("id", 2)];
    const rows = await spark
      .range(3)
      .select(...calls.map((call) => call.over(Window.orderBy("id"))))
      .collect();
    expect(rows.map(Object.values)).to.deep.equal([
      [1, -1n, 2n, null],
      [1, 0n, null, 1n],
      [2, 1n, null, 1n],
    ]);
  });
});
