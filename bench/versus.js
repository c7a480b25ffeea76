// Times flintframe beside Polars and DuckDB, and checks its answers.
//   npm run bench -- [--runs N] [--threads N] [--scale N] [GROUP|WORKLOAD...]
// The groups `jobs` and `objects` are whole jobs. `sort`, `relational` and `files` work on one table, and also take
//   [--rows N] [--shape uniform|skewed|presorted] [--spark]
// `tpch`, `star` and `ranges` are SQL queries, and also take [--limit MEMORY]. The first two need Python 3 for their data.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { commandLine } from "./measure.js";
import { raceJobs } from "./jobs/race.js";
import { raceQueries } from "./queries/race.js";
import { raceOnTable } from "./versus/race.js";

const options = commandLine({
  runs: 3,
  threads: availableParallelism(),
  scale: 1,
  rows: 5e6,
  shape: "uniform",
  spark: false,
  limit: "",
});

const scratch = mkdtempSync(join(tmpdir(), "flintframe-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

const raced = [
  await raceJobs("jobs", options, scratch),
  await raceJobs("objects", options, scratch),
  await raceOnTable(options, scratch),
  await raceQueries("tpch", options),
  await raceQueries("star", options),
  await raceQueries("ranges", options),
];
if (!raced.includes(true))
  throw new Error(
    "No workload has that name. The groups are jobs, objects, sort, relational, files, tpch, star and ranges.",
  );
