import { expect } from "chai";
import { analyze } from "../../lib/analyzer/analyze.js";
import { col, count, explode, expr, first, lit, SparkSession, sum, type DataFrame } from "../../lib/index.js";
import { descendants } from "../../lib/plan/traverse.js";
import { failureOf } from "../support/failure.js";
import { contextWith, query } from "./support.js";

const spark = SparkSession.builder().master("local[2]").config("spark.sql.shuffle.partitions", 4).create();
const rows = [
  [1, null, "x", 1.5, true],
  [1, 4, "7", NaN, null],
  [2, 6, null, null, false],
];
const frame = spark.createDataFrame(rows, "a int, b int, s string, d double, f boolean");

const valuesOf = async (result: DataFrame) => (await result.collect()).map((row) => Object.values(row));
const conditionOf = async (result: DataFrame) => (await failureOf(result.collect())).condition;
const nullabilityOf = async (result: DataFrame) => (await result.schema()).fields.map(({ nullable }) => nullable);

async function nodesOf(sql: string) {
  return [...descendants((await analyze(query(sql), contextWith())).plan)];
}

describe("the analysis of grouping", () => {
  after(() => spark.stop());

  it("filters and sorts by aggregates that were not selected", async () => {
    const counts = frame.groupBy("a").count();
    expect(await valuesOf(counts.filter("sum(b) > 4"))).to.eql([[2, 1n]]);
    expect(await valuesOf(counts.orderBy(sum(frame.col("b")).desc()).select("a"))).to.eql([[2], [1]]);
  });

  it("names the keys that are expressions, and takes no literal for a position", async () => {
    const grouped = frame.groupBy(col("a").plus(1), col("b").cast("string"), lit(7)).count();
    expect(await grouped.columns()).to.eql(["(a + 1)", "b", "7", "count"]);
  });

  it("leaves constant keys out of the hash", async () => {
    const partitions = await frame.groupBy(lit(2), "a").count().select("a").collectPartitions();
    expect(partitions).to.eql([[], [], [{ a: 2 }], [{ a: 1 }]]);
  });

  it("refuses an aggregate beside columns that are not grouped", async () => {
    expect(await conditionOf(frame.withColumn("z", sum("b")))).to.equal("MISSING_GROUP_BY");
  });

  it("sums every numeric column, keys included", async () => {
    expect(await frame.groupBy("a").sum().columns()).to.eql(["a", "sum(a)", "sum(b)", "sum(d)"]);
  });

  it("makes what reads a rolled-up key nullable", async () => {
    const rolledUp = await spark.sql("SELECT id, id + 1, isnull(id), grouping(id) FROM range(2) GROUP BY ROLLUP(id)");
    expect(await nullabilityOf(rolledUp)).to.eql([true, true, false, false]);
  });

  it("computes an aggregate once, however often it is written", async () => {
    const nodes = await nodesOf("SELECT sum(id), sum(id) + 1 FROM range(3) HAVING sum(id) > 0 ORDER BY sum(id)");
    expect(nodes.flatMap((node) => (node.kind === "aggregate" ? node.aggregations.size : []))).to.eql([1]);
  });

  it("gives windows that sort alike one node", async () => {
    const nodes = await nodesOf(
      "SELECT rank() OVER (ORDER BY id), sum(id) OVER (), lag(id) OVER (ORDER BY id) FROM range(3)",
    );
    expect(nodes.flatMap((node) => (node.kind === "window" ? node.windowings.size : []))).to.eql([1, 2]);
  });

  it("keeps the first row of each duplicate", async () => {
    expect(await valuesOf(frame.dropDuplicates("a").orderBy("a"))).to.eql([rows[0], rows[2]]);
    expect(await conditionOf(frame.dropDuplicates("z"))).to.equal("UNRESOLVED_COLUMN_AMONG_FIELD_NAMES");
  });

  it("sorts distinct rows by a column that was not selected", async () => {
    expect(await valuesOf(frame.select("a").distinct().orderBy(col("b").desc()))).to.eql([[2], [1]]);
  });

  it("finds the values to pivot on, null among them", async () => {
    const pivoted = frame.groupBy("a").pivot("f").agg(first("s"), count("b")).orderBy("a");
    expect((await pivoted.columns()).slice(0, 4)).to.eql(["a", "null_first(s)", "null_count(b)", "false_first(s)"]);
    expect(await valuesOf(pivoted)).to.eql([
      [1, "7", 1n, null, 0n, "x", 0n],
      [2, null, 0n, null, 1n, null, 0n],
    ]);
  });

  it("refuses to pivot on more than 10,000 values", async () => {
    const { message } = await failureOf(spark.range(10_001).groupBy().pivot("id").count().columns());
    expect(message).to.contain("more than 10000 distinct values");
  });

  it("explodes in withColumn, where one name must be enough", async () => {
    const exploded = frame
      .select("a")
      .limit(1)
      .withColumn("a", explode(expr("array(a, a + 1)")));
    expect(await valuesOf(exploded)).to.eql([[1], [2]]);
    expect(await conditionOf(frame.withColumn("z", explode(expr("map(a, b)"))))).to.equal("UDTF_ALIAS_NUMBER_MISMATCH");
  });

  it("describes numbers and text", async () => {
    expect(await valuesOf(frame.describe("b", "s", "f"))).to.eql([
      ["count", "2", "2"],
      ["mean", "5.0", "7.0"],
      ["stddev", "1.4142135623730951", null],
      ["min", "4", "7"],
      ["max", "6", "x"],
    ]);
    expect(await valuesOf(frame.summary("count_distinct", "50%"))).to.eql([
      ["count_distinct", "2", "2", "2", "2"],
      ["50%", "1", "4", "7.0", "1.5"],
    ]);
    expect(await nullabilityOf(frame.describe("a"))).to.eql([true, true]);
    expect(await conditionOf(frame.summary("x%"))).to.equal("UNRECOGNIZED_STATISTIC");
  });

  it("fills, drops and replaces in the columns of the value's kind, and takes NaN for missing", async () => {
    expect(await valuesOf(frame.na.fill(2.7))).to.eql([
      [1, 2, "x", 1.5, true],
      [1, 4, "7", 2.7, null],
      [2, 6, null, 2.7, false],
    ]);
    expect(await valuesOf(frame.na.drop(["d"]))).to.eql([rows[0]]);
    expect(await valuesOf(frame.na.drop(4))).to.eql([rows[0]]);
    expect(await valuesOf(frame.na.replace("*", new Map([[1, 2.7]])).select("a"))).to.eql([[2], [2], [2]]);
  });
});

describe("df.groupingSets", () => {
  it("shows a key once, however many sets name it", async () => {
    const grouped = SparkSession.builder()
      .create()
      .range(3)
      .withColumn("k", lit("a"))
      .groupingSets([["k", "id"], ["id"]], "k", "id");
    expect(await grouped.count().columns()).to.deep.equal(["k", "id", "count"]);
  });
});
