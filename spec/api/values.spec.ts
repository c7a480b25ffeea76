import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { expect } from "chai";
import { col, functions as F, lit } from "../../lib/index.js";
import { failureOf } from "../support/failure.js";
import { datesGoBackIn, randomColumnsAreValues } from "../support/value-semantics.js";
import { newSession } from "./support.js";

const spark = newSession();

describe("random columns", () => {
  randomColumnsAreValues(() => spark);

  it("keeps the draw of a DataFrame that reads a SQL view, also after the session changes", async () => {
    await spark.sql("CREATE OR REPLACE TEMP VIEW drawn AS SELECT uuid() AS r");
    const frame = spark.table("drawn");
    const rows = await frame.collect();
    await spark.conf.set("spark.sql.shuffle.partitions", 4);
    expect(await frame.union(frame).distinct().collect()).to.deep.equal(rows);
  });

  it("gives no seed to a function of the user's that has such a name", async () => {
    const own = newSession();
    own.udf.register("uuid", (...args) => args.length, "int");
    expect(await (await own.sql("SELECT uuid() AS n")).collect()).to.deep.equal([{ n: 0 }]);
  });
});

describe("dates", () => {
  datesGoBackIn(() => spark);

  const collected = async (sql) => (await (await spark.sql(`SELECT ${sql} AS v`)).collect())[0].v;
  const textOf = async (value) =>
    (
      await spark
        .range(1)
        .select(F.typeof(lit(value)), lit(value).cast("string"))
        .collect()
    ).map(Object.values)[0];

  it("come out as plain Dates", async () => {
    assert.deepStrictEqual(await collected("DATE'2024-02-29'"), new Date("2024-02-29"));
  });

  it("follow changes that are made to them", async () => {
    const [day, instant] = [
      await collected("DATE'2024-02-29'"),
      await collected("TIMESTAMP'2024-01-01 00:00:00.000001'"),
    ];
    day.setUTCDate(30);
    expect(await textOf(day)).to.deep.equal(["date", "2024-03-01"]);
    day.setUTCHours(5);
    expect(await textOf(day)).to.deep.equal(["timestamp", "2024-03-01 05:00:00"]);
    instant.setUTCSeconds(1);
    expect(await textOf(instant)).to.deep.equal(["timestamp", "2024-01-01 00:00:01"]);
  });

  it("make a DATE column together with others at midnight UTC, and with no others", async () => {
    const day = await collected("DATE'2024-02-29'");
    const typeWith = async (other) => (await spark.createDataFrame([{ v: other }, { v: day }]).schema()).simpleString();
    expect(await typeWith(new Date("2024-03-01"))).to.equal("struct<v:date>");
    expect(await typeWith(new Date("2024-03-01T10:00Z"))).to.equal("struct<v:timestamp>");
  });

  for (const TZ of ["America/Los_Angeles", "Pacific/Auckland"]) {
    it(`go back in on a machine in ${TZ}`, () => {
      const program = `
        import { SparkSession, col } from "flintframe";
        const days = await SparkSession.builder().create().sql("SELECT date_add(DATE'2012-01-01', int(id)) d FROM range(40)");
        const [{ d }] = await days.collect();
        const january = col("d").between(new Date("2012-01-01"), new Date("2012-01-31"));
        console.log(await days.where(col("d").equalTo(d)).count(), await days.where(january).count());`;
      const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], { env: { TZ } });
      expect(String(printed)).to.equal("1 31\n");
    });
  }
});

describe("a Column", () => {
  it("refuses JavaScript's operators", async () => {
    for (const use of [() => col("a") > 1, () => col("a") + 1, () => -col("a"), () => col("a") <= col("b")])
      expect((await failureOf(use)).message)
        .to.include("[CANNOT_CONVERT_COLUMN_INTO_VALUE]")
        .and.include(".gt(1)");
  });
});
