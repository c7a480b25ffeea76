import { expect } from "chai";
import fc from "fast-check";
import { newSession } from "../api/support.js";
import { useFolder } from "../support/output.js";
import { seed } from "../support/seed.js";
import { withWarnings } from "../support/warnings.js";

/** Text that detection could take for a separator, a title, an escape, a null, a number or a date. */
const BAIT = [
  ...["a;b", "1;2", "a|b|c", "x\ty", "sep=;", "Sales by month", "Total", "a, b", "#x", "é😀", "\0", "a\0b\0"],
  ...['"', '""', 'say "hi"', "\\", "\\\\host\\d", 'C:\\"', "a\nb", "a\r\nb", "a\rb", '"\r"x'],
  ...["NA", "None", "NULL", "\\N", "1,2", "1,234.5", "1.234,5", "1 234", "15.03.2024", "3/15/2024", "x", ""],
];
const cell = fc.option(
  fc.array(fc.constantFrom(...BAIT), { minLength: 1, maxLength: 2, size: "xsmall" }).map((parts) => parts.join("")),
  { freq: 4 },
);
const figure = fc.option(fc.constantFrom("1", "25", "NA", "1,250", "007"), { freq: 4 });
const table = fc
  .array(fc.constantFrom(cell, figure), { minLength: 1, maxLength: 3 })
  .chain((columns) => fc.array(fc.tuple(...columns), { minLength: 1, maxLength: 6 }));

/** What Spark's CSV keeps of a value: it trims, and reads an empty string as null. */
const kept = (value) => value?.replace(/^[\0- ]+|[\0- ]+$/g, "") || null;

describe("what our CSV writer writes", () => {
  const folder = useFolder();
  const spark = newSession();

  it("reads back the same with detection on", async () => {
    const property = fc.asyncProperty(
      table,
      fc.boolean(),
      fc.constantFrom("schema", "infer", "text"),
      async (rows, header, types) => {
        const schema = rows[0].map((_, i) => `c${i} STRING`).join();
        // A line with nothing on it is no row.
        const expected = rows.filter((row) => row.length > 1 || row[0] !== null).map((row) => row.map(kept));
        fc.pre(expected.length > 0);
        await spark
          .createDataFrame(rows, schema)
          .coalesce(1)
          .write.mode("overwrite")
          .option("header", header)
          .csv(folder.out);
        const reader = spark.read.options({ header, inferSchema: types === "infer" });
        const { result } = await withWarnings(() =>
          (types === "schema" ? reader.schema(schema) : reader).csv(folder.out).collect(),
        );
        expect(
          result.map((row) => Object.values(row).map((value) => (value === null ? null : String(value)))),
        ).to.deep.equal(expected);
      },
    );
    await fc.assert(property, { seed, numRuns: 150 });
  });

  it("reads back a line break that comes after the head of the file", async () => {
    const rows = spark.range(0, 40_000, 1, 1).selectExpr("id", "IF(id = 39999, 'a\\nb', 'some \"text\"') AS s");
    await rows.write.csv(folder.out);
    const { result } = await withWarnings(() => spark.read.schema("id BIGINT, s STRING").csv(folder.out).collect());
    expect(result).to.deep.equal(await rows.collect());
  });

  it("is still read with the separator that its header shows", async () => {
    await spark
      .createDataFrame([{ a: 1, b: "x" }])
      .write.options({ header: true, sep: ";" })
      .csv(folder.out);
    const { result } = await withWarnings(() => spark.read.option("header", true).csv(folder.out).collect());
    expect(result).to.deep.equal([{ a: "1", b: "x" }]);
  });
});
