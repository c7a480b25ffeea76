import { col } from "flintframe";

/** Each workload as each engine spells it. The other fields tell `verify` what to check. */
export function sortWorkloads({ pl, frame, df }) {
  const inSql = (clauses) => ({ duckdb: `SELECT * FROM t ${clauses}`, spark: `SELECT * FROM t ${clauses}` });
  const sortOn = (key) => ({
    ...inSql(`ORDER BY ${key}`),
    polars: () => frame.sort(key),
    ours: () => df.orderBy(key),
    keys: [key],
  });
  const oldestFirst = col("age").desc().nullsFirst();
  return {
    int: sortOn("k"),
    double: sortOn("d"),
    string: sortOn("name"),
    "two-keys": {
      ...inSql("ORDER BY zip, age DESC NULLS FIRST"),
      polars: () => frame.sort(["zip", "age"], [false, true]),
      ours: () => df.orderBy("zip", oldestFirst),
      keys: ["zip", "age"],
    },
    "sort-by": {
      duckdb: "SELECT * FROM t ORDER BY (hash(zip) % 200)::utinyint, age DESC NULLS FIRST",
      spark: "SELECT * FROM t DISTRIBUTE BY zip SORT BY age DESC NULLS FIRST",
      polars: () =>
        frame
          .withColumns(pl.col("zip").hash().modulo(200).cast(pl.UInt8).alias("p"))
          .sort(["p", "age"], [false, true])
          .drop("p"),
      ours: () => df.repartition("zip").sortWithinPartitions(oldestFirst),
      sortedBy: { key: "zip", partitions: 200, descending: "age" },
    },
    "top-100": {
      ...inSql("ORDER BY d DESC LIMIT 100"),
      polars: () => frame.lazy().sort("d", true).limit(100).collectSync(),
      ours: () => df.orderBy(col("d").desc()).limit(100),
      keys: ["d"],
      partial: true,
    },
  };
}
