import fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { bufferPool } from "../../../lib/execution/memory/buffer-pool.js";
import { workerPool } from "../../../lib/execution/runtime/worker-pool.js";
import {
  ENDLESS,
  replacing,
  sessionOn,
  sortedRange,
  startWorkers,
  until,
  useSpillFolder,
} from "../../support/execution.js";
import { failureOf } from "../../support/failure.js";

const ROWS = 8000;

describe("faults", () => {
  const folder = useSpillFolder();
  before(() => startWorkers(2));

  async function expectRecovery(spark) {
    await folder.released();
    expect(await sortedRange(spark, ROWS).collect()).to.deep.equal(await sortedRange(sessionOn(1), ROWS).collect());
    expect(bufferPool.held).to.equal(0);
  }

  it("reports a full disk", async () => {
    const spark = folder.session(1);
    let room = 3;
    const fillUp =
      (write) =>
      (...args) => {
        if (room-- > 0) return write(...args);
        throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
      };
    const query = replacing(fs, "writeFileSync", fillUp, () => sortedRange(spark, ROWS).collect());
    expect((await failureOf(query, "SPILL_FAILED")).message).to.include("the disk is full");
    await expectRecovery(spark);
  });

  for (const threads of [1, 2]) {
    it(`reports a spill folder that cannot be made, on local[${threads}]`, async () => {
      const file = join(folder.path, "file");
      fs.writeFileSync(file, "");
      const spark = folder.session(threads, { "spark.local.dir": join(file, "spill") });
      expect((await failureOf(sortedRange(spark, ROWS).collect(), "SPILL_FAILED")).message).to.include(file);
      fs.rmSync(file);
      await spark.conf.set("spark.local.dir", folder.path);
      await expectRecovery(spark);
    });

    it(`reports a truncated spill file, on local[${threads}]`, async () => {
      const spark = folder.session(threads);
      const rows = spark
        .range(5 * ROWS)
        .repartition(40, "id")
        .toLocalIterator();
      await rows.next();
      for (const file of folder.files()) fs.truncateSync(file, fs.statSync(file).size - 1);
      const drain = async () => {
        while (!(await rows.next()).done);
      };
      expect((await failureOf(drain(), "SPILL_FAILED")).message).to.include("shorter");
      await expectRecovery(spark);
    });
  }

  it("reports a dead worker, and replaces it", async () => {
    const spark = folder.session(2);
    const query = (await spark.sql(ENDLESS)).orderBy("id").collect();
    const [worker] = workerPool.ready;
    await until(() => worker.load > 0);
    worker.terminate();
    await failureOf(query, "WORKER_THREAD_FAILED");
    await expectRecovery(spark);
    expect(workerPool.ready).not.to.include(worker);
    expect(workerPool.size).to.be.at.least(2);
  });

  it("spills to a folder that it may not list", async () => {
    const refuse =
      (list) =>
      (path, ...rest) =>
        path === folder.path ? expect.fail("EACCES") : list(path, ...rest);
    const rows = await replacing(fs, "readdirSync", refuse, () => sortedRange(folder.session(1), ROWS).collect());
    expect(rows).to.have.length(ROWS);
  });

  it("keeps count of the budget when rows have no columns", async () => {
    const shuffled = folder.session(1).range(ROWS).select().repartition(3).selectExpr("spark_partition_id() AS p");
    expect(await shuffled.repartition(2, "p").collect()).to.have.length(ROWS);
    expect(bufferPool.held).to.equal(0);
  });

  for (const [key, value, reason] of [
    ["flintframe.memory.limit", "lots", "TYPE_MISMATCH"],
    ["flintframe.memory.limit", "-1m", "TYPE_MISMATCH"],
    ["flintframe.memory.limit", "63k", "REQUIREMENT"],
    ["flintframe.threads.threshold", "1.5m", "TYPE_MISMATCH"],
    ["spark.local.dir", " ", "REQUIREMENT"],
    ["spark.ui.showConsoleProgress", "maybe", "TYPE_MISMATCH"],
  ]) {
    it(`refuses ${key}=${value}`, async () => {
      const error = await failureOf(sessionOn(1).conf.set(key, value), `INVALID_CONF_VALUE.${reason}`);
      expect(error.message).to.include(key);
    });
  }
});
