import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { build } from "esbuild-wasm";
import { SparkSession } from "../../../lib/index.js";
import { launchChromium } from "./chromium.js";

const ENTRY = `import { SparkSession } from "./lib/index.js"; globalThis.spark = SparkSession.builder().create();`;

describe("the engine in a page", () => {
  let browser, page, folder, inNode;
  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "flintframe-"));
    inNode = SparkSession.builder().create();
    const stdin = { contents: ENTRY, resolveDir: process.cwd() };
    // The "browser" field of package.json excludes gRPC from dist/, but this bundles lib/.
    const options = {
      bundle: true,
      format: "esm",
      external: ["*/connect/backend.js"],
      write: false,
      logLevel: "error",
    };
    const { outputFiles } = await build({ stdin, ...options });
    browser = await launchChromium();
    page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text, type: "module" });
    await page.waitForFunction(() => globalThis.spark);
  });
  after(async () => {
    await browser?.close();
    await inNode.stop();
    rmSync(folder, { recursive: true });
  });

  /** Writes a file in Node and reads it in the page, giving its last row or the error. */
  async function lastRowOf(format, compression) {
    const path = join(folder, `${format}-${compression}`);
    const rows = inNode.range(0, 300, 1, 1).selectExpr("concat('é', id) AS text");
    await rows.write.format(format).option("compression", compression).save(path);
    const bytes = [
      ...readFileSync(
        join(
          path,
          readdirSync(path).find((name) => name.startsWith("part")),
        ),
      ),
    ];
    return page.evaluate(
      ([format, bytes]) =>
        spark.read
          .format(format)
          .load(new Blob([Uint8Array.from(bytes)]))
          .collect()
          .then((rows) => rows[299].text, String),
      [format, bytes],
    );
  }

  for (const [format, compression] of [
    ["json", "none"],
    ["arrow", "none"],
    ["parquet", "snappy"],
    ["parquet", "zstd"],
  ]) {
    it(`reads ${format} with compression ${compression}`, async () => {
      expect(await lastRowOf(format, compression)).to.equal("é299");
    });
  }

  it("refuses what needs zlib or a file system", async () => {
    expect(await lastRowOf("json", "gzip")).to.include("as in a browser");
    expect(await lastRowOf("parquet", "gzip")).to.include("as in a browser");
    expect(await page.evaluate(() => spark.read.csv("a.csv").count().catch(String))).to.include("as in a browser");
    expect(await page.evaluate(() => spark.range(1).write.csv("out").catch(String))).to.include("as in a browser");
  });

  it("puts every one of 100,000 rows in order", async () => {
    const inOrder = await page.evaluate(async () => {
      const rows = await spark.range(100_000).selectExpr("int(id * 7919 % 100000) AS n").orderBy("n").collect();
      return rows.filter(({ n }, position) => n === position).length;
    });
    expect(inOrder).to.equal(100_000);
  });

  it("refuses a sort that outgrows the memory limit, having no disk to spill to", async () => {
    const failure = await page.evaluate(async () => {
      await spark.conf.set("flintframe.memory.limit", "1m");
      const sorted = spark.range(1_000_000).selectExpr("hash(id) AS n").orderBy("n");
      return sorted
        .collect()
        .then(() => "no failure", String)
        .finally(() => spark.conf.unset("flintframe.memory.limit"));
    });
    expect(failure).to.match(/^SparkError.*memory/);
  });
});
