import { Table, tableToIPC } from "@uwdata/flechette";
import { expect } from "chai";
import fc from "fast-check";
import {
  ArrayType,
  col,
  DecimalType,
  functions as f,
  IntegerType,
  lit,
  SparkSession,
  StructType,
} from "../../lib/index.js";
import { arbitraryTable } from "../support/arbitraries.js";
import { failureOf } from "../support/failure.js";
import { seed } from "../support/seed.js";
import { newSession, printed } from "./support.js";

describe("actions", () => {
  const spark = newSession();
  const sparse = spark.range(0, 8, 1, 4).filter("id IN (2, 3, 5)");
  const partitions = [[], [{ id: 2n }, { id: 3n }], [{ id: 5n }], []];

  it("give back any rows, directly and through Arrow", async () => {
    const property = fc.asyncProperty(arbitraryTable({ collations: true }), async ({ rows, schema }) => {
      const frame = spark.createDataFrame(rows, schema);
      expect(await frame.collect()).to.deep.equal(rows);
      const copy = spark.createDataFrame(tableToIPC(await frame.toArrow(), {})!);
      expect(await copy.schema()).to.deep.equal(schema);
      expect(await copy.collect()).to.deep.equal(rows);
    });
    await fc.assert(property, { seed, numRuns: 50 });
  });

  it("include empty partitions", async () => {
    expect(await sparse.collectPartitions()).to.deep.equal(partitions);
    const visited: unknown[] = [];
    await sparse.foreachPartition(async (rows, partition) => (visited[partition] = await rows));
    expect(visited).to.deep.equal(partitions);
  });

  it("stream rows and tables", async () => {
    const rows: unknown[] = [];
    for await (const row of sparse.toLocalIterator()) rows.push(row);
    for await (const table of sparse.toArrowStream()) rows.push(...table.toArray());
    expect(rows).to.deep.equal([...partitions.flat(), ...partitions.flat()]);
    expect(await sparse.toArrow()).to.be.instanceOf(Table);
  });

  it("take rows from either end", async () => {
    expect(await sparse.head()).to.deep.equal({ id: 2n });
    expect(await sparse.head(2)).to.deep.equal(partitions[1]);
    expect(await sparse.tail(1)).to.deep.equal(partitions[2]);
    expect(await sparse.limit(0).first()).to.equal(undefined);
    expect([await sparse.isEmpty(), await sparse.offset(3).isEmpty()]).to.deep.equal([false, true]);
  });

  it("explain more when asked", async () => {
    const [simple, extended] = [await printed(() => sparse.explain()), await printed(() => sparse.explain(true))];
    expect(simple).to.contain("Physical Plan").and.not.contain("Logical Plan");
    expect(extended).to.contain("Logical Plan");
  });
});

describe("functions", () => {
  it("each reach the engine with their arguments in order", async () => {
    const frame = newSession().createDataFrame([{ s: "xAbx", n: -7, z: null }]);
    const expected = [
      [f.trim("s", "x"), "Ab"],
      [f.ltrim("s", "x"), "Abx"],
      [f.rtrim("s", lit("x")), "xAb"],
      [f.substr("s", lit(2)), "Abx"],
      [f.ucase("s"), "XABX"],
      [f.lcase("s"), "xabx"],
      [f.char_length("s"), 4],
      [f.ilike("s", lit("_a%")), true],
      [f.startswith("s", lit("xA")), true],
      [col("s").endsWith("xA"), false],
      [col("s").substr(2, 2), "Ab"],
      [f.collation(f.collate("s", "UNICODE_CI")), "SYSTEM.BUILTIN.UNICODE_CI"],
      [f.pmod("n", lit(3)), 2],
      [f.abs("n"), 7],
      [f.nvl("z", "n"), -7],
      [f.nullif("n", "n"), null],
      [f.equal_null("z", "z"), true],
      [f.greatest("n", lit(1)), 1],
      [col("n").bitwiseAND(3), 1],
      [col("n").isin(), false],
      [f.size(f.array("n", "n")), 2],
      [f.struct("n").getField("n"), -7],
      [f.map("s", "n"), new Map([["xAbx", -7]])],
      [f.call_function("UPPER", "s"), "XABX"],
      [lit({ a: [1.5] }), { a: [1.5] }],
    ] as const;
    const [row] = await frame.select(...expected.map(([column], i) => column.as(`c${i}`))).collect();
    expect(Object.values(row)).to.deep.equal(expected.map(([, value]) => value));
  });
});

describe("sessions", () => {
  it("share one until it stops, and keep created ones apart", async () => {
    const first = SparkSession.builder().getOrCreate();
    const apart = SparkSession.builder().create();
    expect(SparkSession.builder().config("spark.sql.shuffle.partitions", 7).getOrCreate()).to.equal(first);
    expect(
      (await failureOf(() => SparkSession.builder().config("spark.sql.shuffle.partitions", 0).getOrCreate())).message,
    ).to.contain("spark.sql.shuffle.partitions");
    expect(await first.conf.get("spark.sql.shuffle.partitions")).to.equal("7");
    expect(await apart.conf.get("spark.sql.shuffle.partitions")).to.equal("200");
    await first.stop();
    const second = SparkSession.builder().getOrCreate();
    expect(second).to.not.equal(first);
    await second.stop();
  });

  it("bind parameters as values", async () => {
    const spark = newSession();
    const text = "'; DROP TABLE t --";
    expect(await (await spark.sql("SELECT ? AS a", [text])).collect()).to.deep.equal([{ a: text }]);
    expect(await (await spark.sql("SELECT :n AS a", { n: 1n })).collect()).to.deep.equal([{ a: 1n }]);
  });

  it("take and give schemas as types", async () => {
    const schema = new StructType().add("id", IntegerType, false).add("prices", new ArrayType(new DecimalType(4, 2)));
    const { fields } = await newSession().createDataFrame([], schema).schema();
    expect(fields[0].dataType).to.equal(IntegerType);
    expect(fields.map(({ name, dataType, nullable }) => `${name} ${dataType} ${nullable}`)).to.deep.equal([
      "id int false",
      "prices array<decimal(4,2)> true",
    ]);
  });
});
