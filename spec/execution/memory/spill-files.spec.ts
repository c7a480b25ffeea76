import { expect } from "chai";
import fs from "node:fs";
import { dirname } from "node:path";
import { sortedRange, startWorkers, useSpillFolder } from "../../support/execution.js";
import { failureOf } from "../../support/failure.js";

for (const threads of [1, 2]) {
  describe(`spill files, on local[${threads}]`, () => {
    const folder = useSpillFolder();
    before(() => startWorkers(2));

    async function pausedShuffle(spark, options = {}) {
      const tables = spark.range(40_000).repartition(40, "id").toArrowStream(options);
      await tables.next();
      expect(folder.files()).not.to.have.length(0);
      return tables;
    }

    it("are private, and go when an iterator is left early", async () => {
      const tables = await pausedShuffle(folder.session(threads));
      for (const file of process.platform === "win32" ? [] : folder.files()) {
        expect(fs.statSync(file).mode & 0o777).to.equal(0o600);
        expect(fs.statSync(dirname(file)).mode & 0o777).to.equal(0o700);
      }
      await tables.return();
      await folder.released();
    });

    it("go on success", async () => {
      let spilled = 0;
      await sortedRange(folder.session(threads), 8000).collect({ onProgress: (now) => (spilled = now.spilledBytes) });
      expect(spilled).to.be.above(0);
      expect(folder.entries()).to.deep.equal([]);
    });

    it("go on an error", async () => {
      const failing = folder.session(threads).range(20_000).selectExpr("1 / (id - 19999) AS x").repartition(3);
      await failureOf(failing.collect(), "DIVIDE_BY_ZERO");
      await folder.released();
    });

    it("go when a paused iterator is cancelled", async () => {
      const controller = new AbortController();
      const tables = await pausedShuffle(folder.session(threads), { signal: controller.signal });
      controller.abort();
      await folder.released();
      await failureOf(tables.next(), "OPERATION_CANCELED");
    });

    it("go when the session stops", async () => {
      const spark = folder.session(threads);
      const tables = await pausedShuffle(spark);
      await spark.stop();
      await folder.released();
      await failureOf(tables.next(), "NO_ACTIVE_SESSION");
    });

    it("are kept apart for concurrent queries", async () => {
      const spark = folder.session(threads);
      const queries = [3000, 4000, 5000].map((rows) => sortedRange(spark, rows));
      const together = await Promise.all(queries.map((query) => query.collect()));
      for (const [i, query] of queries.entries()) expect(together[i]).to.deep.equal(await query.collect());
      await folder.released();
    });
  });
}
