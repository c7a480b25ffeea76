import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median, printMean, printRow } from "../measure.js";
import { loadArquero, loadDuckDb } from "../versus/peers.js";
import { createFiles, quoted } from "./data.js";
import { jobsOn } from "./jobs.js";

const ENGINES = ["duckdb", "polars", "arquero", "ours"];
const RUNNER = fileURLToPath(new URL("run.js", import.meta.url));

/** Races the engines on a group of jobs, each run in a process of its own. Returns whether any job was wanted. */
export async function raceJobs(group, { runs, threads, scale, wanted }, folder) {
  const jobs = Object.entries(jobsOn(folder, scale, folder)).filter(
    ([name, job]) => (job.group ?? "jobs") === group && wanted(group, name),
  );
  if (jobs.length === 0) return false;
  const duck = await loadDuckDb(threads);
  // Installing a peer must not count as its time.
  loadArquero();
  if (group === "jobs") await createFiles(duck, folder, scale);
  const outOf = (engine) => join(folder, engine);

  function timeOf(name, engine) {
    const out = outOf(engine);
    rmSync(out, { recursive: true, force: true });
    if (engine !== "ours") mkdirSync(out);
    const task = JSON.stringify({ name, engine, folder, scale, threads, out });
    return Number(execFileSync(process.execPath, [RUNNER, task], { stdio: ["ignore", "pipe", "inherit"] }));
  }

  console.log(`${group} at scale ${scale}, ${threads} threads, median ms of ${runs}`);
  printRow("", "DuckDB", "Polars", "Arquero", "ours", "ratio");
  const ratios = [];
  for (const [name, job] of jobs) {
    const rounds = Array.from({ length: runs }, () =>
      ENGINES.map((engine) => (job[engine] ? timeOf(name, engine) : Infinity)),
    );
    if (job.checked) await verify(duck, job, outOf);
    const times = ENGINES.map((_, i) => median(rounds.map((round) => round[i])));
    ratios.push(times.at(-1) / Math.min(...times.slice(0, -1)));
    printRow(name, ...times.map((time) => (Number.isFinite(time) ? time.toFixed(0) : "")), ratios.at(-1).toFixed(2));
  }
  printMean(ratios);
  return true;
}

async function verify(duck, { format = "parquet", checked, order }, outOf) {
  const ask = async (sql) => (await duck.runAndReadAll(sql)).getRowsJS();
  const filesOf = (engine) => quoted(join(outOf(engine), "**", `*.${format}`));
  const digestOf = (engine) => ask(`SELECT count(*), sum(hash(${checked})) FROM ${filesOf(engine)}`);
  assert.deepEqual(await digestOf("ours"), await digestOf("duckdb"), "the rows");
  for (const [file] of await ask(`FROM glob(${filesOf("ours")})`)) {
    const steps = `SELECT ${order} < lag(${order}) OVER () AS falls FROM ${quoted(file)}`;
    assert.deepEqual(await ask(`SELECT count(*)::int FROM (${steps}) WHERE falls`), [[0]], `the order of ${file}`);
  }
}
