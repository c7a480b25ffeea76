import { expect } from "chai";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { failureOf } from "../../support/failure.js";
import { useSessions } from "./support/sessions.js";

const SCHEMA = "id INT, name STRING";
const ROWS = [
  { id: 1, name: "a;b" },
  { id: 2, name: "é" },
  { id: 3, name: null },
];

describe("files on a cluster", () => {
  const suite = useSessions();
  const table = () => suite.remote.createDataFrame(ROWS, SCHEMA);

  for (const format of ["parquet", "json", "csv", "orc"]) {
    it(`writes and reads ${format}`, async () => {
      const path = join(suite.folder, format);
      await table().write.format(format).save(path);
      const read = suite.remote.read.format(format).schema(SCHEMA).load(path);
      expect(await read.orderBy("id").collect()).to.deep.equal(ROWS);
    });
  }

  it("passes options to the writer and the reader", async () => {
    const [path, options] = [join(suite.folder, "options"), { header: true, sep: ";" }];
    await table().write.options(options).csv(path);
    for (const spark of [suite.remote, suite.embedded]) {
      const read = spark.read.options(options).option("inferSchema", true).csv(path);
      expect(await read.orderBy("id").collect()).to.deep.equal(ROWS);
    }
  });

  it("writes partition folders", async () => {
    const path = join(suite.folder, "partitioned");
    await table().write.partitionBy("id").parquet(path);
    expect(readdirSync(path)).to.include.members(["id=1", "id=2", "id=3"]);
    expect(await suite.remote.read.parquet(join(path, "id=1"), join(path, "id=3")).count()).to.equal(2);
  });

  it("follows each save mode", async () => {
    const path = join(suite.folder, "modes");
    const countAfter = async (mode: string) => {
      await table().write.mode(mode).json(path);
      return suite.remote.read.schema(SCHEMA).json(path).count();
    };
    expect(await countAfter("error")).to.equal(3);
    await failureOf(countAfter("error"), "PATH_ALREADY_EXISTS");
    expect(await countAfter("append")).to.equal(6);
    expect(await countAfter("ignore")).to.equal(6);
    expect(await countAfter("overwrite")).to.equal(3);
  });

  it("names a missing path", async () => {
    const read = suite.remote.read.parquet(join(suite.folder, "missing"));
    expect((await failureOf(read.count(), "PATH_NOT_FOUND")).message).to.contain("missing");
  });
});
