import { openAsBlob, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "chai";
import { List } from "immutable";
import { toRead } from "../../lib/connect/plans/sources.js";
import { SparkSession } from "../../lib/index.js";
import { plan } from "../../lib/plan/plan.js";
import { failureOf } from "../support/failure.js";
import { useFolder } from "./read.js";

describe("reading a Blob", () => {
  const write = useFolder();
  let spark: SparkSession;
  before(() => (spark = SparkSession.builder().master("local[2]").config("flintframe.threads.threshold", 0).create()));
  after(() => spark.stop());

  for (const format of ["csv", "json", "parquet", "arrow"]) {
    it(`gives the rows that its ${format} file gives`, async () => {
      const folder = join(dirname(write("")), format);
      await spark.range(0, 500, 1, 1).selectExpr("id", "concat('é', id) AS text").write.format(format).save(folder);
      const path = join(
        folder,
        readdirSync(folder).find((name) => name.startsWith("part"))!,
      );
      const expected = await spark.read.format(format).load(path).collect();
      expect(expected).to.have.length(500);
      for (const blob of [new Blob([readFileSync(path)]), await openAsBlob(path)]) {
        expect(await spark.read.format(format).load(blob).collect()).to.deep.equal(expected);
      }
    });
  }

  it("keeps the order of paths and Blobs, and detects the options of each", async () => {
    const sources = [new Blob(["a;b\n1;x\n2;y\n"]), write("a,b\n3,z\n"), new Blob([gzipSync("a|b\n4|v\n5|w\n")])];
    const rows = await spark.read.option("header", true).csv(sources).collect();
    expect(rows.map(({ a, b }) => `${a}${b}`)).to.deep.equal(["1x", "2y", "3z", "4v", "5w"]);
  });

  it("names the File in an error", async () => {
    const { message } = await failureOf(spark.read.parquet(new File(["no Parquet at all"], "notes.txt")).collect());
    expect(message).to.include("notes.txt");
  });

  it("is refused together with partition folders", async () => {
    const table = dirname(dirname(write("1\n", "table/year=2024/part.csv")));
    expect((await failureOf(spark.read.csv(table, new Blob(["2\n"])).collect())).message).to.include(
      "partition folders",
    );
  });

  it("is refused by a remote session", () => {
    const read = plan({ kind: "read", format: "csv", paths: List([new Blob([])]), options: List(), schema: null });
    expect(() => toRead(read)).to.throw(
      "[UNSUPPORTED_FEATURE.REMOTE] A remote session does not support reading a Blob",
    );
  });
});
