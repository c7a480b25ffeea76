import { expect } from "chai";
import fc from "fast-check";
import { sessionOn, startWorkers, useSpillFolder } from "../../support/execution.js";
import { seed } from "../../support/seed.js";

const TYPES = ["INNER", "LEFT", "RIGHT", "FULL", "LEFT SEMI", "LEFT ANTI"];
const same = (a, b) => a !== null && a === b;
const below = (a, b) => a !== null && b !== null && a < b;
const CONDITIONS = {
  "l.k = r.k": (l, r) => same(l.k, r.k),
  "r.k <=> l.k AND l.s = r.s": (l, r) => l.k === r.k && l.s === r.s,
  "l.k + 1 = r.k AND l.v < r.v": (l, r) => l.k !== null && same(l.k + 1, r.k) && below(l.v, r.v),
  "l.k = r.k AND l.id = r.id - r.v": (l, r) => same(l.k, r.k) && r.v !== null && l.id === r.id - r.v,
  "l.id < r.k AND r.v < l.v": (l, r) => below(l.id, r.k) && below(r.v, l.v),
  "l.k BETWEEN r.id AND r.id + 3": (l, r) => l.k !== null && r.id <= l.k && l.k <= r.id + 3,
  "l.id >= r.v AND l.id <= r.k AND l.v = 1": (l, r) => l.v === 1 && r.v !== null && r.v <= l.id && below(l.id - 1, r.k),
  "l.k = r.k AND r.id BETWEEN l.id - l.v AND l.id": (l, r) =>
    same(l.k, r.k) && l.v !== null && l.id - l.v <= r.id && r.id <= l.id,
  "l.k > 300 + r.v": (l, r) => r.v !== null && below(300 + r.v, l.k),
};

/** Key 0 is heavy, and the rows are wide enough for a hundred to outgrow a broadcast under a small budget. */
const key = fc.option(fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 40 }), fc.integer({ min: 0, max: 400 })));
const row = fc.record({ k: key, v: fc.option(fc.integer({ min: 0, max: 9 })), s: fc.constantFrom("", "é".repeat(60)) });
const tableOf = (minLength, maxLength) =>
  fc.array(row, { minLength, maxLength }).map((rows) => rows.map((fields, id) => ({ id, ...fields })));

function nestedLoop(type, left, right, matches) {
  const matchesOf = (l) => right.filter((r) => matches(l, r));
  if (type === "LEFT SEMI" || type === "LEFT ANTI")
    return left.filter((l) => matchesOf(l).length > 0 === (type === "LEFT SEMI")).map((l) => [l.id, l.s]);
  const pairs = left.flatMap((l) => matchesOf(l).map((r) => [l.id, l.s, r.id, r.s]));
  const lefts = left.filter((l) => matchesOf(l).length === 0).map((l) => [l.id, l.s, null, null]);
  const rights = right.filter((r) => !left.some((l) => matches(l, r))).map((r) => [null, null, r.id, r.s]);
  return [...pairs, ...(/LEFT|FULL/.test(type) ? lefts : []), ...(/RIGHT|FULL/.test(type) ? rights : [])];
}

async function withTables(spark, tables) {
  for (const [name, rows] of Object.entries(tables))
    await spark.createDataFrame(rows, "id INT, k INT, v INT, s STRING").createOrReplaceTempView(name);
  return spark;
}

const rowsOf = async (spark, sql) => (await (await spark.sql(sql)).collect()).map((fields) => Object.values(fields));
const inAnyOrder = (rows) => rows.map((values) => JSON.stringify(values)).sort();
const joinQuery = (type, condition) =>
  `SELECT l.id, l.s${/SEMI|ANTI/.test(type) ? "" : ", r.id, r.s"} FROM l ${type} JOIN r ON ${condition}`;

