import { expect } from "chai";
import fc from "fast-check";
import { dirname, join } from "node:path";
import { SparkSession, type DataFrame, type ScanProgress } from "../../lib/index.js";
import { mayMatch, type ColumnRange, type Comparison } from "../../lib/io/predicate.js";
import type { Value } from "../../lib/types/value.js";
import { seed } from "../support/seed.js";
import { useFolder } from "./read.js";

describe("mayMatch", () => {
  const operatorsFor = (value: Value, range: ColumnRange) =>
    (["<", "<=", "=", ">=", ">"] satisfies Comparison["operator"][])
      .filter((operator) => mayMatch({ kind: "compare", field: 0, operator, value }, () => range))
      .join(" ");

  it("rules out only what the bounds rule out", () => {
    expect(operatorsFor(1, { least: 1, most: 3 })).to.equal("<= = >= >");
    expect(operatorsFor(4n, { least: 1n, most: 3n })).to.equal("< <=");
    expect(operatorsFor(0, { least: -0, most: -0 })).to.equal("<= = >=");
    expect(operatorsFor(0, { least: 1 })).to.equal(">= >");
    expect(operatorsFor(0, {})).to.equal("< <= = >= >");
    expect(operatorsFor(0, { allNull: true })).to.equal("");
  });

  it("takes NaN for the greatest number", () => {
    expect(operatorsFor(9, { least: 1, most: 3, mayHaveNaN: true })).to.equal("< <= >= >");
    expect(operatorsFor(NaN, { least: 1, most: 3, mayHaveNaN: true })).to.equal("< <= = >=");
    expect(operatorsFor(NaN, { least: 1, most: Infinity })).to.equal("< <=");
  });

  it("orders text by its UTF-8", () => {
    expect(operatorsFor("😀", { least: "a", most: "\uffff" })).to.equal("< <=");
    expect(operatorsFor("a", { least: Uint8Array.of(97, 0) })).to.equal(">= >");
  });
});

describe("skipping files and row groups", () => {
  const write = useFolder();
  const spark = SparkSession.builder().master("local[1]").create();

  async function scanOf(df: DataFrame) {
    let scanned: ScanProgress | undefined;
    const rows = await df.collect({ onProgress: (progress) => ({ scanned } = progress) });
    return { rows, ...scanned };
  }
  async function scanLine(df: DataFrame) {
    await df.createOrReplaceTempView("explained");
    const [{ plan }] = await (await spark.sql("EXPLAIN SELECT * FROM explained")).collect();
    return /FileScan.*/.exec(String(plan))![0];
  }

  for (const [condition, predicate] of Object.entries({
    "3 < i": "i > 3",
    "i = 3L AND s IS NOT NULL": "(i = 3 AND s IS NOT NULL)",
    "i >= 1.5": "i > 1",
    "i < -1.5D": "i <= -2",
    "i = 1.5": "false",
    "m > 2": "m > 2.00",
    "i IN (1, NULL, 2)": "(i = 1 OR i = 2)",
    "NOT (i BETWEEN 1 AND 5 OR s IS NULL)": "((i < 1 OR i > 5) AND s IS NOT NULL)",
    "s LIKE 'ab_c%'": "(s >= ab AND s < ac)",
    "i = 1 AND i + 1 = 2": "i = 1",
    "i = 1 OR i + 1 = 3": undefined,
    "CAST(i AS TINYINT) = 1": undefined,
    "CAST(m AS INT) = 1": undefined,
    "s COLLATE UTF8_LCASE = 'a'": undefined,
    "c = 'a'": undefined,
    "rand() < 0.5 AND i = 1": undefined,
  })) {
    it(`turns ${condition} into ${predicate ?? "no predicate"}`, async () => {
      const df = spark.read.schema("i INT, s STRING, m DECIMAL(5,2), c STRING COLLATE UTF8_LCASE").csv(write(""));
      expect((await scanLine(df.where(condition))).split("predicate=")[1]).to.equal(predicate);
    });
  }

  it("never opens a folder that a filter rules out", async () => {
    for (const p of [0, 1, 2]) write(p === 2 ? "7\n" : "broken\n", `pruned/p=${p}/f`);
    const root = dirname(write("", "pruned/_SUCCESS"));
    const df = spark.read.schema("n INT").option("mode", "FAILFAST").csv(root);
    const guarded = df.where("p <> 0 AND 4 / p < 3");
    expect(await scanOf(guarded)).to.deep.include({ rows: [{ n: 7, p: 2 }], files: 1, skippedFiles: 2 });
    expect(await scanLine(guarded)).to.include("files=1 of 3");
    expect(await df.where("p > 5").count()).to.equal(0);
  });

  describe("in Parquet", () => {
    let path: string;
    before(async () => {
      path = join(dirname(write("")), "table");
      const columns = [
        "CAST(nullif(id, 7) - 20 AS INT) AS i",
        "id - 20 AS l",
        "IF(id % 13 = 0, double('NaN'), id / 2 - 10) AS d",
        "CAST(id / 4 - 5 AS FLOAT) AS f",
        "CAST(id / 4 - 5 AS DECIMAL(5,2)) AS m",
        "IF(id < 8, NULL, chr(97 + id DIV 4) || id) AS s",
        "id DIV 20 AS p",
      ];
      const table = spark.range(0, 40, 1, 10).selectExpr(...columns);
      await table.write.partitionBy("p").parquet(path);
    });

    it("counts the row groups that it skips", async () => {
      const scanned = await scanOf(spark.read.parquet(path).where("p = 1 AND l = 5").select("i"));
      expect(scanned).to.eql({ rows: [{ i: 5 }], files: 5, skippedFiles: 5, rowGroups: 1, skippedRowGroups: 4 });
    });

    it("gives the rows that the same filter gives without skipping", async () => {
      const column = fc.constantFrom("i", "l", "d", "f", "m", "p");
      const number = fc.constantFrom(..."-20 -3 0 1 19 3000000000 1.25 -1.251 0.1D 4F double('NaN') NULL".split(" "));
      const operator = fc.constantFrom("=", "<>", "<", "<=", ">", ">=", "<=>");
      const { condition } = fc.letrec<{ condition: string }>((tie) => ({
        condition: fc.oneof(
          { maxDepth: 3 },
          fc.tuple(column, operator, number).map((parts) => parts.join(" ")),
          fc.tuple(number, operator, column).map((parts) => parts.join(" ")),
          fc.tuple(column, number, number).map(([x, a, b]) => `${x} BETWEEN ${a} AND ${b}`),
          fc.tuple(column, number, number).map(([x, a, b]) => `${x} IN (${a}, ${b})`),
          fc.constantFrom("s IS NULL", "i IS NULL", "s LIKE 'd1%'", "startswith(s, 'j')", "s > 'e'"),
          tie("condition").map((inner) => `NOT (${inner})`),
          fc
            .tuple(tie("condition"), fc.constantFrom(") AND (", ") OR ("), tie("condition"))
            .map((parts) => `(${parts.join("")})`),
        ),
      }));
      const files = spark.read.parquet(path);
      const cached = spark.read.parquet(path).cache();
      const agrees = async (text: string) =>
        void expect(await files.where(text).collect()).to.eql(await cached.where(text).collect());
      await fc.assert(fc.asyncProperty(condition, agrees), { seed, numRuns: 60 });
    });
  });
});
