import { expect } from "chai";
import fc from "fast-check";
import { col, expr, lit, SparkSession, type DataFrame } from "../../lib/index.js";
import { assertDataFrameEqual, assertSortedWithinPartitions } from "../../lib/testing/index.js";
import { matchInAnyOrder } from "../../lib/testing/match-rows.js";
import { failureOf } from "../support/failure.js";
import { seed } from "../support/seed.js";

describe("flintframe/testing", () => {
  let spark: SparkSession;
  before(() => (spark = SparkSession.builder().master("local[1]").create()));
  after(() => spark.stop());
  const values = (...cells: string[]) => spark.sql(`SELECT * FROM VALUES (${cells.join("), (")}) AS t(v)`);
  const people = (): DataFrame =>
    spark.createDataFrame(
      [
        ["Ann", 50],
        ["Bo ", null],
        ["Cy", 18],
      ],
      "name STRING, age INT",
    );

  describe("assertDataFrameEqual", () => {
    it("ignores the order of rows unless asked", async () => {
      await assertDataFrameEqual(people().orderBy("age"), people());
      const failure = (
        await failureOf(assertDataFrameEqual(people().orderBy("age"), people(), { checkRowOrder: true }))
      ).message;
      expect(failure).to.contain('- row 0: { name: "Ann", age: 50 }\n+ row 0: { name: "Bo ", age: NULL }');
    });

    it("shows only the rows that differ", async () => {
      const expected = [{ name: "Cy", age: 18 }, { name: "Bo" }, ["Ann", 50]];
      expect((await failureOf(assertDataFrameEqual(people(), expected))).message.split("\n")).to.eql([
        "[DIFFERENT_ROWS] The rows differ (- expected, + actual). Without a match: 1 of 3 expected rows, 1 of 3 actual rows.",
        '- row 1: { name: "Bo", age: NULL }',
        '+ row 1: { name: "Bo ", age: NULL }',
      ]);
      expect((await failureOf(assertDataFrameEqual(spark.range(25), []))).message).to.match(/\.\.\. and 15 more$/);
    });

    it("compares schemas, and nullability if asked", async () => {
      const wider = people().withColumn("age", col("age").cast("bigint"));
      expect((await failureOf(assertDataFrameEqual(people(), wider))).message).to.contain(
        "  name: string\n- age: bigint\n+ age: int",
      );
      const nullable = spark.createDataFrame([[0n]], "id BIGINT");
      await assertDataFrameEqual(spark.range(1), nullable);
      const strictly = assertDataFrameEqual(spark.range(1), nullable, { ignoreNullable: false });
      expect((await failureOf(strictly)).message).to.contain("+ id: bigint not null");
      expect((await failureOf(assertDataFrameEqual(spark.range(1), [{ id: 0n, lost: 1 }]))).message).to.contain("lost");
    });

    it("compares partitions if asked, empty ones included", async () => {
      const [frame, options] = [spark.range(0, 2, 1, 3), { checkPartitions: true }];
      await assertDataFrameEqual(frame, [[], [[0n]], [[1n]]], options);
      expect((await failureOf(assertDataFrameEqual(frame, [[[0n]], [], [[1n]]], options))).message).to.contain(
        "partition 0",
      );
      expect((await failureOf(assertDataFrameEqual(frame, frame.coalesce(1), options))).message).to.contain(
        "but found 3",
      );
    });

    const pairs: [string[], string[], boolean][] = [
      [["1D", "double('nan')", "-0D"], ["0D", "1.000001D", "double('nan')"], true],
      [["map('a', array(1D), 'b', null)"], ["map('b', null, 'a', array(1.000001D))"], true],
      [["1D"], ["1.001D"], false],
      [["1D"], ["double('inf')"], false],
      [["1", "1", "2"], ["1", "2", "2"], false],
      [["'null'"], ["string(null)"], false],
      [["array(X'01', X'02')"], ["array(X'0102')"], false],
      [["'a' COLLATE UTF8_LCASE"], ["'A' COLLATE UTF8_LCASE"], false],
      [["TIMESTAMP'2020-01-01 00:00:00.000001'"], ["TIMESTAMP'2020-01-01 00:00:00.000002'"], false],
    ];
    for (const [actual, expected, equal] of pairs) {
      it(`takes ${actual} and ${expected} to be ${equal ? "equal" : "different"}`, async () => {
        const assertion = assertDataFrameEqual(await values(...actual), await values(...expected));
        if (equal) await assertion;
        else expect((await failureOf(assertion)).message).to.contain("[DIFFERENT_ROWS]");
      });
    }

    it("pairs as many close rows as trying every pairing does", () => {
      const rows = fc.array(fc.tuple(fc.nat(5), fc.nat(3)), { maxLength: 6 });
      const mostPairs = ([row, ...rest]: number[][], others: number[][]): number => {
        if (!row) return 0;
        const withPartner = (other: number[], at: number) =>
          row.every((x, i) => Math.abs(x - other[i]) <= 1) ? 1 + mostPairs(rest, others.toSpliced(at, 1)) : 0;
        return Math.max(mostPairs(rest, others), ...others.map(withPartner));
      };
      const alike = (side: number[][]) => side.map((floats) => ({ exact: "", floats }));
      const property = fc.property(rows, rows, (actual, expected) => {
        const unmatched = matchInAnyOrder(alike(actual), alike(expected), { rtol: 0, atol: 1 });
        expect(actual.length - unmatched.actual.length).to.equal(mostPairs(actual, expected));
      });
      fc.assert(property, { seed, numRuns: 1000 });
    });

    it("refuses bad arguments", async () => {
      expect((await failureOf(assertDataFrameEqual(values("1") as never, []))).message).to.contain("await it");
      expect((await failureOf(assertDataFrameEqual(people(), [], { checkOrder: true } as never))).message).to.contain(
        "checkOrder",
      );
      expect((await failureOf(assertDataFrameEqual(people(), [], { rtol: NaN }))).message).to.contain("rtol");
    });
  });

  describe("assertSortedWithinPartitions", () => {
    it("names the partition and the two rows", async () => {
      const frame = spark.range(0, 6, 1, 2).selectExpr("if(id = 5, 0, id) AS n");
      expect((await failureOf(assertSortedWithinPartitions(frame, "n"))).message.split("\n")).to.eql([
        "[ROWS_NOT_SORTED] Partition 1 is not sorted: row 2 belongs before row 1.",
        "  row 1: { n: 4 }",
        "  row 2: { n: 0 }",
      ]);
      await assertSortedWithinPartitions(frame.sortWithinPartitions("n"), "n");
    });

    it("takes directions, places for nulls, expressions and positions", async () => {
      for (const key of [col("age").desc().nullsFirst(), expr("-age"), lit(2), lit(1).desc()]) {
        await assertSortedWithinPartitions(people().sortWithinPartitions(key), lit("tie"), key);
        expect((await failureOf(assertSortedWithinPartitions(people(), key))).message).to.contain("[ROWS_NOT_SORTED]");
      }
    });

    it("compares across batches", async () => {
      const twice = spark.range(0, 3, 1, 1).union(spark.range(0, 3, 1, 1));
      await assertSortedWithinPartitions(twice, "id");
      expect((await failureOf(assertSortedWithinPartitions(twice.coalesce(1), "id"))).message).to.contain(
        "row 3 belongs before row 2",
      );
    });

    for (const ascending of [
      ["TIMESTAMP'2020-01-01 00:00:00.000001'", "TIMESTAMP'2020-01-01 00:00:00.000002'"],
      ["'a' COLLATE UTF8_LCASE", "'B' COLLATE UTF8_LCASE"],
      ["'é' COLLATE UNICODE", "'f' COLLATE UNICODE"],
      ["'\uFFFD'", "'😀'"],
      ["double('inf')", "double('nan')"],
      ["9.5", "10.5"],
      ["array(1, null)", "array(1, 0)"],
    ]) {
      it(`puts ${ascending.join(" before ")}`, async () => {
        await assertSortedWithinPartitions(await values(...ascending), "v");
        const reversed = await values(...ascending.toReversed());
        expect((await failureOf(assertSortedWithinPartitions(reversed, "v"))).message).to.contain("[ROWS_NOT_SORTED]");
      });
    }

    it("refuses no keys, and keys that have no order", async () => {
      expect((await failureOf(assertSortedWithinPartitions(people()))).message).to.contain("at least one key");
      expect((await failureOf(assertSortedWithinPartitions(await values("map(1, 2)"), "v"))).message).to.contain(
        "[DATATYPE_MISMATCH.INVALID_ORDERING_TYPE]",
      );
    });
  });
});
