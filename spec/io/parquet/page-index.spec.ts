import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { parquetMetadata } from "hyparquet";
import { hashParquetValue, readBloomFilter, sbbfContains } from "hyparquet/src/bloom.js";
import { failureOf, sessionOn } from "../../support/execution.js";
import { filesIn, useFolder } from "../../support/output.js";
import { seed } from "../../support/seed.js";
import { survivesDamage } from "../damage.js";
import { chunksOf, open } from "../read.js";

const spark = sessionOn(1);
const partIn = (folder) =>
  join(
    folder,
    filesIn(folder).find((name) => name.startsWith("part-"))!,
  );

describe("Parquet's page index", () => {
  const folder = useFolder();
  const table = spark
    .range(0, 70_000, 1, 1)
    .selectExpr(
      "int(id) AS i",
      "IF(id < 40000, NULL, lpad(id, 6, '0')) AS s",
      "IF(id = 25000, double('NaN'), -id) AS d",
      "IF(id % 3 = 0, NULL, array(id, id)) AS list",
    );

  it("makes a look-up in a sorted file read one page", async () => {
    await table.write.parquet(folder.out);
    const predicate = { kind: "compare", field: 0, operator: "=", value: 45_000 } as const;
    const rows: number[] = [];
    for await (const { content } of chunksOf(await open(folder.out, {}, null, "parquet"), {
      chunkSize: 2 ** 22,
      positions: [0, 1, 3],
      predicate,
    }))
      rows.push(content.rows);
    expect(rows).to.eql([20_000]);
  });

  it("hides no row from any filter", async () => {
    await table.write.parquet(folder.out);
    const bound = fc.constantFrom(0, 19_999, 20_000, 40_000, 59_999, 69_999);
    const term = fc.oneof(
      fc.tuple(fc.constantFrom("i = ", "i < ", "i >= ", "d > -", "d <= -"), bound).map((parts) => parts.join("")),
      fc.constantFrom("s IS NULL", "s IS NOT NULL", "s = '060000'", "s LIKE '04%'", "d > 1"),
    );
    const summary = (frame, condition) =>
      frame.where(condition).selectExpr("count(*)", "sum(hash(i, s, d, list))").collect();
    const property = fc.asyncProperty(term, fc.constantFrom(" AND ", " OR "), term, async (...parts) => {
      expect(await summary(spark.read.parquet(folder.out), parts.join(""))).to.eql(
        await summary(table, parts.join("")),
      );
    });
    await fc.assert(property, { seed, numRuns: 40 });
  });

  it("gives only SparkErrors when it is damaged", async () => {
    await spark.range(0, 45_000, 1, 1).selectExpr("int(id DIV 15000) AS i").write.parquet(folder.out);
    await survivesDamage(readFileSync(partIn(folder.out)), (bytes) =>
      spark.read
        .parquet(new Blob([bytes]))
        .where("i = 1")
        .count(),
    );
  });
});

describe("Bloom filters", () => {
  const folder = useFolder();
  const table = spark
    .range(0, 2000, 2, 1)
    .selectExpr("id AS userId", "concat('k', id) AS key", "int(id) AS plain", "true AS flag");

  /** For each column, null, or a test of whether its filter may hold a value. */
  async function filtersOf(options) {
    await table.write.mode("overwrite").options(options).parquet(folder.out);
    const { buffer } = new Uint8Array(readFileSync(partIn(folder.out)));
    const { schema, row_groups } = parquetMetadata(buffer);
    return row_groups[0].columns.map(({ meta_data }, i) => {
      if (meta_data!.bloom_filter_offset === undefined) return null;
      const { blocks } = readBloomFilter({
        view: new DataView(buffer),
        offset: Number(meta_data!.bloom_filter_offset),
      })!;
      return {
        bytes: blocks.byteLength,
        has: (value) => sbbfContains(blocks, hashParquetValue(value, schema[i + 1])!),
      };
    });
  }

  it("hold every value and few others", async () => {
    const [ids, keys, plain, flag] = await filtersOf({
      "parquet.bloom.filter.enabled": true,
      "parquet.bloom.filter.enabled#plain": false,
    });
    expect([plain, flag]).to.eql([null, null]);
    const found = Array.from({ length: 2000 }, (_, id) => [ids!.has(BigInt(id)), keys!.has(`k${id}`)]);
    expect(found.filter((_, id) => id % 2 === 0).flat()).not.to.include(false);
    expect(
      found
        .filter((_, id) => id % 2 === 1)
        .flat()
        .filter(Boolean).length,
    ).to.be.below(40);
    expect(await spark.read.parquet(folder.out).collect()).to.eql(await table.collect());
  });

  it("are written only on request, at the size asked for", async () => {
    expect(await filtersOf({})).to.eql([null, null, null, null]);
    const sized = await filtersOf({ "parquet.bloom.filter.expected.ndv#userId": 100_000 });
    expect(sized.map((filter) => filter?.bytes)).to.eql([131_072, undefined, undefined, undefined]);
  });

  it("refuse a column that is not there, and a rate that is none", async () => {
    expect((await failureOf(filtersOf({ "parquet.bloom.filter.enabled#user": true }))).message).to.include(
      "userid, key",
    );
    expect((await failureOf(filtersOf({ "parquet.bloom.filter.fpp#key": 2 }))).message).to.include("between 0 and 1");
  });
});
