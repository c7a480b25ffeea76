import { expect } from "chai";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { sortedRange, useSpillFolder } from "../support/execution.js";

const BUNDLE = new URL("../../dist/", import.meta.url);

/** Keeps every batch until the end, so that one whose memory has been reused shows. */
const PRINT_DIGEST = `
  const shuffled = spark.range(200000).selectExpr("xxhash64(id) AS k", "CAST(id AS STRING) AS s").repartition(2);
  const tables = [await shuffled.toArrow(), await shuffled.orderBy("k").toArrow()];
  const hash = (await import("node:crypto")).createHash("sha256");
  for (const table of tables) hash.update(table.getChild("s").toArray().join());
  console.log(tables[1].numRows, hash.digest("hex"));`;

function nodeArguments(body, { threads = 2, bundle = BUNDLE, prelude = "", config = {} }) {
  const settings = { "flintframe.threads.threshold": "0", "spark.default.parallelism": "2", ...config };
  const program = `${prelude}
    const { SparkSession } = await import(${JSON.stringify(new URL("index.js", bundle))});
    const spark = SparkSession.builder().master("local[${threads}]").create();
    for (const [key, value] of ${JSON.stringify(Object.entries(settings))}) await spark.conf.set(key, value);
    ${body}`;
  return ["--input-type=module", "--eval", program];
}

/** The time allowed is less than that for which idle workers are kept. */
async function outputOf(body, options) {
  return (await promisify(execFile)(process.execPath, nodeArguments(body, options), { timeout: 25_000 })).stdout;
}

describe("a process that uses the built package", () => {
  const folder = useSpillFolder();
  const spilling = () => ({ config: { "flintframe.memory.limit": "64k", "spark.local.dir": folder.path } });
  const pause = `globalThis.rows = spark.range(40000).repartition(40).toLocalIterator(); await rows.next();`;
  let expected;
  before(async () => {
    expected = await outputOf(PRINT_DIGEST, { threads: 1 });
    expect(expected).to.match(/^200000 \w{64}/);
  });

  it("loads the functions and operators that its first query needs, on every thread", async () => {
    for (const [query, first] of [
      ["spark.range(3).dropDuplicates().selectExpr('max(upper(hex(id + 9)))')", "B"],
      ["spark.range(3).selectExpr('sum(id) OVER () AS n')", "3"],
      ["spark.createDataFrame([[1, 2]]).dropDuplicates('_1').select('_2')", "2"],
    ]) {
      const output = await outputOf(`console.log(String(Object.values((await ${query}.collect())[0])));`, {});
      expect(output, query).to.equal(`${first}\n`);
    }
  });

  it("exits without stop()", async () => {
    expect(await outputOf(PRINT_DIGEST, {})).to.equal(expected);
  });

  for (const name of ["SharedArrayBuffer", "WebAssembly"]) {
    it(`gives the same rows without ${name}`, async () => {
      expect(await outputOf(PRINT_DIGEST, { prelude: `delete globalThis.${name};` })).to.equal(expected);
    });
  }

  it("gives the same rows without the worker's file", async () => {
    fs.cpSync(BUNDLE, folder.path, { recursive: true });
    fs.rmSync(join(folder.path, "flintframe-worker.js"));
    fs.writeFileSync(join(folder.path, "package.json"), `{ "type": "module" }`);
    fs.symlinkSync(new URL("../node_modules", BUNDLE), join(folder.path, "node_modules"), "junction");
    expect(await outputOf(PRINT_DIGEST, { bundle: pathToFileURL(`${folder.path}/`) })).to.equal(expected);
  });

  it("removes its spill files when it exits with an iterator paused", async () => {
    await outputOf(pause, spilling());
    expect(folder.entries()).to.deep.equal([]);
  });

  it("has its spill files swept once it has been killed, and not before", async () => {
    const body = `${pause} console.log("paused"); setInterval(() => {}, 1000);`;
    const child = spawn(process.execPath, nodeArguments(body, spilling()));
    const exited = once(child, "exit");
    try {
      await Promise.race([once(child.stdout, "data"), exited]);
      await outputOf(pause, spilling());
    } finally {
      child.kill("SIGKILL");
      await exited;
    }
    expect(folder.files()).not.to.have.length(0);
    await sortedRange(folder.session(1), 8000).collect();
    expect(folder.entries()).to.deep.equal([]);
  });
});
