import { expect } from "chai";
import type { SparkSession } from "../../../lib/index.js";
import { failureOf } from "../../support/failure.js";
import { serverAddress, useSessions, withRemoteSession } from "./support/sessions.js";

const rowsOf = async (spark: SparkSession, text: string) => (await spark.sql(text)).collect();

describe("SQL, views and settings on a cluster", () => {
  const suite = useSessions();

  it("binds parameters as values", async () => {
    const text = "it's -- :not ? SQL";
    const named = await suite.remote.sql("SELECT :text AS text, :n + 1 AS n", { text, n: 1n });
    const positional = await suite.remote.sql("SELECT ? AS text, ? + 1 AS n", [text, 1n]);
    for (const frame of [named, positional]) expect(await frame.collect()).to.deep.equal([{ text, n: 2n }]);
  });

  it("runs a command at once, and only once", async () => {
    const table = `inserted_${process.pid}`;
    await suite.remote.sql(`CREATE TABLE ${table} (id INT) USING parquet`);
    try {
      const insert = await suite.remote.sql(`INSERT INTO ${table} VALUES (1)`);
      expect(await suite.remote.table(table).count()).to.equal(1);
      await insert.collect();
      expect(await suite.remote.table(table).collect()).to.deep.equal([{ id: 1 }]);
    } finally {
      await suite.remote.sql(`DROP TABLE ${table}`);
    }
  });

  it("creates and replaces views, which other sessions do not see", async () => {
    await suite.remote.range(2).createTempView("numbers");
    await failureOf(suite.remote.range(3).createTempView("numbers"), "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS");
    await suite.remote.range(4).createOrReplaceTempView("numbers");
    expect(await rowsOf(suite.remote, "SELECT max(id) AS id FROM numbers")).to.deep.equal([{ id: 3n }]);
    await withRemoteSession(serverAddress(), (other) =>
      failureOf(other.table("numbers").count(), "TABLE_OR_VIEW_NOT_FOUND"),
    );
  });

  it("gets, sets and unsets a setting", () =>
    withRemoteSession(serverAddress(), async (spark) => {
      const key = "spark.sql.shuffle.partitions";
      expect(await spark.conf.get(key)).to.equal("3");
      await spark.conf.set(key, 5);
      expect(await spark.range(1).repartition("id").collectPartitions()).to.have.length(5);
      await spark.sql(`SET ${key} = 6`);
      expect(await spark.conf.get(key)).to.equal("6");
      await spark.conf.unset(key);
      expect(await spark.conf.get(key)).to.equal("200");
      expect(await spark.conf.get("no.such.setting")).to.equal(undefined);
    }));

  const mistakes = {
    PARSE_SYNTAX_ERROR: "SELECT 1 FROM range(1) WHERE id = = 1",
    "UNRESOLVED_COLUMN.WITH_SUGGESTION": "SELECT di FROM range(1)",
    UNRESOLVED_ROUTINE: "SELECT no_such_function(1)",
    DIVIDE_BY_ZERO: "SELECT 1 / (id - 30000) FROM range(0, 40000, 1, 4)",
    CAST_INVALID_INPUT: "SELECT CAST(concat('x', id) AS INT) FROM range(1)",
  };
  for (const [condition, text] of Object.entries(mistakes)) {
    it(`fails with ${condition}, as embedded`, async () => {
      for (const spark of [suite.remote, suite.embedded]) await failureOf(rowsOf(spark, text), condition);
    });
  }
});
