// Runs one job with one engine, and prints its time. As for a script, that includes loading the library.
import assert from "node:assert/strict";
import { timed } from "../measure.js";
import { loadArquero, loadDuckDb, loadPolars } from "../versus/peers.js";
import { jobsOn } from "./jobs.js";

const { name, engine, folder, scale, threads, out } = JSON.parse(process.argv[2]);

async function loadOurs() {
  const library = await import("flintframe");
  const builder = library.SparkSession.builder().master(`local[${threads}]`);
  return { ...library, spark: builder.config("spark.sql.session.timeZone", "UTC").create() };
}

const load = { ours: loadOurs, duckdb: loadDuckDb, polars: loadPolars, arquero: loadArquero }[engine];
const job = jobsOn(folder, scale, out)[name];
const input = job.input?.();
let result;
console.log(await timed(async () => (result = await job[engine](await load(threads), input))));
if (engine === "ours" && job.expected) assert.deepEqual(result, job.expected(input));
