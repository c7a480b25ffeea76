import { avg, count, rank, sum, Window } from "flintframe";

const ZIP_CODES = 40_000;

/** Each workload as each engine spells it. The other fields tell `verify` what to check. */
export function relationalWorkloads({ pl, frame, spark, df }) {
  const inSql = (query) => ({ duckdb: query, spark: query });
  const ids = Array.from({ length: ZIP_CODES }, (_, id) => id);
  const regionFrame = pl.DataFrame([
    pl.Series(
      "zip",
      ids.map((id) => 10000 + id),
      pl.Int32,
    ),
    pl.Series(
      "region",
      ids.map((id) => id % 50),
      pl.Int32,
    ),
  ]);
  const regionColumns = ["CAST(10000 + id AS INT) AS zip", "CAST(id % 50 AS INT) AS region"];
  const regions = spark.range(ZIP_CODES).selectExpr(...regionColumns);
  return {
    "group-by": {
      ...inSql("SELECT zip, CAST(count(*) AS INT) n, sum(d) s, avg(age) a FROM t GROUP BY zip ORDER BY zip"),
      polars: () =>
        frame.groupBy("zip").agg(pl.col("k").count().alias("n"), pl.col("d").sum(), pl.col("age").mean()).sort("zip"),
      ours: () =>
        df.groupBy("zip").agg(count("*").cast("int").as("n"), sum("d").as("s"), avg("age").as("a")).orderBy("zip"),
      keys: ["zip", "n"],
      sums: ["s", "a"],
      partial: true,
    },
    join: {
      ...inSql(
        `SELECT * FROM t JOIN (SELECT ${regionColumns.join(", ")} FROM range(${ZIP_CODES}) r(id)) z USING (zip)`,
      ),
      polars: () => frame.join(regionFrame, { on: "zip" }),
      ours: () => df.join(regions, "zip"),
      added: "region",
    },
    window: {
      ...inSql("SELECT *, CAST(rank() OVER (PARTITION BY zip ORDER BY d) AS INT) r FROM t"),
      polars: () => frame.withColumns(pl.col("d").rank("min").over("zip").alias("r")),
      ours: () => df.withColumn("r", rank().over(Window.partitionBy("zip").orderBy("d"))),
      added: "r",
    },
  };
}
