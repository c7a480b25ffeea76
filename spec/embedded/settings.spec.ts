import fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { parquetMetadata } from "hyparquet";
import { newSession } from "../api/support.js";
import { filesIn, useFolder } from "../support/output.js";
import { warningsOf } from "../support/warnings.js";

async function sessionWith(key, value) {
  const spark = newSession();
  expect(await warningsOf(() => spark.conf.set(key, value))).to.deep.equal([]);
  return spark;
}

describe("settings that change answers", () => {
  const folder = useFolder();
  const written = () => fs.readFileSync(join(folder.out, filesIn(folder.out).at(-1)));
  const storedSchema = () => parquetMetadata(Uint8Array.from(written()).buffer).schema.slice(1);

  it("keeps partition values as text without type inference", async () => {
    const spark = await sessionWith("spark.sql.sources.partitionColumnTypeInference.enabled", false);
    await spark
      .createDataFrame([
        { n: 1, zip: "01234" },
        { n: 2, zip: "1234" },
      ])
      .write.partitionBy("zip")
      .parquet(folder.out);
    expect(await spark.read.parquet(folder.out).collect()).to.deep.equal([
      { n: 1, zip: "01234" },
      { n: 2, zip: "1234" },
    ]);
  });

  it("writes null fields of JSON, unless the option says otherwise", async () => {
    const spark = await sessionWith("spark.sql.jsonGenerator.ignoreNullFields", false);
    const texts = await spark.sql(
      "SELECT to_json(named_struct('a', NULL)) a, to_json(named_struct('a', NULL), map('ignoreNullFields', 'true')) b",
    );
    expect(await texts.collect()).to.deep.equal([{ a: '{"a":null}', b: "{}" }]);
    await spark.createDataFrame([[null]], "a INT").write.json(folder.out);
    expect(String(written())).to.equal('{"a":null}\n');
  });

  it("saves and loads in the default format", async () => {
    const spark = await sessionWith("spark.sql.sources.default", "JSON");
    await spark.range(1).write.save(folder.out);
    expect(String(written())).to.equal('{"id":0}\n');
    expect(await spark.read.load(folder.out).collect()).to.deep.equal([{ id: 0n }]);
  });

  it("leaves the keys out of groupBy, but not of a pivot or a pipe", async () => {
    const spark = await sessionWith("spark.sql.retainGroupColumns", false);
    const groups = spark.range(3).selectExpr("id % 2 AS k", "id").groupBy("k");
    expect(await groups.count().orderBy("k").collect()).to.deep.equal([{ count: 2n }, { count: 1n }]);
    expect(await groups.sum().columns()).to.deep.equal(["sum(k)", "sum(id)"]);
    expect(await groups.pivot("id").count().columns()).to.deep.equal(["k", "0", "1", "2"]);
    expect(await (await spark.sql("FROM range(3) |> AGGREGATE count(*) GROUP BY id")).columns()).to.deep.equal([
      "id",
      "count(1)",
    ]);
  });

  const timestamps = {
    INT96: ["INT96", undefined, ["1969-12-31 23:59:59.999999", "2024-01-02 03:04:05.678999"]],
    TIMESTAMP_MILLIS: ["INT64", "TIMESTAMP_MILLIS", ["1969-12-31 23:59:59.999", "2024-01-02 03:04:05.678"]],
  };
  for (const [name, [physical, converted, texts]] of Object.entries(timestamps)) {
    it(`stores TIMESTAMP as ${name}, and TIMESTAMP_NTZ as ever`, async () => {
      const spark = await sessionWith("spark.sql.parquet.outputTimestampType", name);
      const rows = await spark.sql(
        `SELECT t, timestamp_ntz'2024-01-01' n FROM VALUES (${timestamps.INT96[2].map((text) => `timestamp'${text}'`).join("), (")}) v(t)`,
      );
      await rows.coalesce(1).write.parquet(folder.out);
      const stored = storedSchema().map(({ type, converted_type }) => [type, converted_type]);
      expect(stored).to.deep.equal([
        [physical, converted],
        ["INT64", "TIMESTAMP_MICROS"],
      ]);
      const read = spark.read.parquet(folder.out).where("t < '2025-01-01'").selectExpr("string(t) t", "typeof(n) n");
      expect(await read.collect()).to.deep.equal(texts.map((t) => ({ t, n: "timestamp_ntz" })));
    });
  }

  it("lays out decimals, arrays and maps as Spark's legacy format does", async () => {
    const spark = await sessionWith("spark.sql.parquet.writeLegacyFormat", true);
    const rows = await spark.sql(
      "SELECT -1.5 d, 2::decimal(12, 2) e, array(1, NULL) a, array(array(1), array()) b, array(struct(1 x)) c, map('k', 1) m",
    );
    await rows.write.parquet(folder.out);
    const stored = storedSchema().map(
      ({ name, repetition_type, type_length }) =>
        `${repetition_type === "REPEATED" ? "*" : ""}${name}${type_length ?? ""}`,
    );
    expect(stored.join(" ")).to.equal("d1 e6 a *bag array b *array *array c *array x m *key_value key value");
    expect(await spark.read.parquet(folder.out).where("d = -1.5 AND e > 1").collect()).to.deep.equal(
      await rows.collect(),
    );
  });
});

