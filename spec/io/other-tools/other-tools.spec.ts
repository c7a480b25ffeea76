// Each case names a file as people, pandas, Polars or DuckDB write them, and gives its rows as text, or its error.
// A case without a `warning` must give none.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { col } from "../../../lib/index.js";
import { newSession } from "../../api/support.js";
import { failureOf } from "../../support/failure.js";
import { withWarnings } from "../../support/warnings.js";

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const cases = readFileSync(pathOf("cases.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const spark = newSession();

function open({ file, as, schema }) {
  const path = pathOf(`files/${file}`);
  if (as === "bytes") return spark.createDataFrame(new Uint8Array(readFileSync(path)));
  if (as !== "csv") return spark.read.format(as).load(path);
  return (schema ? spark.read.schema(schema) : spark.read.options({ header: true, inferSchema: true })).csv(path);
}

async function read(test) {
  const texts = open(test)
    .where(test.where ?? "true")
    .select(...test.columns.map((name) => col(name).cast("string")));
  return (await texts.collect()).map(Object.values);
}

describe("files that others wrote", () => {
  for (const test of cases) {
    it(`${test.error ? "refuses" : "reads"} ${test.file} as ${test.as}`, async () => {
      if (test.error) return void expect((await failureOf(() => read(test))).message).to.match(new RegExp(test.error));
      const { result, warnings } = await withWarnings(() => read(test));
      expect(result).to.have.deep.members(test.rows);
      expect(warnings).to.have.length(test.warning ? 1 : 0, warnings.join());
      if (test.warning) expect(warnings[0]).to.match(new RegExp(test.warning));
    });
  }

  it("reads nanoseconds whole under nanosAsLong", async () => {
    const own = newSession();
    await own.conf.set("spark.sql.legacy.parquet.nanosAsLong", true);
    const rows = await own.read.parquet(pathOf("files/nanos_cut.parquet")).collect();
    expect(rows).to.deep.equal([{ v: 1704164645123456789n }, { v: -1n }]);
  });

  it("reads every file of a Delta folder when detection is off", async () => {
    const own = newSession();
    await own.conf.set("flintframe.read.detect", false);
    expect(await own.read.parquet(pathOf("files/delta_deleted")).count()).to.equal(5);
  });
});
