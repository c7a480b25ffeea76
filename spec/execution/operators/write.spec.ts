import fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { parquetMetadata } from "hyparquet";
import { bufferPool } from "../../../lib/execution/memory/buffer-pool.js";
import { desc } from "../../../lib/index.js";
import { ENDLESS, sessionOn, SPILLING, startWorkers, THREADED, until } from "../../support/execution.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { filesIn, useFolder } from "../../support/output.js";

describe("df.write", () => {
  const folder = useFolder();
  const spark = sessionOn(1);
  const numbers = (count, partitions = 1) => spark.range(0, count, 1, partitions).selectExpr("id", "id % 2 AS p");
  const parts = (path = folder.out) => filesIn(path).filter((name) => name !== "_SUCCESS");
  const layout = () => filesIn(folder.out).map((name) => name.replace(/[\da-f]{8}-[\da-f-]{27}/, "ID"));
  const rowsIn = (name, path = folder.out) =>
    fs
      .readFileSync(join(path, name), "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  const ids = () =>
    parts()
      .flatMap((name) => rowsIn(name).map(({ id }) => id))
      .sort((a, b) => a - b);
  const rowGroups = (name) =>
    parquetMetadata(new Uint8Array(fs.readFileSync(join(folder.out, name))).buffer).row_groups;

  it("gives each partition that has rows a file", async () => {
    await numbers(6, 3).where("id < 2 OR id > 3").write.json(folder.out);
    expect(layout()).to.deep.equal(["_SUCCESS", "part-00000-ID-c000.json", "part-00002-ID-c000.json"]);
    expect(fs.readdirSync(folder.path)).to.deep.equal(["out"]);
  });

  it("keeps the schema of an empty result", async () => {
    await numbers(0).write.parquet(folder.out);
    expect(layout()).to.deep.equal(["_SUCCESS", "part-00000-ID-c000.snappy.parquet"]);
    expect(await spark.read.parquet(folder.out).columns()).to.deep.equal(["id", "p"]);
  });

  const folders = {
    "'../x', '.', 'a b=%:é', char(0), '', NULL": ["%00", ".", "..%2Fx", "__HIVE_DEFAULT_PARTITION__", "a b%3D%25%3Aé"],
    "'a' COLLATE UTF8_LCASE, 'b', 'a'": ["a", "b"],
    "0D, -0D, 1e10D, double('NaN')": ["-0.0", "0.0", "1.0E10", "NaN"],
    "TIMESTAMP'2020-01-02 03:04:05.6'": ["2020-01-02 03%3A04%3A05.6"],
    "1.50, NULL": ["1.50", "__HIVE_DEFAULT_PARTITION__"],
  };
  for (const [values, names] of Object.entries(folders)) {
    it(`names a folder for each of ${values}`, async () => {
      await (await spark.sql(`SELECT posexplode(array(${values}))`)).write.partitionBy("COL").json(folder.out);
      expect(layout().slice(0, -1)).to.have.members(names.map((name) => `COL=${name}/part-00000-ID.c000.json`));
    });
  }

  it("does not hide the folders of a column whose name begins with a dot", async () => {
    await numbers(1).selectExpr("id", "p AS `.p`").write.partitionBy(".p").json(folder.out);
    expect(await spark.read.json(folder.out).collect()).to.deep.equal([{ id: 0n, ".p": 0 }]);
  });

  for (const format of ["parquet", "csv", "json", "arrow"]) {
    it(`writes ${format} that reads back in order`, async () => {
      const rows = numbers(5).sortWithinPartitions(desc("id"));
      await rows.write.format(format).option("path", folder.out).save();
      const read = spark.read.format(format).schema("id BIGINT, p BIGINT").load(folder.out);
      expect(await read.collect()).to.deep.equal(await rows.collect());
    });
  }

  it("puts each row in the bucket of its hash, sorted", async () => {
    const rows = numbers(100, 2).selectExpr("id", "-id AS down", "pmod(hash(id), 4) AS bucket");
    await rows.write.bucketBy(4, "id").sortBy("down").json(folder.out);
    expect(layout()).to.have.length(9).and.to.include("part-00001-ID_00003.c000.json");
    for (const name of parts()) {
      expect(rowsIn(name).every(({ bucket }) => name.includes(`_0000${bucket}.`))).to.equal(true);
      expect(rowsIn(name)).to.deep.equal(rowsIn(name).sort((a, b) => a.down - b.down));
    }
  });

  it("keeps each partition's order in every file, whatever divides the rows", async () => {
    await startWorkers(2);
    const sessions = [spark, sessionOn(2, { ...THREADED, ...SPILLING })];
    const cases = fc.record({
      session: fc.constantFrom(0, 1),
      order: fc.shuffledSubarray(["a", "b", "constant", "k"]),
      by: fc.shuffledSubarray(["a", "b", "constant"]),
      most: fc.constantFrom(0, 170),
    });
    const property = fc.asyncProperty(cases, async ({ session, order, by, most }) => {
      const columns = ["id", "id % 2 AS a", "string(id % 3) AS b", "7 AS constant", "hash(id) % 50 AS k"];
      const unsorted = sessions[session].range(0, 1200, 1, 2).selectExpr(...columns);
      const rows = order.length > 0 ? unsorted.sortWithinPartitions(...order.map((name) => desc(name))) : unsorted;
      await rows.write.mode("overwrite").option("maxRecordsPerFile", most).partitionBy(by).json(folder.out);
      const expected = {};
      (await rows.collectPartitions()).forEach((partition, index) => {
        const prefix = (row) => [...by.map((name) => `${name}=${row[name]}`), `part-0000${index}`].join("/");
        for (const row of partition) (expected[prefix(row)] ??= []).push(Number(row.id));
      });
      for (const [prefix, wanted] of Object.entries<number[]>(expected)) {
        const files = parts()
          .filter((name) => name.startsWith(prefix))
          .map((name) => rowsIn(name).map(({ id }) => id));
        expect(files.flat()).to.deep.equal(wanted);
        expect(files.length).to.equal(most ? Math.ceil(wanted.length / most) : 1);
        expect(files[0].length).to.equal(Math.min(most || Infinity, wanted.length));
      }
      expect(ids()).to.have.length(1200);
    });
    await fc.assert(property, { seed, numRuns: 20 });
    await until(() => bufferPool.held === 0);
  });

  it("declares the order that holds within a file", async () => {
    const rows = numbers(9).selectExpr("p", "id % 3 AS a", "id");
    await rows.sortWithinPartitions(desc("id"), "p", "a").write.partitionBy("p").parquet(folder.out);
    const declared = rowGroups(parts()[0])[0].sorting_columns.map((key) => [key.column_idx, key.descending]);
    expect(declared).to.deep.equal([
      [1, true],
      [0, false],
    ]);
  });

  it("gathers what a filter leaves of many morsels into one row group", async () => {
    await numbers(500_000).where("id % 1000 = 0").write.parquet(folder.out);
    expect(rowGroups(parts()[0]).map((group) => group.num_rows)).to.deep.equal([500n]);
  });

  it("follows the mode", async () => {
    const write = (count, mode) => numbers(count).write.mode(mode).partitionBy("p");
    await write(2, "default").json(folder.out);
    await failureOf(write(3, "ErrorIfExists").json(folder.out), "PATH_ALREADY_EXISTS");
    await write(3, "ignore").json(folder.out);
    await write(3, "append").json(folder.out);
    expect(ids()).to.deep.equal([0, 0, 1, 1, 2]);
    await write(1, "overwrite").option("partitionOverwriteMode", "dynamic").json(folder.out);
    expect(ids()).to.deep.equal([0, 1, 1]);
    await write(1, "overwrite").json(folder.out);
    expect(ids()).to.deep.equal([0]);
  });

  it("overwrites the files that it reads", async () => {
    await numbers(4, 2).write.json(folder.out);
    await spark.read.json(folder.out).selectExpr("id + 1 AS id").write.mode("overwrite").json(folder.out);
    expect(ids()).to.deep.equal([1, 2, 3, 4]);
  });

  it("keeps the old files when a write is refused, fails or is cancelled", async () => {
    await numbers(2).write.json(folder.out);
    const from = (...columns) => numbers(4, 4).selectExpr(...columns).write;
    const failures = {
      DIVIDE_BY_ZERO: from("1 / (id - 3) AS x"),
      LIMIT_EXCEEDED: from("id", "repeat('é', id * 50) AS p").partitionBy("p"),
      COLUMN_ALREADY_EXISTS: from("id", "p AS ID"),
      _LEGACY_ERROR_TEMP_1155: from("id").partitionBy("p"),
      ALL_PARTITION_COLUMNS_NOT_ALLOWED: from("id").partitionBy("id"),
      INVALID_PARTITION_COLUMN_DATA_TYPE: from("id", "array(p) AS p").partitionBy("p"),
      INVALID_BUCKET_COUNT: from("id").bucketBy(0, "id"),
      SORT_BY_WITHOUT_BUCKETING: from("id").sortBy("id"),
      INVALID_OPTION_VALUE: from("id").option("maxRecordsPerFile", "many"),
    };
    for (const [condition, writer] of Object.entries(failures))
      await failureOf(writer.mode("overwrite").json(folder.out), condition);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await failureOf((await spark.sql(ENDLESS)).write.mode("overwrite").json(folder.out, options), "OPERATION_CANCELED");
    expect(ids()).to.deep.equal([0, 1]);
    expect(fs.readdirSync(folder.path)).to.deep.equal(["out"]);
  });
});
