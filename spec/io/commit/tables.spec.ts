// Folders that several writes, or other tools, have had a hand in.
import fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { newSession } from "../../api/support.js";
import { replacing, sessionOn, startWorkers, THREADED } from "../../support/execution.js";
import { failureOf } from "../../support/failure.js";
import { warningsOf, withWarnings } from "../../support/warnings.js";
import { filesIn, useFolder } from "../../support/output.js";

describe("a folder of several writes", () => {
  const folder = useFolder();
  const spark = newSession();
  const valuesOf = async (frame) => (await frame.collect()).map(Object.values);

  /** Writes each query as one file, named so that they are read in this order. */
  async function writeFiles(format, ...queries) {
    fs.mkdirSync(folder.out, { recursive: true });
    for (const [i, query] of queries.entries()) {
      const own = join(folder.path, `${format}-${i}`);
      await (await spark.sql(query)).coalesce(1).write.format(format).save(own);
      fs.renameSync(join(own, filesIn(own).at(-1)), join(folder.out, `${i}.${format}`));
    }
    return spark.read.format(format);
  }

  for (const format of ["parquet", "arrow"]) {
    it(`gives an all-null column of ${format} the type of a later file`, async () => {
      const reader = await writeFiles(
        format,
        "SELECT NULL note",
        "SELECT NULL note",
        "SELECT 'important' note",
        "SELECT NULL note",
      );
      expect(await valuesOf(reader.load(folder.out))).to.deep.equal([[null], [null], ["important"], [null]]);
    });
  }

  for (const mergeSchema of [false, true]) {
    it(`does so inside values and for nulls of any type, ${mergeSchema ? "with" : "without"} mergeSchema`, async () => {
      const reader = await writeFiles(
        "parquet",
        "SELECT array() a, named_struct('x', NULL, 'y', 1) s, NULL m, CAST(NULL AS INT) d, CAST(NULL AS DATE) never",
        "SELECT array('t') a, named_struct('x', 2.5D, 'y', 2) s, map('k', 1) m, 'text' d, NULL never",
      );
      const frame = reader.option("mergeSchema", mergeSchema).load(folder.out);
      expect((await frame.schema()).fields[4].dataType.simpleString()).to.equal("date");
      expect(await valuesOf(frame)).to.deep.equal([
        [[], { x: null, y: 1 }, null, null, null],
        [["t"], { x: 2.5, y: 2 }, new Map([["k", 1]]), "text", null],
      ]);
    });
  }

  it("does not take an interval for its count of months", async () => {
    const reader = await writeFiles("parquet", "SELECT 1 v", "SELECT INTERVAL 2 YEAR v");
    expect((await failureOf(() => reader.load(folder.out).collect())).message).to.include(
      "`v` is stored as interval year",
    );
  });

  it("warns of a column that the first file lacks", async () => {
    const reader = await writeFiles("parquet", "SELECT 1 id", "SELECT 2 id, 'x' note", "SELECT 3 id, 'y' note");
    const warnings = await warningsOf(() => reader.load(folder.out).collect());
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include("`note`").and.include("mergeSchema");
  });

  it("reads back fields whose names differ only in case", async () => {
    fs.writeFileSync(join(folder.path, "in.json"), '{"s": {"key": 1, "KEY": "x"}}\n');
    const events = spark.read.json(join(folder.path, "in.json"));
    for (const format of ["parquet", "arrow", "json"]) {
      await events.write.mode("overwrite").format(format).save(folder.out);
      const rows = await spark.read.format(format).load(folder.out).collect();
      expect(rows, format).to.deep.equal([{ s: { KEY: "x", key: 1n } }]);
    }
  });

  it("reads back the deepest type, and a CSV column called _corrupt_record", async () => {
    const deep = await spark.sql(`SELECT ${"array(".repeat(100)}1${")".repeat(100)} a`);
    await deep.write.parquet(folder.out);
    expect(await spark.read.parquet(folder.out).collect()).to.deep.equal(await deep.collect());
    const rows = [{ _corrupt_record: 1, b: 2 }];
    await spark.createDataFrame(rows).write.mode("overwrite").option("header", true).csv(folder.out);
    const { result } = await withWarnings(() =>
      spark.read.options({ header: true, inferSchema: true }).csv(folder.out).collect(),
    );
    expect(result).to.deep.equal(rows);
  });

  it("skips row groups of a sorted DOUBLE column by their upper bounds, but never one with NaN", async () => {
    const prices = spark.range(0, 1000, 1, 10).selectExpr("IF(id = 5, double('NaN'), double(id)) AS price");
    await prices.write.parquet(folder.out);
    let scanned;
    const count = await spark.read
      .parquet(folder.out)
      .where("price > 950")
      .count({ onProgress: (now) => (scanned = now.scanned) });
    expect([count, scanned.skippedRowGroups]).to.deep.equal([50, 8]);
  });

  it("replaces a partition whose folder spells its value otherwise", async () => {
    await (
      await spark.sql("FROM VALUES (1, '2024', '01'), (2, '2024', '02') t(v, year, month)")
    ).write
      .partitionBy("year", "month")
      .parquet(folder.out);
    const dynamic = async (row) => {
      const rows = await spark.sql(`FROM VALUES ${row} t(v, year, month)`);
      await rows.write
        .mode("overwrite")
        .option("partitionOverwriteMode", "dynamic")
        .partitionBy("year", "month")
        .parquet(folder.out);
      return fs.readdirSync(join(folder.out, "year=2024")).sort();
    };
    expect(await dynamic("(3, 2024, 1)")).to.deep.equal(["month=02", "month=1"]);
    expect(await valuesOf(spark.read.parquet(folder.out).orderBy("v").select("v"))).to.deep.equal([[2], [3]]);
    expect(await dynamic("(4, 2024, '2')"), "as text, 2 is not 02").to.deep.equal(["month=02", "month=1", "month=2"]);
  });

  it("refuses to add files that are partitioned otherwise", async () => {
    const rows = spark.range(2).selectExpr("id", "id AS a", "id AS b");
    await rows.write.partitionBy("a").parquet(folder.out);
    const before = filesIn(folder.out);
    for (const columns of [["b"], ["a", "b"], []]) {
      const append = () => rows.write.mode("append").partitionBy(columns).parquet(folder.out);
      expect((await failureOf(append)).message)
        .to.include("[CONFLICTING_PARTITION_COLUMN_NAMES]")
        .and.include("partitioned by (a)");
    }
    expect(filesIn(folder.out)).to.deep.equal(before);
  });

  for (const place of [".git", "project/.git"]) {
    it(`never overwrites a folder that holds ${place}`, async () => {
      fs.mkdirSync(join(folder.out, place), { recursive: true });
      expect((await failureOf(() => spark.range(1).write.mode("overwrite").csv(folder.out))).message).to.include(
        "[UNSUPPORTED_OVERWRITE.PATH]",
      );
      expect(fs.existsSync(join(folder.out, place))).to.equal(true);
    });
  }

  it("warns of a plain write to a Delta table", async () => {
    fs.mkdirSync(join(folder.out, "_delta_log"), { recursive: true });
    const write = (mode) => warningsOf(() => spark.range(1).write.mode(mode).parquet(folder.out));
    expect((await write("append")).join()).to.match(/Delta table.*log will not show/);
    expect((await write("overwrite")).join()).to.match(/Delta table.*log is deleted/);
  });

  for (const [what, below] of Object.entries({ "the table": "", "a partition": "a=0", "a pattern": "a=*" })) {
    it(`shows all of an append that commits while ${what} is listed`, async () => {
      const rows = spark.range(0, 4, 1, 1).selectExpr("id", "0 AS a", "id AS b");
      const append = () => rows.write.mode("append").partitionBy("a", "b").parquet(folder.out);
      await append();
      let isDue = true;
      // Listing blocks while that is quick, so this is a slow disk, which sends it to the thread pool.
      const slow = (statSync) => (path, options) => (
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3),
        statSync(path, options)
      );
      const appendingMidway =
        (readdir) =>
        async (path, ...rest) => {
          if (isDue && path.endsWith("b=2")) await ((isDue = false), append());
          return readdir(path, ...rest);
        };
      const count = await replacing(fs, "statSync", slow, () =>
        replacing(fs.promises, "readdir", appendingMidway, () => spark.read.parquet(join(folder.out, below)).count()),
      );
      expect(count).to.equal(8);
    });
  }

  it("tells the program once of what workers come upon", async () => {
    for (const name of ["a.csv", "b.csv", "c.csv"]) fs.writeFileSync(join(folder.path, name), "x,y\n1,2\n1,2,3\n");
    await startWorkers(2);
    const { result, warnings } = await withWarnings(() =>
      sessionOn(2, THREADED).read.option("header", true).csv(folder.path).collect(),
    );
    expect(result).to.have.length(6);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include("line 3 has 3 fields");
  });
});
