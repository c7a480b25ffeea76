// What must hold of DataFrames and their values in both modes. Each suite takes a way to get the session to test.
import { expect } from "chai";
import { col, DataFrame, expr, functions as F, lit, SparkSession } from "../../lib/index.js";

const valuesOf = async (frame: DataFrame) => (await frame.collect()).map((row) => Object.values(row));

export function randomColumnsAreValues(session: () => SparkSession): void {
  const draws = {
    "rand()": () => F.rand(),
    "randn()": () => F.randn(),
    "uuid()": () => F.uuid(),
    "uniform(0, 1000000000)": () => F.uniform(lit(0), lit(1_000_000_000)),
    "shuffle(sequence(1, 20))": () => F.shuffle(F.sequence(lit(1), lit(20))),
  };

  async function expectOneDraw(frame: DataFrame): Promise<void> {
    const rows = await valuesOf(frame);
    expect(await valuesOf(frame.where("id < 10").union(frame.where("id >= 10")))).to.deep.equal(rows);
    expect(new Set(rows.map(String)).size).to.equal(20);
  }

  for (const [sql, build] of Object.entries(draws)) {
    it(`draws ${sql} once for a DataFrame and all that derive from it`, async () => {
      await expectOneDraw(session().range(20).withColumn("r", build()));
      await expectOneDraw(session().range(20).selectExpr("id", sql));
      await expectOneDraw(await session().sql(`SELECT id, ${sql} FROM range(20)`));
    });
  }

  it("splits rows by a random column without losing or repeating one", async () => {
    for (const draw of [F.rand(), expr("RAND()"), F.call_function("random"), expr("(SELECT 0) + rand()")]) {
      const marked = session().range(1000).withColumn("r", draw);
      const both = marked.where("r < 0.8").union(marked.where("r >= 0.8"));
      expect(await valuesOf(both.selectExpr("count(*)", "count(DISTINCT id)"))).to.deep.equal([[1000n, 1000n]]);
    }
  });

  it("keeps the rows of a random filter, order and sample", async () => {
    const ids = session().range(200);
    const sampled = await session().sql("SELECT * FROM (FROM range(200)) TABLESAMPLE (50 PERCENT)");
    for (const frame of [ids.where("rand() < 0.5"), ids.orderBy(expr("rand()")).limit(100), sampled])
      expect(await valuesOf(frame.select("id"))).to.deep.equal(await valuesOf(frame));
  });

  it("leaves a drawn seed out of the names of columns", async () => {
    expect(await session().range(1).selectExpr("rand()", "uniform(1, 5)").columns()).to.deep.equal([
      "rand()",
      "uniform(1, 5)",
    ]);
    expect(await (await session().sql("SELECT rand() < 2")).columns()).to.deep.equal(["(rand() < 2)"]);
  });

  it("repeats a builder's column, and draws SQL text for each place, as Spark does", async () => {
    const [built, written] = [F.rand(), expr("rand()")];
    const pairs = session().range(1).select(built.equalTo(built).as("built"), written.equalTo(written).as("written"));
    expect(await pairs.collect()).to.deep.equal([{ built: true, written: false }]);
    const subqueries = await session().sql("SELECT (SELECT rand()) = (SELECT rand()) AS same");
    expect(await subqueries.collect()).to.deep.equal([{ same: false }]);
  });

  it("draws anew for each mention of a SQL view, and once for a DataFrame's view", async () => {
    await session().sql("CREATE OR REPLACE TEMP VIEW drawn AS SELECT rand() AS r");
    await session().range(1).selectExpr("rand() AS r").createOrReplaceTempView("kept");
    const distinct = async (view: string) =>
      (await session().sql(`SELECT * FROM ${view} UNION SELECT * FROM ${view}`)).count();
    expect([await distinct("drawn"), await distinct("kept")]).to.deep.equal([2, 1]);
  });
}

export function datesGoBackIn(session: () => SparkSession): void {
  for (const zone of ["America/Los_Angeles", "Asia/Tokyo"]) {
    describe(`in ${zone}`, () => {
      let days: DataFrame;
      let rows: Record<string, Date>[];
      before(async () => {
        await session().conf.set("spark.sql.session.timeZone", zone);
        days = session()
          .range(60)
          .selectExpr(
            "date_add(DATE'2011-12-20', int(id)) AS d",
            "timestamp_micros(1325376000000000 + 1001 * id) AS ts",
            "timestampadd(HOUR, id, TIMESTAMP_NTZ'2012-03-11 00:30:00.000007') AS ntz",
          );
        await days.createOrReplaceTempView("days");
        rows = (await days.collect()) as typeof rows;
      });
      after(() => session().conf.set("spark.sql.session.timeZone", "UTC"));
      const count = async (condition: string, parameters: Parameters<SparkSession["sql"]>[1]) =>
        (await session().sql(`SELECT * FROM days WHERE ${condition}`, parameters)).count();

      it("finds the row that a value came from, by literal and by parameter", async () => {
        for (const name of ["d", "ts", "ntz"]) {
          expect(await days.where(col(name).equalTo(rows[2][name])).collect(), name).to.deep.equal([rows[2]]);
          expect(await days.where(col(name).gt(rows[59][name])).count(), name).to.equal(0);
          expect(await count(`${name} <= ?`, [rows[2][name]]), name).to.equal(3);
        }
      });

      it("gives a value its type again, in rows and inside other values", async () => {
        const again = session().createDataFrame(rows);
        expect((await again.schema()).simpleString()).to.equal("struct<d:date,ts:timestamp,ntz:timestamp_ntz>");
        expect(await again.exceptAll(days).count()).to.equal(0);
        const nested = session()
          .range(1)
          .select(lit([rows[0].d]).cast("string"), F.datediff(lit(rows[0].d), lit("2011-12-19")));
        expect(await valuesOf(nested)).to.deep.equal([["[2011-12-20]", 1]]);
      });

      it("takes a Date at midnight UTC for that day beside a DATE", async () => {
        const [first, last] = [new Date("2012-01-01"), new Date("2012-01-31")];
        expect(await days.where(col("d").between(first, last)).count()).to.equal(31);
        expect(await days.where(lit(first).eqNullSafe(col("d"))).count()).to.equal(1);
        expect(await days.where(col("d").isin(first, last)).count()).to.equal(2);
        expect(await count("d BETWEEN ? AND ?", [first, last])).to.equal(31);
        expect(await count("date_add(d, ?) = (?) OR d IN (?) AND ? > 0", [1, first, last, 5])).to.equal(2);
        expect(await count(":day = d -- a comment\n OR ts = :day", { day: first })).to.equal(2);
        const pivoted = days.groupBy().pivot("d", [first]).count();
        expect(await pivoted.collect()).to.deep.equal([{ "2012-01-01": 1n }]);
      });

      it("takes it for an instant anywhere else", async () => {
        const first = new Date("2012-01-01");
        expect(await days.where(col("ts").equalTo(first)).count()).to.equal(1);
        expect(await valuesOf(await session().sql("SELECT typeof(?)", [first]))).to.deep.equal([["timestamp"]]);
        expect(await count("d = TIMESTAMP'2012-01-01 00:00:00Z'", [])).to.equal(0);
      });
    });
  }
}