describe("joins", () => {
  const folder = useSpillFolder();
  const [few, many] = [tableOf(0, 12), tableOf(100, 110)];
  const [[largeLeft, largeRight], [small]] = [many, tableOf(10, 12)].map((table) =>
    fc.sample(table, { seed, numRuns: 2 }),
  );

  async function expectOracle(spark, l, r, types = TYPES) {
    await withTables(spark, { l, r });
    for (const type of types) {
      for (const [condition, matches] of Object.entries(CONDITIONS)) {
        const sql = joinQuery(type, condition);
        expect(inAnyOrder(await rowsOf(spark, sql)), sql).to.eql(inAnyOrder(nestedLoop(type, l, r, matches)));
      }
    }
  }

  it("agree with a nested loop", () =>
    fc.assert(
      fc.asyncProperty(few, few, (l, r) => expectOracle(sessionOn(1), l, r)),
      {
        seed,
        numRuns: 5,
        examples: [
          [[], small],
          [small, []],
          [largeLeft, largeRight],
        ],
      },
    ));

  for (const type of TYPES) {
    it(`agree with it for a ${type} join that outgrows the budget`, async () => {
      for (const [l, r] of [
        [largeLeft, largeRight],
        [small, largeRight],
        [largeLeft, small],
      ])
        await expectOracle(folder.session(1), l, r, [type]);
      await folder.released();
    });
  }

  it("give the same rows in the same order on any number of threads", async () => {
    await startWorkers(2);
    for (const [type, condition] of [
      ["FULL", 2],
      ["INNER", 0],
      ["LEFT", 4],
    ]) {
      const results = [];
      for (const threads of [1, 2]) {
        const spark = await withTables(folder.session(threads), { l: largeLeft, r: largeRight });
        results.push(await rowsOf(spark, joinQuery(type, Object.keys(CONDITIONS)[condition])));
      }
      expect(results[1]).to.eql(results[0]);
    }
    await folder.released();
  });

  it("leave rows in their partitions and order when they stand for a subquery", async () => {
    for (const session of [sessionOn(1), folder.session(1)]) {
      const spark = await withTables(session, { l: largeLeft, r: largeRight });
      const before = await (await spark.sql("SELECT * FROM l")).collectPartitions();
      for (const [condition, matches] of Object.entries(CONDITIONS)) {
        const df = await spark.sql(`SELECT id, EXISTS (SELECT 1 FROM r WHERE ${condition}) AS found FROM l`);
        const marked = (l) => ({ id: l.id, found: largeRight.some((r) => matches(l, r)) });
        expect(await df.collectPartitions(), condition).to.eql(before.map((rows) => rows.map(marked)));
      }
    }
  });

  it("keep a row once when its candidates are cut into several tasks, wherever its match is", async () => {
    const spark = await withTables(folder.session(1), {
      l: [0, 25, 49, 99].map((id) => ({ id, k: 0, v: 0, s: "x".repeat(2000) })),
      r: Array.from({ length: 50 }, (_, id) => ({ id, k: 0, v: 0, s: "" })),
    });
    const rows = await rowsOf(spark, "SELECT l.id, r.id, l.s FROM l LEFT JOIN r ON l.k = r.k AND l.id - r.id = 0");
    expect(rows.map(([left, right]) => `${left} ${right}`)).to.eql(["0 0", "25 25", "49 49", "99 null"]);
  });

  it("test a range that cannot be computed for some rows only on the pairs that reach it", async () => {
    const sql = "SELECT count(*) FROM range(50) a JOIN range(40) b ON a.id * b.id <> 0 AND a.id <= 40 div b.id";
    const expected = Array.from({ length: 39 }, (_, i) => Math.floor(40 / (i + 1))).reduce((a, b) => a + b);
    expect(await rowsOf(sessionOn(1), sql)).to.eql([[BigInt(expected)]]);
  });

  it("give a many-to-many result in batches of a bounded size", async () => {
    const df = await sessionOn(1).sql("SELECT * FROM range(2) a CROSS JOIN range(400000) b");
    const lengths = [];
    for await (const table of df.toArrowStream()) lengths.push(table.numRows);
    expect(lengths.reduce((total, length) => total + length)).to.equal(800_000);
    expect(Math.max(...lengths)).to.be.at.most(2 * 131_072);
  });

  it("stop early under a LIMIT, though neither side could ever be read", async () => {
    for (const columns of ["*", "1"]) {
      const sql = `SELECT ${columns} FROM range(1000000000000) a CROSS JOIN range(1000000000000) b LIMIT 3`;
      expect(await rowsOf(folder.session(1), sql)).to.have.length(3);
    }
    await folder.released();
  });
});
