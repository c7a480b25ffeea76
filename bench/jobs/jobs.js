import { join } from "node:path";
import { filesIn, people, quoted } from "./data.js";

/**
 * Each job as each engine spells it. A job on files writes to `out`. Our files must hold the same `checked` values as
 * DuckDB's, and each must be in `order`. A job on objects must give what `expected` does.
 */
export function jobsOn(folder, scale, out) {
  const { salesCsv, sales, visitsJson, visits, shards } = filesIn(folder);
  const [parquet, csv] = [join(out, "result.parquet"), join(out, "result.csv")];
  const copy =
    (query, target, options = "") =>
    (duck) =>
      duck.run(`COPY (${query}) TO ${quoted(target)} ${options}`);
  const ofSales =
    "order_id::bigint, part_id::bigint, quantity::double, price::double, tax::double, returned, shipped, received, handling, carrier, remark";
  const ofVisits = "id, visitor, time::timestamp, action, url, amount, address.town, address.postcode::int";
  const tidied = (day, item) =>
    `id, upper(action) AS action, ${day} AS day, ${item} AS item, lower(replace(address.town, ' ', '-')) AS town, round(amount * 1.25, 4) AS gross`;
  const onObjects = (count) => ({
    group: "objects",
    input: () => people(count),
    ours: ({ spark, desc }, rows) => spark.createDataFrame(rows).orderBy("name", desc("id")).collect(),
    polars: (pl, rows) => pl.readRecords(rows).sort(["name", "id"], [false, true]).toRecords(),
    arquero: (aq, rows) => aq.from(rows).orderby("name", aq.desc("id")).objects(),
    expected: (rows) => rows.toSorted((a, b) => (a.name === b.name ? b.id - a.id : a.name < b.name ? -1 : 1)),
  });
  return {
    "csv-to-table": {
      ours: ({ spark }) =>
        spark.read
          .options({ header: true, inferSchema: true })
          .csv(salesCsv)
          .repartition("carrier")
          .sortWithinPartitions("shipped", "order_id")
          .write.partitionBy("carrier")
          .parquet(out),
      duckdb: copy(
        `FROM ${quoted(salesCsv)} ORDER BY carrier, shipped, order_id`,
        out,
        "(FORMAT parquet, PARTITION_BY carrier)",
      ),
      checked: ofSales,
      order: "(shipped, order_id)",
    },
    "resort-parquet": {
      ours: ({ spark }) => spark.read.parquet(sales).orderBy("shipped", "part_id").write.parquet(out),
      duckdb: copy(`FROM ${quoted(sales)} ORDER BY shipped, part_id`, parquet),
      polars: (pl) =>
        pl.readParquet(sales).sort(["shipped", "part_id"]).writeParquet(parquet, { compression: "snappy" }),
      checked: ofSales,
      order: "(shipped, part_id)",
    },
    "json-latest": {
      ours({ spark, desc, row_number, Window }) {
        const newestFirst = Window.partitionBy("visitor").orderBy(desc("time"), "id");
        const ranked = spark.read.json(visitsJson).withColumn("rank", row_number().over(newestFirst));
        return ranked.where("rank = 1").drop("rank").orderBy("visitor").write.parquet(out);
      },
      duckdb: copy(
        `FROM ${quoted(visitsJson)} QUALIFY row_number() OVER (PARTITION BY visitor ORDER BY time DESC, id) = 1 ORDER BY visitor`,
        parquet,
      ),
      checked: ofVisits,
      order: "visitor",
    },
    "clean-text": {
      async ours({ spark }) {
        const columns = tidied(
          "date_format(to_timestamp(time), 'yyyy/MM/dd')",
          "int(regexp_extract(url, '/item/([0-9]+)', 1))",
        );
        await spark.read.parquet(visits).createOrReplaceTempView("visits");
        await (
          await spark.sql(`SELECT ${columns} FROM visits WHERE url LIKE '%from=%' ORDER BY item`)
        ).write.parquet(out);
      },
      duckdb: copy(
        `SELECT ${tidied("strftime(time::timestamp, '%Y/%m/%d')", "regexp_extract(url, '/item/([0-9]+)', 1)::int")}
        FROM ${quoted(visits)} WHERE url LIKE '%from=%' ORDER BY item`,
        parquet,
      ),
      checked: "id, action, day, item, town, gross",
      order: "item",
    },
    compact: {
      ours: ({ spark }) =>
        spark.read
          .parquet(shards)
          .repartitionByRange(4, "visitor")
          .sortWithinPartitions("visitor", "time")
          .write.parquet(out),
      duckdb: copy(`FROM ${quoted(join(shards, "*", "*.parquet"))} ORDER BY visitor, time`, parquet),
      checked: `${ofVisits}, shard::int`,
      order: "(visitor, time)",
    },
    "export-csv": {
      format: "csv",
      ours: ({ spark, desc }) => spark.read.parquet(sales).orderBy(desc("price")).write.option("header", true).csv(out),
      duckdb: copy(`FROM ${quoted(sales)} ORDER BY price DESC`, csv),
      polars: (pl) => pl.readParquet(sales).sort("price", true).writeCSV(csv),
      checked: ofSales,
      order: "-price",
    },
    "objects-1m": onObjects(1e6 * scale),
    "objects-100k": onObjects(1e5 * scale),
  };
}
