import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { bufferPool } from "../../../lib/execution/memory/buffer-pool.js";
import { progressBar } from "../../../lib/platform/activities.js";
import { ENDLESS, replacing, sessionOn, sortedRange, startWorkers, THREADED, until } from "../../support/execution.js";
import { failureOf } from "../../support/failure.js";

/** Options that cancel a query at its first report, which shows that it is under way. */
function cancelOnceRunning() {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: () => controller.abort() };
}

for (const threads of [1, 2]) {
  describe(`long work, on local[${threads}]`, () => {
    let spark;
    before(() => startWorkers(2));
    beforeEach(() => void (spark = sessionOn(threads, THREADED)));
    afterEach(() => until(() => bufferPool.held === 0));

    it("does not start once its signal is aborted", async () => {
      const signal = AbortSignal.abort("enough");
      expect((await failureOf(spark.range(3).collect({ signal }), "OPERATION_CANCELED")).cause).to.equal("enough");
    });

    it("lets a timer run, and cancel it", async () => {
      const sorted = (await spark.sql(ENDLESS)).orderBy("id");
      await failureOf(sorted.collect({ signal: AbortSignal.timeout(30) }), "OPERATION_CANCELED");
    });

    it("lets the event loop turn during a large sort", async () => {
      let turns = 0;
      const timer = setInterval(() => turns++, 1);
      await sortedRange(spark, 3_000_000)
        .toArrow()
        .finally(() => clearInterval(timer));
      expect(turns).to.be.above(1);
    });

    it("gathers a table in order, and drops what it has gathered when it is cancelled", async () => {
      const ids = (await spark.range(400_000).toArrow()).getChild("id").toArray();
      expect(ids.length).to.equal(400_000);
      expect(ids.findIndex((id, i) => Number(id) !== i)).to.equal(-1);

      let closed = 0;
      const counting = (close) =>
        function () {
          closed++;
          close.call(this);
        };
      const controller = new AbortController();
      const onProgress = ({ stages }) => stages[0]?.rows > 0 && controller.abort();
      await replacing(MessagePort.prototype, "close", counting, async () => {
        await failureOf(spark.range(1e9).toArrow({ signal: controller.signal, onProgress }), "OPERATION_CANCELED");
        await until(() => closed > 0 || threads === 1);
      });
    });

    it("leaves a table as it was when an INSERT is cancelled", async () => {
      await spark.sql("CREATE TABLE t AS SELECT id FROM range(2)");
      const insert = "INSERT INTO t SELECT id FROM range(1000000000000) WHERE id < 5 OR xxhash64(id) = 0";
      await failureOf(spark.sql(insert, [], cancelOnceRunning()), "OPERATION_CANCELED");
      expect(await spark.table("t").count()).to.equal(2);
    });

    it("hands the filling of a cache to a waiting query", async () => {
      const cached = (await spark.sql(ENDLESS)).cache();
      const [filler, impatient] = [new AbortController(), new AbortController()];
      let filling = false;
      const first = cached.collect({ signal: filler.signal, onProgress: () => (filling = true) });
      await until(() => filling);
      const second = cached.collect({ signal: impatient.signal });
      const third = cached.collect(cancelOnceRunning());
      await sleep(5);
      impatient.abort();
      await failureOf(second, "OPERATION_CANCELED");
      filler.abort("the filler's reason");
      const [, error] = await Promise.all([first, third].map((query) => failureOf(query, "OPERATION_CANCELED")));
      expect(error.cause).not.to.equal("the filler's reason");
    });

    it("works only a little ahead of its reader", async () => {
      let last;
      const tables = spark.range(1e12).toArrowStream({ onProgress: (progress) => (last = progress) });
      await tables.next();
      await sleep(50);
      await tables.return();
      expect(last.done).to.equal(true);
      expect(last.stages[0].rows).to.be.within(1, 3_000_000);
    });

    it("reports its stages, and its end once", async () => {
      const reports = [];
      await sortedRange(spark, 5000).collect({ onProgress: (progress) => reports.push(progress) });
      expect(reports.filter(({ done }) => done)).to.deep.equal([reports.at(-1)]);
      expect(reports.at(-1).stages).to.deep.include({ name: "Result", rows: 5000, fraction: 1 });
    });

    it("fails with the first error that its listener throws", async () => {
      const onProgress = ({ done }) => expect.fail(done ? "at the end" : "on the way");
      const messageOf = (df) => df.collect({ onProgress }).catch((error) => error.message);
      expect(await messageOf(await spark.sql(ENDLESS))).to.equal("on the way");
      expect(await messageOf(spark.range(0))).to.equal("at the end");
    });
  });
}

describe("the progress bar", () => {
  const halfway = { stages: [{ name: "Sort", rows: 50, fraction: 0.5 }], spilledBytes: 2 ** 21, done: false };

  function drawn(terminal, times) {
    const written = [];
    let now = 0;
    const draw = progressBar(
      () => ({ ...terminal, write: (text) => written.push(text) }),
      () => now,
    );
    for (now of times) draw(halfway);
    draw({ ...halfway, done: true });
    return written;
  }

  it("appears after two seconds, and is erased at the end", () => {
    const line = "[============            ] Sort: 50 rows, 2 MiB spilled";
    expect(drawn({ isTTY: true }, [1999, 2000])).to.deep.equal([`\r\x1b[K${line}\r`, "\r\x1b[K"]);
  });

  it("fits a narrow terminal", () => {
    expect(drawn({ isTTY: true, columns: 5 }, [2000])[0]).to.equal("\r\x1b[K[===\r");
  });

  it("draws nothing for short work, or into a pipe", () => {
    expect(drawn({ isTTY: true }, [1999])).to.deep.equal([]);
    expect(drawn({ isTTY: false }, [5000])).to.deep.equal([]);
  });
});