describe("what has no effect", () => {
  const folder = useFolder();
  const spark = newSession();

  it("warns of a spark.sql setting that is not known to be harmless, with the nearest name", async () => {
    const warnings = await warningsOf(() => spark.sql("SET spark.sql.shuffle.partition = 3"));
    expect(warnings.join()).to.match(/partition has no effect.*spark\.sql\.shuffle\.partitions/);
    expect(await warningsOf(() => spark.conf.set("spark.sql.readSideCharPadding", false))).to.have.length(1);
  });

  it("is silent about settings that tune Spark, and about the user's own", async () => {
    for (const key of [
      "spark.sql.autoBroadcastJoinThreshold",
      "spark.sql.files.maxRecordsPerFile",
      "spark.app.name",
      "mine",
    ])
      expect(await warningsOf(() => spark.conf.set(key, 0)), key).to.deep.equal([]);
  });

  it("warns of a misspelt option, with the nearest name", async () => {
    const uses = [
      [() => spark.range(1).write.option("heder", true).csv(folder.out), /"heder".*writing csv.*header/],
      [() => spark.read.option("inferShema", true).csv(folder.out).count(), /"infershema".*reading csv.*inferSchema/],
      [() => spark.read.option("mode", "FAILFST").csv(folder.out).count(), /FAILFST.*taken for PERMISSIVE/],
      [() => spark.range(1).write.mode("overwrite").option("compresion", "gzip").parquet(folder.out), /compression/],
      [() => spark.read.option("mergeSchemas", true).parquet(folder.out).count(), /is mergeSchema/],
      [() => spark.sql("SELECT to_json(array(1), map('prety', 'true'))"), /"prety".*to_json.*pretty/],
    ];
    for (const [use, expected] of uses) {
      const warnings = await warningsOf(use);
      expect(warnings, String(expected)).to.have.length(1);
      expect(warnings[0]).to.match(expected);
    }
  });

  it("warns once of a union whose inputs have the same names in another order", async () => {
    const [ab, ba] = [spark.createDataFrame([{ a: 1, b: 2 }]), spark.createDataFrame([{ b: 2, a: 1 }])];
    const swapped = ab.union(ba);
    const warnings = await warningsOf(async () => [await swapped.count(), await swapped.select("a").count()]);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include("(`a`, `b`) and (`b`, `a`)").and.include("unionByName");
    for (const frame of [ab.union(ab), ab.unionByName(ba), ab.union(ba.toDF("x", "y"))])
      expect(await warningsOf(() => frame.count())).to.deep.equal([]);
  });
});
