import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { SparkSession } from "../../../lib/index.js";

export type Rows = unknown[][];

const python = process.env.INTEROP_PYTHON;
if (!python) throw new Error("Run these specs with `npm run test:interop`.");

const folder = mkdtempSync(join(tmpdir(), "flintframe-interop-"));
const peers = spawn(python, ["-B", "scripts/interop/peers.py", folder], { stdio: ["pipe", "pipe", "inherit"] });
const closed = once(peers, "close");
const replies = createInterface({ input: peers.stdout })[Symbol.asyncIterator]();

export const session = SparkSession.builder().master("local[2]").config("spark.sql.session.timeZone", "UTC").create();

export const mochaHooks = {
  async afterAll() {
    peers.stdin.end();
    await Promise.all([closed, session.stop()]);
    rmSync(folder, { recursive: true });
  },
};

export const pathOf = (name: string) => join(folder, name);

async function ask(engine: string, sql: string): Promise<{ rows: Rows; scanned: number }> {
  peers.stdin.write(`${JSON.stringify({ engine, sql })}\n`);
  const { done, value } = await replies.next();
  if (done) throw new Error("Spark and DuckDB have stopped.");
  const reply = JSON.parse(value);
  if ("error" in reply) throw new Error(`${engine}: ${reply.error}\nin: ${sql.slice(0, 500)}`);
  return reply;
}

export const spark = async (sql: string) => (await ask("spark", sql)).rows;
export const duckdb = async (sql: string) => (await ask("duckdb", sql)).rows;
export const flintframe = async (sql: string): Promise<Rows> =>
  (await (await session.sql(sql)).collect()).map(Object.values);

/** Also says how many rows Spark took from the files, which shows what it skipped. */
export const sparkScan = (sql: string) => ask("spark-scan", sql);
