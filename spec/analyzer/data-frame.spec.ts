import { expect } from "chai";
import { col, lit, SparkSession, type DataFrame } from "../../lib/index.js";
import { failureOf } from "../support/failure.js";

type Chain = (ids: DataFrame) => DataFrame;

describe("name resolution in the fluent API", () => {
  const spark = SparkSession.builder().master("local[2]").create();
  const ids = spark.range(3);
  const negated = (frame: DataFrame) => frame.select(lit(0).minus(col("id")).as("a"));

  after(() => spark.stop());

  const lastRows: Record<string, [Chain, object]> = {
    "a filter sees through a limit": [(df) => negated(df).limit(2).filter("id < 5"), { a: -1n }],
    "a filter sees through toDF": [(df) => df.toDF("a").filter("id < 2"), { a: 1n }],
    "a sort sees a dropped column": [
      (df) => df.withColumn("a", col("id")).drop("id").sort(col("id").desc()),
      { a: 0n },
    ],
    "a sort sees the newest column of a name": [
      (df) => df.withColumn("id", lit(0).minus(col("id"))).sort("id"),
      { id: 0n },
    ],
    "a cached frame still shows its hidden columns": [(df) => negated(df).cache().filter("id < 2"), { a: -1n }],
    "withColumns sees its earlier columns": [
      (df) => df.withColumns({ a: lit(1), b: col("a").plus(1) }),
      { id: 2n, a: 1, b: 2 },
    ],
    "withColumn takes the new spelling": [(df) => df.withColumn("ID", lit(1)), { ID: 1 }],
    "renames apply in turn": [(df) => df.withColumnsRenamed({ id: "a", a: "b" }), { b: 2n }],
    "drop ignores what is no column": [(df) => df.drop(col("z"), col("id").plus(1)), { id: 2n }],
    "drop takes every copy of a column": [(df) => df.select("id", "id").drop(col("id")), {}],
    "a chain of casts keeps the name": [(df) => df.select(col("id").cast("int").cast("string")), { id: "2" }],
    "a cast keeps an alias": [(df) => df.select(col("id").as("y").cast("int")), { y: 2 }],
    "an integer key is a position": [(df) => df.orderBy(lit(1).desc()), { id: 0n }],
  };
  for (const [title, [chain, row]] of Object.entries(lastRows)) {
    it(title, async () => expect((await chain(ids).collect()).at(-1)).to.eql(row));
  }

  const failures: Record<string, [Chain, string]> = {
    "nothing sees through an alias": [
      (df) => negated(df).as("x").filter("id > 1"),
      "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    ],
    "withColumn sees no hidden column": [
      (df) => negated(df).withColumn("z", col("id")),
      "UNRESOLVED_COLUMN.WITH_SUGGESTION",
    ],
    "withColumns refuses a repeated name": [(df) => df.withColumns({ a: lit(1), A: lit(2) }), "COLUMN_ALREADY_EXISTS"],
    "toDF needs a name for each column": [(df) => df.toDF("a", "b"), "ASSIGNMENT_ARITY_MISMATCH"],
  };
  for (const [title, [chain, condition]] of Object.entries(failures)) {
    it(title, async () => expect((await failureOf(chain(ids).schema())).condition).to.equal(condition));
  }
});
