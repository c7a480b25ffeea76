import { gunzipSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { localDataFromArrow } from "../../../lib/columnar/arrow/from-arrow.js";
import { localDataFromRows } from "../../../lib/columnar/js/from-js.js";
import { batchFromRows } from "../../../lib/columnar/values.js";
import { SparkSession } from "../../../lib/index.js";
import { csvWriter } from "../../../lib/io/csv/write/csv-writer.js";
import type { FormatWriter } from "../../../lib/io/format.js";
import { jsonWriter as valueWriter } from "../../../lib/io/json/generator.js";
import { jsonOptions } from "../../../lib/io/json/options.js";
import { jsonWriter } from "../../../lib/io/json/write/json-writer.js";
import { parseSchema } from "../../../lib/sql/parse.js";
import { structOf } from "../../../lib/types/sql-type.js";
import { casesIn } from "../../conformance/case.js";
import { arbitraryTable } from "../../support/arbitraries.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { settings } from "../../support/settings.js";
import { fileOf, valuesOf } from "../write.js";

const writers: Record<string, FormatWriter> = { csv: csvWriter, json: jsonWriter };

describe("writing CSV and JSON", () => {
  for (const { line, test } of casesIn("write-text.jsonl")) {
    it(`is as in Spark, a slice at a time: write-text.jsonl:${line}`, async () => {
      const [{ format, options }, answer] = [test.write!, test.expect!];
      const frame = await SparkSession.builder().getOrCreate().sql(test.sql!);
      const { fields, batches } = localDataFromArrow(await frame.toArrow());
      const file = fileOf(writers[format], fields, batches, options);
      if ("error" in answer) await failureOf(file, test.ours ?? answer.error);
      else expect({ value: (await file).toString("latin1") }).to.deep.equal(answer);
    });
  }

  it("prints any table as to_json does", () => {
    const property = fc.asyncProperty(arbitraryTable({ maps: false }), async ({ fields, rows }) => {
      const { batches } = localDataFromRows(rows, fields);
      const write = valueWriter(structOf(fields), jsonOptions(new Map(), settings));
      const lines = valuesOf(batches).map((row) => `${write(row)}\n`);
      expect(String(await fileOf(jsonWriter, fields, batches))).to.equal(lines.join(""));
    });
    return fc.assert(property, { seed, numRuns: 150 });
  });

  it("prints short decimals as doubles just as the general way does", async () => {
    const fields = parseSchema("d DOUBLE");
    const parts = fc.sample(fc.tuple(fc.integer(), fc.nat(9)), { seed, numRuns: 3000 });
    const rows = parts.map(([digits, places]) => [digits / 10 ** places]);
    const write = valueWriter(fields[0].type, jsonOptions(new Map(), settings));
    const text = String(await fileOf(csvWriter, fields, [batchFromRows(fields, rows)]));
    expect(text).to.equal(rows.map(([value]) => `${write(value)}\n`).join(""));
  });

  it("compresses each piece as a gzip member", async () => {
    const fields = parseSchema("n INT");
    const file = await fileOf(csvWriter, fields, [batchFromRows(fields, [[1], [2]])], {
      header: "true",
      compression: "gzip",
    });
    expect(String(gunzipSync(file))).to.equal("n\n1\n2\n");
    expect(gunzipSync(await fileOf(jsonWriter, fields, [], { compression: "GZIP" }))).to.have.length(0);
  });

  it("keeps text, but not numbers, from running as a formula", async () => {
    const fields = parseSchema("`=h` STRING, n INT");
    const texts = ["=1+1", "+1", "-1", "@a", " =x", "＝x", '=a,"b"', "a=b"];
    const batches = [
      batchFromRows(
        fields,
        texts.map((text) => [text, -1]),
      ),
    ];
    const file = await fileOf(csvWriter, fields, batches, { header: "true", escapeFormulas: "true" });
    const cells = ["'=1+1", "'+1", "'-1", "'@a", "'=x", "'＝x", `"'=a,\\"b\\""`, "a=b"];
    expect(String(file)).to.equal(`'=h,n\n${cells.map((cell) => `${cell},-1\n`).join("")}`);
  });
});
