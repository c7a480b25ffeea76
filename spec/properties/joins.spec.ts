import { expect } from "chai";
import fc from "fast-check";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { valueReader } from "../../lib/columnar/values.js";
import { Configuration } from "../../lib/embedded/configuration.js";
import { Session } from "../../lib/embedded/session.js";
import { runPlan } from "../../lib/execution/execute-plan.js";
import { optimizeFully } from "../../lib/optimizer/optimize.js";
import { parseStatement } from "../../lib/sql/parse.js";
import { sessionOn, startWorkers } from "../support/execution.js";
import { seed } from "../support/seed.js";

/** `u` is unique, `k` and `s` repeat, `wide` needs 64 bits, and all but `p` have nulls. */
const rowsOf = (count, salt) => {
  const draw = (column, bound) => `pmod(hash(id, ${salt}, ${column}), ${bound})`;
  const orNull = (column, value) => `if(${draw(-column, 15)} = 0, NULL, ${value})`;
  return `SELECT ${orNull(1, `CAST(id * ${salt} AS INT)`)} AS u, ${orNull(2, `CAST(${draw(2, 9000)} AS BIGINT)`)} AS k,
    ${orNull(3, `concat('s', ${draw(3, 9000)})`)} AS s, ${orNull(4, `${draw(4, 9000)} * 5000000000`)} AS wide,
    ${orNull(5, `CAST(${draw(5, 7)} AS INT)`)} AS v, CAST(id % 5 AS INT) AS p FROM range(0, ${count}, 1, 2)`;
};

/** The largest pass the sizes at which joins are reordered, filter their other side, and group before they expand. */
const FILES = { big: rowsOf(18_000, 1), folders: rowsOf(1500, 3), small: rowsOf(40, 2), empty: rowsOf(0, 1) };

const table = (folder) =>
  fc
    .constantFrom("big", "big", "folders", "folders", "small", "empty")
    .map((name) => `parquet.\`${join(folder, name)}\``);
const RESHAPINGS = [
  (from) => from,
  (from) => from,
  (from) => `(SELECT * FROM ${from} WHERE v < 2)`,
  (from) => `(SELECT u, k + 0 AS k, s, wide, v, p FROM ${from} SORT BY s)`,
  (from) => `(SELECT max(u) AS u, k, min(s) AS s, max(wide) AS wide, min(v) AS v, max(p) AS p FROM ${from} GROUP BY k)`,
  (from) => `(SELECT u, k, s, wide, CAST(count(*) OVER (PARTITION BY k) AS INT) AS v, p FROM ${from})`,
  (from) => `(SELECT * FROM ${from} ORDER BY u, k, s, wide, v, p LIMIT 700)`,
  (from) =>
    `(SELECT * FROM ${from} WHERE v = 1 UNION ALL SELECT CAST(k AS INT), u, s, wide, p, v FROM ${from} WHERE p = 2)`,
  () => `(${rowsOf(300, 7)})`,
  () => "shared",
];
const KEYS = [
  "L.u = R.u",
  "L.k = R.u",
  "L.u = R.k",
  "L.k = R.k",
  "L.s = R.s",
  "L.wide = R.wide",
  "L.u = R.u + 1",
  "L.u = R.p AND R.u < 40",
  "L.k = R.k AND L.v <=> R.v",
];
const RESIDUALS = ["TRUE", "TRUE", "L.v < R.v", "R.p = 1", "(L.v = 1 AND R.p = 2 OR L.p > 2 AND R.v IS NULL)"];
const FILTERS = [
  "TRUE",
  "L.v > 4",
  "R.v IS NULL",
  "coalesce(R.v, 3) = 3",
  "(L.v = 1 AND R.v = 2 OR L.p = 3 AND R.s LIKE 's1%')",
  "NOT (L.u + R.u > 500)",
  "L.k IN (SELECT k FROM shared WHERE v = 2)",
  "(R.p = 0 OR NOT EXISTS (SELECT 1 FROM OTHER o WHERE o.k = L.k AND o.v <> L.v))",
  "L.v >= (SELECT avg(v) FROM OTHER o WHERE o.s = L.s)",
];
const RESULTS = [
  "count(*), sum(hash(L.u, L.s, R.k, R.v)) FROM JOINED",
  "L.v, R.p, count(*), sum(R.k), max(L.wide) FROM JOINED GROUP BY ROLLUP (L.v, R.p)",
  "L.p, R.v, grouping_id(), count(DISTINCT R.s), min(L.s) FROM JOINED GROUP BY CUBE (L.p, R.v)",
];
const JOIN_TYPES = ["INNER", "INNER", "INNER", "INNER", "LEFT", "RIGHT", "FULL", "SEMI", "ANTI"];

