import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { bufferPool } from "../../lib/execution/memory/buffer-pool.js";
import { taskRunner } from "../../lib/execution/run-task.js";
import { workerPool } from "../../lib/execution/runtime/worker-pool.js";
import { SparkSession } from "../../lib/index.js";

export { failureOf } from "./failure.js";

export const SPILLING = { "flintframe.memory.limit": "64k" };
export const THREADED = { "flintframe.threads.threshold": "0" };

export function sessionOn(threads, config = {}) {
  const settings = { "spark.default.parallelism": 3, "spark.sql.shuffle.partitions": 4, ...config };
  const builder = SparkSession.builder().master(`local[${threads}]`);
  return Object.entries(settings)
    .reduce((configured, [key, value]) => configured.config(key, value), builder)
    .create();
}

export const sortedRange = (spark, rows) => spark.range(rows).selectExpr("xxhash64(id) AS k", "id").orderBy("k");

/** More rows than any test could wait for. None passes the filter, so they take no room. */
export const ENDLESS = "SELECT id FROM range(1000000000000) WHERE xxhash64(id) = 0";

export async function until(condition) {
  const deadline = Date.now() + 100_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await sleep(2);
  }
}

export async function startWorkers(count) {
  await until(() => (workerPool.grow(count, taskRunner), workerPool.ready.length >= count));
}

/** Runs `work` while a method is replaced. */
export async function replacing(owner, name, wrap, work) {
  const original = owner[name];
  owner[name] = wrap(original);
  try {
    return await work();
  } finally {
    owner[name] = original;
  }
}

/** Gives each test of the enclosing suite an empty folder to spill to. */
export function useSpillFolder() {
  const folder = {
    path: "",
    session: (threads, config = {}) =>
      sessionOn(threads, { ...SPILLING, ...THREADED, "spark.local.dir": folder.path, ...config }),
    entries: () => fs.readdirSync(folder.path, { recursive: true }).map((name) => join(folder.path, String(name))),
    files: () => folder.entries().filter((path) => /[\\/]\d+$/.test(path)),
    /** A query does not wait long for its tasks, so their memory may come back after its error. */
    released: () => until(() => bufferPool.held === 0 && fs.readdirSync(folder.path).length === 0),
  };
  beforeEach(() => void (folder.path = fs.mkdtempSync(join(tmpdir(), "flintframe-spec-"))));
  afterEach(() => fs.rmSync(folder.path, { recursive: true, force: true }));
  return folder;
}
