import { expect } from "chai";
import { col, Window, type DataFrame } from "../../lib/index.js";
import { printPlan } from "../../lib/plan/print.js";
import { failureOf } from "../support/failure.js";
import { newSession } from "./support.js";

describe("the relational builders", () => {
  const spark = newSession();
  const t = spark.table("t");

  const labels: [DataFrame, string][] = [
    [t.rollup("a", "b").mean("c"), "NumericAggregate [c], [ROLLUP((a), (b))], name=avg"],
    [t.groupBy("a").pivot("b", [1]).count(), "Pivot [count(1) AS count], [a], FOR b IN (1)"],
    [t.dropDuplicates(["a", "b"]), "Distinct [a, b]"],
    [t.na.fill({ a: 1, b: true }), "FillNulls [a, b], [1, true]"],
    [t.na.drop("all", ["a"]), "DropNulls [a], least=1"],
    [t.na.replace("*", new Map([[1, 2]])), "ReplaceValues [1], [2]"],
    [t.melt(["a"], "k", "v"), "Unpivot [a], [v], includeNulls=true, nameColumn=k"],
    [t.select(t.col("a").isin(t), col("m").as(["k", "v"])), "Project [(a) IN (subquery), m AS (k, v)]"],
  ];
  for (const [frame, label] of labels) it(label, () => expect(printPlan(frame.plan).split("\n")[0]).to.equal(label));

  it("registers a function for SQL, and returns one that can be registered again", async () => {
    const twice = spark.udf.register("twice", (n: number) => n * 2, "int");
    spark.udf.register("doubled", twice);
    const frame = await spark.sql("SELECT twice(2) AS a, doubled(3) AS b");
    expect(await frame.withColumn("c", twice("a")).collect()).to.deep.equal([{ a: 4, b: 6, c: 8 }]);
  });

  const mistakes: [() => unknown, string][] = [
    [() => t.join(t, "a", "sideways"), 'no join type "sideways"'],
    [() => t.union(Promise.resolve(t) as never), "await it"],
    [() => spark.udf.register("f", ((text: string) => text.length) as never), "return type"],
    [() => t.sample(1.5), "from 0 to 1"],
    [() => t.cube("a").pivot("b"), "only groupBy"],
    [() => t.na.fill(null as never), "a string, a number or a boolean"],
    [() => Window.rowsBetween(0, 2 ** 31), "32-bit integer"],
    [() => col("a").over("w" as never), "a WindowSpec"],
  ];
  for (const [call, part] of mistakes)
    it(`says ${part}`, async () => expect((await failureOf(call)).message).to.contain(part));
});
