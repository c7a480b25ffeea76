import { expect } from "chai";
import fc from "fast-check";
import { col, SparkSession } from "../../lib/index.js";
import { compareValues, rowOrder } from "../support/oracle.js";
import { seed } from "../support/seed.js";
import { arbitrarySortCase, sortColumns, sortSql } from "../support/sort-cases.js";

const spelt = (rows) => rows.map((row) => fc.stringify(Object.entries(row)));
const names = (keys) => keys.map(({ field }) => col(field.name));

/** Checks a property of a DataFrame over arbitrary schemas, rows, keys and partition counts. */
function holds(title, check) {
  it(title, async () => {
    const property = fc.asyncProperty(arbitrarySortCase(), async ({ table, keys, count }) => {
      const spark = SparkSession.builder().master("local[3]").config("spark.sql.shuffle.partitions", count).create();
      await check({ spark, df: spark.createDataFrame(table.rows, table.schema), rows: table.rows, keys, count });
    });
    await fc.assert(property, { seed, numRuns: 120 });
  });
}

describe("sorting and partitioning, for any table", () => {
  holds("SORT BY sorts each partition, stably, and moves no row to another", async ({ df, keys, count }) => {
    const partitioned = df.repartition(count, col(keys.at(-1).field.name));
    const before = (await partitioned.collectPartitions()).filter((rows) => rows.length > 0);
    const after = await partitioned.sortWithinPartitions(...sortColumns(keys)).collectPartitions();
    expect(after.filter((rows) => rows.length > 0)).to.deep.equal(before.map((rows) => rows.sort(rowOrder(keys))));
  });

  holds("ORDER BY gives all the rows in one order, stably", async ({ df, rows, keys }) => {
    expect(await df.orderBy(...sortColumns(keys)).collect()).to.deep.equal(rows.toSorted(rowOrder(keys)));
  });

  holds("a LIMIT above ORDER BY gives the start of that order", async ({ df, rows, keys, count }) => {
    const first = await df
      .orderBy(...sortColumns(keys))
      .offset(1)
      .limit(count)
      .collect();
    expect(first).to.deep.equal(rows.toSorted(rowOrder(keys)).slice(1, 1 + count));
  });

  holds("every shuffle gives a permutation of its input", async ({ df, rows, keys, count }) => {
    const shuffles = [
      df.repartition(count),
      df.clusterBy(...names(keys)),
      df.repartitionByRange(count, ...sortColumns(keys)),
    ];
    for (const shuffled of shuffles) expect(spelt(await shuffled.collect()).sort()).to.deep.equal(spelt(rows).sort());
  });

  holds("equal keys share a partition", async ({ df, keys }) => {
    const partitions = await df.distributeBy(...names(keys)).collectPartitions();
    const placed = partitions.flatMap((rows, partition) => rows.map((row) => ({ row, partition })));
    const equal = (a, b) => keys.every(({ field }) => compareValues(field.type, a[field.name], b[field.name]) === 0);
    for (const { row, partition } of placed)
      expect(placed.find((other) => equal(other.row, row)).partition).to.equal(partition);
  });

  holds("the ranges of repartitionByRange are in order and do not overlap", async ({ df, keys, count }) => {
    const ranges = (await df.repartitionByRange(count, ...sortColumns(keys)).collectPartitions()).filter(
      (rows) => rows.length > 0,
    );
    expect(ranges.length).to.be.at.most(count);
    ranges.forEach((rows) => rows.sort(rowOrder(keys)));
    for (let i = 1; i < ranges.length; i++) expect(rowOrder(keys)(ranges[i - 1].at(-1), ranges[i][0])).to.be.below(0);
  });

  holds("CLUSTER BY is DISTRIBUTE BY, then SORT BY", async ({ spark, df, keys }) => {
    await df.createOrReplaceTempView("t");
    const list = keys.map(({ field }) => `\`${field.name}\``).join(", ");
    const clustered = await (await spark.sql(`SELECT * FROM t CLUSTER BY ${list}`)).collectPartitions();
    const spelledOut = await spark.sql(`SELECT * FROM t DISTRIBUTE BY ${list} SORT BY ${list}`);
    expect(await spelledOut.collectPartitions()).to.deep.equal(clustered);
    expect(await df.clusterBy(...names(keys)).collectPartitions()).to.deep.equal(clustered);
  });

  holds("SQL sorts as the fluent API does", async ({ spark, df, keys }) => {
    await df.createOrReplaceTempView("t");
    const sorted = await spark.sql(`SELECT * FROM t SORT BY ${sortSql(keys)}`);
    expect(await sorted.collectPartitions()).to.deep.equal(
      await df.sortWithinPartitions(...sortColumns(keys)).collectPartitions(),
    );
  });
});
