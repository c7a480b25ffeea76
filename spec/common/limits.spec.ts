import { expect } from "chai";
import { col, lit, type SparkSession } from "../../lib/index.js";
import { newSession } from "../api/support.js";
import { failureOf } from "../support/failure.js";

const sequence = <Item>(length: number, item: (index: number) => Item) => Array.from({ length }, (_, i) => item(i));
const rowsOf = async (spark: SparkSession, text: string) => (await spark.sql(text)).collect();

describe("bad input names its cause and leaves the session as it was", () => {
  const statements: [text: string, cause: string][] = [
    ["INSERT INTO t VALUES (2)", "[INSERT_COLUMN_ARITY_MISMATCH.NOT_ENOUGH_DATA_COLUMNS]"],
    ["INSERT INTO t VALUES (2, 'b'), (3000000000, 'c')", "[CAST_OVERFLOW_IN_TABLE_INSERT]"],
    ["INSERT INTO t VALUES (2, 'b'), (3, 'long')", "[EXCEED_LIMIT_LENGTH]"],
    ["INSERT OVERWRITE t SELECT 1 / (id - 99999), 'b' FROM range(100000)", "[DIVIDE_BY_ZERO]"],
    ["SELECT /*+ REPARTITION(0) */ * FROM t", "positive"],
    ["SELECT /*+ REPARTITION(1000001) */ * FROM t", "[LIMIT_EXCEEDED]"],
    ["SET spark.sql.shuffle.partitions = 0", "[INVALID_CONF_VALUE.REQUIREMENT]"],
    ["SET spark.sql.shuffle.partitions = 1.5", "[INVALID_CONF_VALUE.TYPE_MISMATCH]"],
    ["SET spark.sql.session.timeZone = Mars/Olympus", "Mars/Olympus"],
  ];
  const calls: [what: string, call: (spark: SparkSession) => unknown, cause: string][] = [
    ["a value of the wrong type", (spark) => spark.createDataFrame([[1], ["x"]], "age INT").collect(), "age"],
    ["a missing file", (spark) => spark.read.csv("missing.csv").createOrReplaceTempView("t"), "[PATH_NOT_FOUND]"],
    ["an invalid setting", (spark) => spark.conf.set("spark.sql.ansi.enabled", "maybe"), "true or false"],
    ["too much SQL", (spark) => spark.sql(`SELECT 1${" ".repeat(2 ** 26)}`), "[LIMIT_EXCEEDED]"],
    ["deep brackets", (spark) => spark.sql(`SELECT ${"(".repeat(1e5)}1${")".repeat(1e5)}`), "[LIMIT_EXCEEDED]"],
    ["a deep type", (spark) => spark.read.schema(`a ${"ARRAY<".repeat(150)}INT${">".repeat(150)}`), "[LIMIT_EXCEEDED]"],
    ["a deep expression", (spark) => spark.range(1).select(sum(50_000)).collect(), "[LIMIT_EXCEEDED]"],
    ["a deep plan", (spark) => incremented(spark, 30_000).collect(), "[LIMIT_EXCEEDED]"],
  ];
  for (const [text, cause] of statements) calls.push([text, (spark) => rowsOf(spark, text), cause]);

  for (const [what, call, cause] of calls) {
    it(what, async () => {
      const spark = newSession();
      await spark.sql("CREATE TABLE t (a INT, b VARCHAR(2))");
      await spark.sql("INSERT INTO t VALUES (1, 'a')");
      const settings = await rowsOf(spark, "SET");
      expect((await failureOf(() => call(spark))).message).to.contain(cause);
      expect(await rowsOf(spark, "SELECT * FROM t")).to.deep.equal([{ a: 1, b: "a" }]);
      expect(await rowsOf(spark, "SET")).to.deep.equal(settings);
    });
  }
});

describe("within the limits", () => {
  const spark = newSession();

  it("2,000 withColumn calls replace one column", async () => {
    expect(await incremented(spark, 2000).collect()).to.deep.equal([{ id: 2000n }]);
  });

  it("2,000 withColumn calls each add a column", async () => {
    let frame = spark.range(1).toDF("c0");
    for (let i = 1; i <= 2000; i++) frame = frame.withColumn(`c${i}`, col(`c${i - 1}`).plus(1));
    expect(Object.values((await frame.collect())[0])).to.deep.equal(sequence(2001, BigInt));
  });

  it("5,000 OR terms filter, in SQL and in the fluent API", async () => {
    const text = sequence(5000, (i) => `id = ${2 * i}`).join(" OR ");
    const column = sequence(5000, (i) => col("id").equalTo(2 * i)).reduce((left, right) => left.or(right));
    for (const condition of [text, column]) {
      expect(await spark.range(9997, 10_003).filter(condition).collect()).to.deep.equal([{ id: 9998n }]);
    }
  });

  it("an INSERT takes 100,000 rows", async () => {
    await spark.sql("CREATE TABLE big (a INT, b STRING)");
    await spark.sql(`INSERT INTO big VALUES ${sequence(100_000, (i) => `(${i}, 'r${i}')`).join(", ")}`);
    expect(await spark.table("big").count()).to.equal(100_000);
    expect(await rowsOf(spark, "SELECT * FROM big ORDER BY a DESC LIMIT 1")).to.deep.equal([{ a: 99999, b: "r99999" }]);
  });

  it("a column may be called __proto__ or 1", async () => {
    const rows = JSON.parse('[{"__proto__": "a", "1": 2}, {"__proto__": "b", "1": 1}]');
    await spark.createDataFrame(rows).createOrReplaceTempView("odd");
    const frames = [spark.table("odd").orderBy("1"), await spark.sql("SELECT * FROM odd ORDER BY __proto__ DESC")];
    for (const frame of frames)
      expect(JSON.stringify(await frame.collect())).to.equal(JSON.stringify(rows.toReversed()));
  });
});

function sum(terms: number) {
  return sequence(terms, lit).reduce((left, right) => left.plus(right));
}

function incremented(spark: SparkSession, times: number) {
  return sequence(times, () => col("id").plus(1)).reduce((frame, next) => frame.withColumn("id", next), spark.range(1));
}
