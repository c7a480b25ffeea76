import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CACHE = fileURLToPath(new URL("../../node_modules/.cache", import.meta.url));

/** The peers are native addons, so they are installed on first use, apart from the project's dependencies. */
const FOLDER = process.env.BENCH_PEERS ?? join(CACHE, "peers");

function install() {
  // npm skips the optional package with Polars' binary on a Node older than that package asks for.
  const suffix = { linux: "-gnu", win32: "-msvc" }[process.platform] ?? "";
  const binary = `nodejs-polars-${process.platform}-${process.arch}${suffix}`;
  const packages = ["nodejs-polars@0.25.2", `${binary}@0.25.2`, "@duckdb/node-api@1.5.6-r.1", "arquero@8.0.3"];
  mkdirSync(FOLDER, { recursive: true });
  execFileSync("npm", ["install", "--silent", "--prefix", FOLDER, ...packages], { stdio: "inherit" });
}

function load(name) {
  if (!existsSync(join(FOLDER, "node_modules", name))) install();
  return createRequire(join(FOLDER, "package.json"))(name);
}

export function loadPolars(threads) {
  process.env.POLARS_MAX_THREADS = String(threads);
  return load("nodejs-polars");
}

export async function loadDuckDb(threads) {
  const database = await load("@duckdb/node-api").DuckDBInstance.create(":memory:", { threads: String(threads) });
  return database.connect();
}

export const loadArquero = () => load("arquero");