function queries(folder) {
  const oneOf = (items) => fc.constantFrom(...items);
  const source = fc.tuple(oneOf(RESHAPINGS), table(folder)).map(([reshape, from]) => reshape(from));
  const step = fc.tuple(oneOf(JOIN_TYPES), source, fc.nat(), oneOf(KEYS), oneOf(RESIDUALS));
  const steps = fc.array(step, { minLength: 1, maxLength: 4 });
  return fc
    .tuple(source, steps, oneOf(FILTERS), oneOf(RESULTS), fc.nat(), table(folder), table(folder))
    .map(([first, joins, filter, result, pick, other, shared]) => {
      const visible = ["t0"];
      const naming = (text, left, right) => text.replaceAll("L.", `${left}.`).replaceAll("R.", `${right}.`);
      const joined = joins.map(([type, from, earlier, key, residual], i) => {
        const condition = naming(`${key} AND ${residual}`, visible[earlier % visible.length], `t${i + 1}`);
        if (type !== "SEMI" && type !== "ANTI") visible.push(`t${i + 1}`);
        return `${type} JOIN ${from} t${i + 1} ON ${condition}`;
      });
      const named = (text) => naming(text, visible[pick % visible.length], visible.at(-1));
      const from = `${first} t0 ${joined.join(" ")} WHERE ${named(filter).replace("OTHER", other)}`;
      return `WITH shared AS (SELECT DISTINCT * FROM ${shared}) SELECT ${named(result).replace("JOINED", from)}`;
    });
}

async function resultOf(optimized, settings) {
  const rows = [];
  for await (const { batch } of runPlan(optimized, settings).batches) {
    const readers = batch.columns.map(valueReader);
    for (let row = 0; row < batch.length; row++) rows.push(readers.map((read) => String(read(row))).join());
  }
  return rows.sort();
}

describe("a query with joins", () => {
  let folder;
  before(async () => {
    folder = fs.mkdtempSync(join(tmpdir(), "flintframe-spec-"));
    for (const [name, rows] of Object.entries(FILES)) {
      const { write } = await sessionOn(1).sql(rows);
      await (name === "folders" ? write.partitionBy("p") : write).parquet(join(folder, name));
    }
  });
  after(() => fs.rmSync(folder, { recursive: true }));

  for (const [where, master, config, numRuns] of [
    ["in memory", "local[1]", {}, 70],
    [
      "on threads, under a small budget",
      "local[2]",
      { "flintframe.memory.limit": "2m", "flintframe.threads.threshold": "0" },
      12,
    ],
  ]) {
    it(`gives the same rows, optimised or not, ${where}`, async () => {
      if (master !== "local[1]") await startWorkers(2);
      const sessionWith = (url, own) =>
        new Session(new Configuration(url, new Map(Object.entries({ "spark.sql.shuffle.partitions": "3", ...own }))));
      const property = fc.asyncProperty(queries(folder), async (sql) => {
        const { query } = parseStatement(sql, []);
        const [plain, own] = [
          await sessionWith("local[1]", {}).analyze(query),
          await sessionWith(master, config).analyze(query),
        ];
        const optimized = await optimizeFully(own.plan, own.settings, {});
        expect(await resultOf(optimized, own.settings)).to.eql(await resultOf({ plan: plain.plan }, plain.settings));
      });
      await fc.assert(property, { seed: seed + numRuns, numRuns });
    });
  }
});
