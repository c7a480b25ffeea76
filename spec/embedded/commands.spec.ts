import { expect } from "chai";
import type { SparkSession } from "../../lib/index.js";
import { failureOf } from "../support/failure.js";
import { newSession, run } from "./session.js";

describe("commands", () => {
  let spark: SparkSession;
  beforeEach(async () => {
    spark = newSession();
    await run(spark, "CREATE TABLE t (a INT, b VARCHAR(3))", "INSERT INTO t VALUES (1, 'x')");
    await run(spark, "CREATE TEMP VIEW v AS SELECT a FROM t", "CREATE TEMP VIEW w AS SELECT * FROM v");
  });

  for (const [statement, condition] of [
    ["CREATE TABLE T (c INT)", "TABLE_OR_VIEW_ALREADY_EXISTS"],
    ["CREATE TABLE u (c INT, C INT)", "COLUMN_ALREADY_EXISTS"],
    ["CREATE TABLE other.u (c INT)", "SCHEMA_NOT_FOUND"],
    ["CREATE TABLE `u-u` (c INT)", "INVALID_SCHEMA_OR_RELATION_NAME"],
    ["CREATE TABLE u AS SELECT 1 / (id - 1) AS c FROM range(3)", "DIVIDE_BY_ZERO"],
    ["INSERT OVERWRITE t SELECT 1 / (id - 1), 'y' FROM range(3)", "DIVIDE_BY_ZERO"],
    ["INSERT OVERWRITE t SELECT a, 'y' FROM v", "UNSUPPORTED_OVERWRITE.TABLE"],
    ["INSERT INTO v VALUES (1)", "EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE"],
    ["TRUNCATE TABLE u", "TABLE_OR_VIEW_NOT_FOUND"],
    ["DROP VIEW t", "WRONG_COMMAND_FOR_OBJECT_TYPE"],
    ["DROP TABLE other.t", "TABLE_OR_VIEW_NOT_FOUND"],
    ["DESCRIBE a.b.t", "REQUIRES_SINGLE_PART_NAMESPACE"],
    ["CREATE TEMP VIEW V AS SELECT 1", "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS"],
    ["CREATE TEMP VIEW default.u AS SELECT 1", "INVALID_TEMP_OBJ_QUALIFIER"],
    ["CREATE TEMP VIEW u (a, b) AS SELECT 1", "CREATE_VIEW_COLUMN_ARITY_MISMATCH.NOT_ENOUGH_DATA_COLUMNS"],
    ["CREATE OR REPLACE TEMP VIEW v AS SELECT * FROM w", "RECURSIVE_VIEW"],
  ]) {
    it(`${statement} fails with ${condition} and changes nothing`, async () => {
      await failureOf(spark.sql(statement), condition);
      expect(await run(spark, "SHOW TABLES")).to.deep.equal([
        ["default", "t", false],
        ["", "v", true],
        ["", "w", true],
      ]);
      expect(await run(spark, "SELECT * FROM w")).to.deep.equal([[1]]);
    });
  }

  it("adds the partitions of an INSERT that have rows", async () => {
    await run(spark, "INSERT INTO spark_catalog.default.T SELECT id, 'y' FROM range(2, 4, 1, 8)");
    const partitions = await spark.table("default.t").select("a").collectPartitions();
    expect(partitions).to.deep.equal([[{ a: 1 }], [{ a: 2 }], [{ a: 3 }]]);
  });

  it("loses none of many concurrent INSERTs, though some fail", async () => {
    const inserts = Array.from({ length: 10 }, (_, i) => spark.sql(`INSERT INTO t (a) VALUES (1 % ${i % 2})`));
    await Promise.allSettled(inserts);
    expect(await spark.table("t").count()).to.equal(6);
  });

  it("lets a view hide a table of its name", async () => {
    expect(await run(spark, "CREATE TEMP VIEW t AS SELECT 7", "SELECT * FROM t")).to.deep.equal([[7]]);
    expect(await run(spark, "DROP TABLE t", "SELECT a FROM t")).to.deep.equal([[1]]);
  });

  it("shows a view later changes, in the columns that it was made with", async () => {
    await run(spark, "CREATE OR REPLACE TEMP VIEW v (z, a) AS SELECT 8, 9");
    expect(await run(spark, "SELECT * FROM w")).to.deep.equal([[9]]);
  });

  it("describes a table as declared, and a query as it is read", async () => {
    expect(await run(spark, "DESCRIBE t")).to.deep.equal([
      ["a", "int", null],
      ["b", "varchar(3)", null],
    ]);
    expect(await run(spark, "DESCRIBE QUERY SELECT b FROM t")).to.deep.equal([["b", "string", null]]);
  });

  it("lists the names that match a pattern", async () => {
    expect(await run(spark, "SHOW VIEWS LIKE 'T*|W|('")).to.deep.equal([["", "w", true]]);
  });

  it("sets, reads, lists and resets settings", async () => {
    expect(await run(spark, "SET mine = 1", "SET")).to.deep.include(["mine", "1"]);
    expect(await run(spark, "RESET", "SET mine")).to.deep.equal([["mine", "<undefined>"]]);
  });

  it("explains a query, or why it cannot be planned", async () => {
    const [[text]] = await run(spark, "EXPLAIN EXTENDED SELECT a FROM t SORT BY a");
    expect(text).to.match(/^== Parsed.*== Analyzed Logical Plan ==\na: int\n.*== Optimized.*== Physical/s);
    expect(String(await run(spark, "EXPLAIN SELECT nothing FROM t"))).to.include("[UNRESOLVED_COLUMN.WITH_SUGGESTION]");
  });
});
