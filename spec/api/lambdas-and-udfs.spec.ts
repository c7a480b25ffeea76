import { expect } from "chai";
import fc from "fast-check";
import { ArrayType, functions as F, IntegerType, SparkSession } from "../../lib/index.js";
import type { Column, DataFrame } from "../../lib/index.js";
import { failureOf } from "../support/failure.js";
import { seed } from "../support/seed.js";

describe("functions that take JavaScript functions", () => {
  let spark: SparkSession;
  let frame: DataFrame;
  before(() => {
    spark = SparkSession.builder().master("local[2]").create();
    frame = spark.createDataFrame([
      { x: 10, a: [1, 2], s: { b: { c: 1 } } },
      { x: 20, a: null, s: null },
    ]);
  });
  after(() => spark.stop());

  const valuesOf = async (column: Column, from = frame) =>
    (await from.select(column.as("v")).collect()).map(({ v }) => v);

  it("keeps the parameters of nested lambdas apart from each other and from columns", async () => {
    const sums = F.transform("a", (outer) =>
      F.transform("a", (inner, i) => outer.multiply(inner).plus(i).plus(F.col("x"))),
    );
    expect(await valuesOf(sums)).to.deep.equal([
      [
        [11, 13],
        [12, 15],
      ],
      null,
    ]);
  });

  it("sorts by a comparator, and finds distinct elements, as JavaScript does", async () => {
    const lists = fc.sample(fc.array(fc.nat(40), { maxLength: 70, size: "max" }), { seed, numRuns: 60 });
    const rows = spark.createDataFrame(
      lists.map((a) => ({ a })),
      "a ARRAY<INT>",
    );
    const sorted = F.array_sort("a", (left, right) => left.mod(7).minus(right.mod(7)));
    expect(await valuesOf(sorted, rows)).to.deep.equal(lists.map((a) => [...a].sort((l, r) => (l % 7) - (r % 7))));
    expect(await valuesOf(F.array_distinct("a"), rows)).to.deep.equal(lists.map((a) => [...new Set(a)]));
  });

  it("sets and drops nested fields, and leaves a null struct null", async () => {
    const changed = F.col("s").withField("b.d", F.col("x")).dropFields("b.C");
    expect(await valuesOf(changed)).to.deep.equal([{ b: { d: 10 } }, null]);
  });

  it("takes a DataType as the schema of JSON", async () => {
    expect(await valuesOf(F.from_json(F.to_json("a"), new ArrayType(IntegerType)))).to.deep.equal([[1, 2], null]);
  });

  it("passes a udf the values that users see, nulls included, and inside a lambda too", async () => {
    const summary = F.udf((a: number[] | null, x: number) => ({ n: BigInt(a?.length ?? x) }), "struct<n: bigint>");
    expect(await valuesOf(summary("a", "x"))).to.deep.equal([{ n: 2n }, { n: 20n }]);
    const doubled = F.udf((value: number) => 2 * value, IntegerType);
    expect(await valuesOf(F.transform("a", (item) => doubled(item)))).to.deep.equal([[2, 4], null]);
  });

  it("calls a udf of constants for every row", async () => {
    let calls = 0;
    expect(await valuesOf(F.udf(() => ++calls, "int")(F.lit(1)), spark.range(3))).to.deep.equal([1, 2, 3]);
  });

  it("runs a udf on the main thread while workers run the rest", async () => {
    const threaded = SparkSession.builder().master("local[2]").config("flintframe.threads.threshold", "0").create();
    const isRare = F.udf((id: bigint) => id % 1000n === 0n, "boolean");
    const count = threaded.range(20_000).repartition(3, F.col("id")).filter(isRare("id")).orderBy(isRare("id")).count();
    expect(await count.finally(() => threaded.stop())).to.equal(20);
  });

  it("reports what a udf throws as the cause", async () => {
    const thrown = new RangeError("too old");
    const error = await failureOf(
      valuesOf(
        F.udf(() => {
          throw thrown;
        }, "int")("x"),
      ),
    );
    expect([error.condition, error.cause]).to.deep.equal(["FAILED_EXECUTE_UDF", thrown]);
  });

  it("refuses a result of the wrong type, and a promise", async () => {
    expect((await failureOf(valuesOf(F.udf(() => "ten", "int")("x")))).message).to.contain("must return INT");
    expect((await failureOf(valuesOf(F.udf(() => Promise.reject(new Error()), "int")("x")))).message).to.contain(
      "promise",
    );
  });
});
