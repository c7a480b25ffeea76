import { expect } from "chai";
import fc from "fast-check";
import { rowsWhere } from "../../lib/columnar/flags.js";
import { flagsPassing, keyFilterOf } from "../../lib/columnar/hashing/key-filter.js";
import { vectorFromValues } from "../../lib/columnar/values.js";
import { BIGINT, INT, STRING } from "../../lib/types/sql-type.js";
import { sessionOn } from "../support/execution.js";
import { bothWays } from "../support/kernels.js";
import { seed } from "../support/seed.js";

const draw = (salt, bound) => `pmod(xxhash64(id, ${seed}, ${salt}), ${bound})`;
const orNull = (salt, value) => `if(${draw(-salt, 9)} = 0, NULL, ${value})`;
/** A number of any size up to so many bits, with either sign. */
const anySize = (salt, bits) =>
  `shiftright(xxhash64(id, ${seed}, ${salt}), CAST(${64 - bits} + ${draw(salt + 50, bits)} AS INT))`;
const COLUMNS = {
  dense: `CAST(${draw(1, 300)} - 150 AS INT)`,
  growing: orNull(2, `CAST(id div 3 + ${draw(2, 5)} AS INT)`),
  mixed: orNull(3, `${draw(3, 2000)} * if(id % 2 = 0, 70001, 4294967296)`),
  text: orNull(4, `concat(repeat('é', CAST(${draw(4, 9)} AS INT)), substr(CAST(${draw(5, 400)} AS STRING), 2))`),
  other: `concat(repeat('é', CAST(${draw(6, 9)} AS INT)), substr(CAST(${draw(7, 400)} AS STRING), 2))`,
  small: orNull(8, `CAST(${anySize(8, 32)} AS INT)`),
  large: orNull(9, anySize(9, 52)),
  money: orNull(10, `CAST(${anySize(10, 24)} / 100 AS DECIMAL(12, 2))`),
  huge: `CAST(${anySize(11, 64)} AS DECIMAL(24, 2))`,
  real: orNull(12, `${draw(12, 1000)} / 7`),
};

describe("the kernels of filters, groups and joins", () => {
  const spark = sessionOn(1, { "spark.sql.shuffle.partitions": 2 });
  before(async () => {
    const columns = Object.entries(COLUMNS).map(([name, value]) => `${value} AS ${name}`);
    await spark
      .range(0, 10_000, 1, 2)
      .selectExpr("id", ...columns)
      .cache()
      .createOrReplaceTempView("t");
  });
  const MEASURES =
    "count(text), sum(small), sum(large), sum(money), avg(money), sum(huge), avg(huge), sum(real), avg(small), min(large), max(money)";

  for (const sql of [
    `SELECT ${MEASURES} FROM t`,
    `SELECT dense, ${MEASURES} FROM t GROUP BY 1`,
    ...["growing", "mixed", "text", "text, dense, mixed"].map(
      (keys) => `SELECT ${keys}, count(*), avg(money), max(large) FROM t GROUP BY ${keys}`,
    ),
    ...["growing", "mixed", "text", "text, dense"].map(
      (keys) =>
        `SELECT count(*), sum(hash(a.id, b.id)) FROM t a JOIN (SELECT * FROM t WHERE id % 9 = 0) b USING (${keys})`,
    ),
    "SELECT hash(dense, mixed, text), text < other, text = other, text >= other, small < dense, small <> dense, substr(text, dense % 9, 3) FROM t",
    "SELECT CASE WHEN small > 0 AND text > other THEN money WHEN NOT real < 50 OR dense IN (1, 2) THEN -money END FROM t",
    "SELECT money * money, money - small, 1 - money, large + small, CAST(small AS DECIMAL(20, 5)), CAST(money AS DECIMAL(30, 9)), CAST(id AS INT) FROM t",
    "SELECT try_cast(large AS INT), try_cast(money AS DECIMAL(6, 3)), try_multiply(large, small), try_cast(huge AS DECIMAL(18, 2)) FROM t",
  ]) {
    it(`agree with the plain path on ${sql.replace(MEASURES, "...")}`, async () => {
      const [fast, plain] = await bothWays(async () => (await spark.sql(sql)).collect());
      expect(plain).to.be.an("array").with.length.above(0);
      expect(fast).to.eql(plain);
    });
  }

  it("average small decimals as Spark rounds them", async () => {
    const df = await spark.sql(
      "SELECT avg(CAST(col1 AS DECIMAL(9, 0))) AS mean FROM VALUES (1, 0), (1, 0), (0, 0), (-1, 1), (-1, 1), (0, 1), (NULL, 2) GROUP BY col2 ORDER BY col2",
    );
    expect((await df.collect()).map(({ mean }) => mean)).to.eql(["0.6667", "-0.6667", null]);
  });

  it("list the rows whose flag is set", async () => {
    const property = fc.asyncProperty(
      fc.uint8Array({ max: 1, maxLength: 70 }),
      fc.constantFrom(0, 1),
      async (flags, wanted) => {
        const expected = [...flags.keys()].filter((row) => flags[row] === wanted);
        expect(await bothWays(() => [...rowsWhere(flags, wanted)])).to.eql([expected, expected]);
      },
    );
    await fc.assert(property, { seed });
  });

  it("pass every key that a runtime filter was made of, and few others", async () => {
    const kinds = [
      [INT, fc.integer({ min: -5000, max: 5000 })],
      [INT, fc.integer({ min: 2 ** 31 - 3e6, max: 2 ** 31 - 1 })],
      [INT, fc.integer()],
      [BIGINT, fc.tuple(fc.bigInt(-900n, 900n), fc.constantFrom(0n, 1n << 32n)).map(([low, high]) => low + high)],
      [STRING, fc.string({ minLength: 2 })],
    ];
    for (const [type, values] of kinds) {
      const probes = fc.sample(fc.option(fc.noBias(values)), { seed, numRuns: 3000 });
      for (const count of [0, 1, 400]) {
        const keys = new Set(probes.filter((value) => value !== null).slice(0, count));
        const [fast, plain] = await bothWays(() => [
          ...flagsPassing(keyFilterOf(vectorFromValues(type, [...keys])), vectorFromValues(type, probes)),
        ]);
        expect(fast).to.eql(plain);
        expect(probes.filter((value, row) => keys.has(value) && !fast[row])).to.eql([]);
        expect(probes.filter((value, row) => !keys.has(value) && fast[row])).to.have.length.below(150);
      }
    }
  });
});
