import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { SparkSession } from "flintframe";
import { quoted } from "../jobs/data.js";
import { median, printMean, printRow, timed } from "../measure.js";
import { loadDuckDb } from "../versus/peers.js";
import { tablesOf, tpchQueries } from "./data.js";
import { RANGE_QUERIES } from "./ranges.js";
import { STAR_QUERIES } from "./star.js";

const TPCH_NAMES = Array.from({ length: 22 }, (_, i) => `q${i + 1}`);

const GROUPS = {
  tpch: { schema: "tpch", names: TPCH_NAMES, queries: tpchQueries },
  star: { schema: "tpcds", names: Object.keys(STAR_QUERIES), queries: () => STAR_QUERIES },
  ranges: { names: Object.keys(RANGE_QUERIES), queries: () => RANGE_QUERIES },
};

/** Races the same SQL on DuckDB and on us, in this process. Returns whether any query of the group was wanted. */
export async function raceQueries(group, { runs, threads, scale, limit, wanted }) {
  const { schema, queries } = GROUPS[group];
  const names = GROUPS[group].names.filter((name) => wanted(group, name));
  if (names.length === 0) return false;
  const [duck, texts] = [await loadDuckDb(threads), queries()];
  const spark = SparkSession.builder()
    .master(`local[${threads}]`)
    .config("spark.ui.showConsoleProgress", false)
    .create();
  if (limit) await spark.conf.set("flintframe.memory.limit", limit);
  await duck.run("SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
  const folder = schema && tablesOf(schema, scale);
  for (const file of folder ? readdirSync(folder) : []) {
    await duck.run(`CREATE VIEW ${parse(file).name} AS FROM ${quoted(join(folder, file))}`);
    await spark.read.parquet(join(folder, file)).createOrReplaceTempView(parse(file).name);
  }

  console.log(`${group}${schema ? ` at scale ${scale}` : ""}, ${threads} threads, median ms of ${runs}`);
  printRow("", "DuckDB", "ours", "ratio");
  const ratios = [];
  for (const name of names) {
    const [theirs, ours] = [[], []];
    let expected, answer;
    for (let run = 0; run < runs; run++) {
      theirs.push(await timed(async () => (expected = (await duck.runAndReadAll(texts[name])).getRowsJS())));
      ours.push(await timed(async () => (answer = await (await spark.sql(texts[name])).collect())));
    }
    verify(name, answer.map(Object.values), expected);
    ratios.push(median(ours) / median(theirs));
    printRow(name, median(theirs).toFixed(0), median(ours).toFixed(0), ratios.at(-1).toFixed(2));
  }
  printMean(ratios);
  await spark.stop();
  return true;
}

/** Our decimals are text, and a quotient has six places where DuckDB's is a double. */
function agree(ours, theirs) {
  if (ours === null || theirs === null || typeof theirs === "string") return ours === theirs;
  return Math.abs(Number(ours) - Number(theirs)) <= 1e-6 * Math.max(1, Math.abs(Number(theirs)));
}

/** In any order, since rows that tie may come in either. */
function verify(name, rows, expected) {
  assert.equal(rows.length, expected.length, `the number of rows of ${name}`);
  const unmatched = new Set(expected);
  for (const row of rows) {
    let match;
    for (const other of unmatched)
      if ((match = row.every((value, i) => agree(value, other[i]))) && unmatched.delete(other)) break;
    assert.ok(match, `${name} gave the row ${row}`);
  }
}
