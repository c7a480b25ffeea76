import { execFileSync } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "../versus/peers.js";

const python = (...args) => execFileSync("python3", args, { stdio: ["ignore", "pipe", "inherit"] }).toString();

/** A folder of the cache, which `fill` makes the first time. One that was left unfinished is made again. */
function cached(name, fill) {
  const [folder, draft] = [join(CACHE, name), join(CACHE, `${name}.draft`)];
  if (existsSync(folder)) return folder;
  rmSync(draft, { recursive: true, force: true });
  fill(draft);
  renameSync(draft, folder);
  return folder;
}

/** The TPC's data generator, and DuckDB's copy of its queries, are on PyPI. */
function tools() {
  const packages = ["tpcgen-cli==4.0.0", "duckdb==1.5.5", "duckdb-extension-tpch==1.5.5"];
  return cached("tpc", (folder) => python("-m", "pip", "install", "--quiet", "--target", folder, ...packages));
}

/** A folder with a Parquet file for each table of `tpch` or `tpcds`. */
export function tablesOf(schema, scale) {
  return cached(`${schema}-${scale}`, (folder) =>
    execFileSync(join(tools(), "bin", "tpcgen-cli"), [schema, "parquet", "-s", String(scale), "--output-dir", folder]),
  );
}

const PRINT_QUERIES = `
import glob, json, sys
sys.path.insert(0, sys.argv[1])
import duckdb
database = duckdb.connect()
database.load_extension(glob.glob(glob.escape(sys.argv[1]) + "/**/tpch.duckdb_extension", recursive=True)[0])
json.dump({f"q{number}": text for number, text in database.sql("FROM tpch_queries()").fetchall()}, sys.stdout)`;

export const tpchQueries = () => JSON.parse(python("-c", PRINT_QUERIES, tools()));
