import { join } from "node:path";
import { SparkSession } from "flintframe";
import { median, printMean, printRow, timed } from "../measure.js";
import { createTable, residentCopy } from "./data.js";
import { fileWorkloads } from "./files.js";
import { loadDuckDb, loadPolars } from "./peers.js";
import { relationalWorkloads } from "./relational.js";
import { sortWorkloads } from "./sort.js";
import { timeSpark } from "./spark.js";
import { verify } from "./verify.js";

const GROUPS = { sort: sortWorkloads, relational: relationalWorkloads, files: fileWorkloads };

/** Races the engines in this process, on one table. All output is materialised. Returns whether any workload was wanted. */
export async function raceOnTable(options, scratch) {
  const { rows, shape, runs, threads } = options;
  const [parquet, csv] = [join(scratch, "t.parquet"), join(scratch, "t.csv")];
  const [pl, duck] = [loadPolars(threads), await loadDuckDb(threads)];
  const spark = SparkSession.builder().master(`local[${threads}]`).create();
  const wantedOn = (tables) =>
    Object.entries(GROUPS).flatMap(([group, workloadsOf]) =>
      Object.entries(workloadsOf({ pl, spark, parquet, csv, ...tables })).filter(([title]) =>
        options.wanted(group, title),
      ),
    );
  if (wantedOn({}).length === 0) return false;

  await createTable(duck, shape, rows, parquet);
  if (options.wanted("files", "csv-sort")) await duck.run(`COPY t TO '${csv.replaceAll("'", "''")}'`);
  const frame = pl.readParquet(parquet);
  const workloads = wantedOn({ frame, df: await residentCopy(spark, frame) });
  const sparkTimes =
    options.spark &&
    timeSpark(
      workloads.map(([, workload]) => workload.spark),
      { parquet, csv, runs, threads },
    );
  console.log(`${rows} rows, ${shape}, ${threads} threads, median ms of ${runs}`);
  printRow("", "Polars", "DuckDB", "ours", "ratio", ...(sparkTimes ? ["Spark", "ratio"] : []));
  const ratios = [];
  for (const [i, [title, workload]] of workloads.entries()) {
    const [polars, duckdb, ours] = await race(workload, duck, runs);
    ratios.push(ours / Math.min(polars, duckdb));
    const besideSpark = sparkTimes ? [sparkTimes[i].toFixed(0), (ours / sparkTimes[i]).toFixed(2)] : [];
    printRow(title, ...[polars, duckdb, ours].map((time) => time.toFixed(0)), ratios[i].toFixed(2), ...besideSpark);
  }
  printMean(ratios);
  return true;
}

/** The engines take turns, so that a slow spell of the machine falls on them all. */
async function race(workload, duck, runs) {
  let answer;
  const engines = [
    workload.polars,
    () => duck.run(`CREATE OR REPLACE TEMP TABLE expected AS ${workload.duckdb}`),
    async () => (answer = await workload.ours().toArrow()),
  ];
  const times = engines.map(() => []);
  for (let run = 0; run < runs; run++) for (const [i, engine] of engines.entries()) times[i].push(await timed(engine));
  await verify(duck, answer, workload);
  return times.map(median);
}
