import { expect } from "chai";
import { duckdb, pathOf, session, spark, sparkScan } from "./peers.js";

const ROWS = 1000;

describe("the statistics in our Parquet files", () => {
  const path = pathOf("statistics");
  const prefix = "p".repeat(70);
  const table = `SELECT CAST(id AS INT) AS id, CAST(id DIV 4 - 125 AS TINYINT) AS tiny, (id - 500) * 3000000000 AS big,
      CAST((id - 500) / 4 AS DECIMAL(9,2)) AS narrow, CAST(id - 500 AS DECIMAL(30,2)) * 10000000 AS wide,
      CASE WHEN id = 150 THEN double('NaN') ELSE double(id - 500) END AS measure,
      CASE WHEN id < 50 THEN 'a' WHEN id < 80 THEN '\uFFFD' WHEN id < 100 THEN '😀' ELSE 'b' END AS letter,
      concat('${prefix}', id) AS long, concat('k', lpad(id, 4, '0')) AS short, id >= 950 AS late,
      date_add(DATE'1582-01-01', CAST(id AS INT)) AS born, timestamp_micros(id - 500) AS instant,
      CASE WHEN id >= 150 THEN id END AS sparse, named_struct('inner', id) AS outer_
    FROM range(0, ${ROWS}, 1, 1)`;

  before(async () => {
    await (await session.sql(table)).write.option("maxRecordsPerFile", 100).parquet(path);
    await spark(`CREATE TEMP VIEW skippable USING parquet OPTIONS (path '${path}')`);
  });

  /** Each filter, with the most rows that Spark should have to look at. */
  const FILTERS: [string, number][] = [
    ["id = 199 OR id = 200", 200],
    ["tiny < -120Y", 100],
    ["big BETWEEN -3000000000 AND 3000000000", 200],
    ["narrow <= -100.25", 100],
    ["wide < -4990000000", 100],
    ["measure > 490", 200],
    ["letter > '\uFFFD'", 100],
    [`long = '${prefix}999'`, ROWS],
    ["short >= 'k0990'", 100],
    ["late", 100],
    ["born < DATE'1582-01-05'", 100],
    ["instant < TIMESTAMP'1969-12-31 23:59:59.99951'", 100],
    ["sparse IS NULL", 200],
    ["outer_.inner = 777", 100],
  ];

  for (const [filter, mostScanned] of FILTERS) {
    it(`let Spark find ${filter.replace(prefix, "…")}`, async () => {
      const { rows, scanned } = await sparkScan(`SELECT id FROM skippable WHERE ${filter}`);
      const expected = await spark(`SELECT id FROM (${table}) WHERE ${filter}`);
      expect(expected).to.have.length.above(0);
      expect(rows).to.have.deep.members(expected);
      expect(scanned).to.be.within(expected.length, mostScanned);
    });
  }

  it("hide nothing from DuckDB", async () => {
    const ids = async (filter: string) => (await duckdb(`SELECT id FROM '${path}/*.parquet' WHERE ${filter}`)).flat();
    expect(await ids("measure > 498")).to.deep.equal([150, 999]);
    expect(await ids("measure = 0")).to.deep.equal([500]);
    expect(await ids(`long = '${prefix}999'`)).to.deep.equal([999]);
    expect(await ids("wide < -4990000000")).to.deep.equal([0]);
  });
});

describe("the page indexes and Bloom filters in our Parquet files", () => {
  const path = pathOf("indexed");
  before(async () => {
    const columns = [
      "id",
      "concat('k', lpad(id, 5, '0')) AS key",
      "CAST(id AS DECIMAL(30,2)) AS wide",
      "xxhash64(id) AS hashed",
    ];
    await session
      .range(0, 100_000, 2, 1)
      .selectExpr(...columns)
      .write.option("parquet.bloom.filter.enabled", true)
      .parquet(path);
  });

  for (const filter of ["id = 50000", "key = 'k50000'", "wide = 50000"]) {
    it(`let Spark read one page for ${filter}`, async () => {
      expect(await sparkScan(`SELECT id FROM parquet.\`${path}\` WHERE ${filter}`)).to.eql({
        rows: [[50000]],
        scanned: 20_000,
      });
    });
  }

  it("let both rule out a value that is within the bounds", async () => {
    expect(await sparkScan(`SELECT id FROM parquet.\`${path}\` WHERE hashed = 12345`)).to.eql({ rows: [], scanned: 0 });
    const excludes = (key: string) =>
      duckdb(`SELECT bloom_filter_excludes FROM parquet_bloom_probe('${path}/*.parquet', 'key', '${key}')`);
    expect([await excludes("k50000"), await excludes("k50001")]).to.eql([[[false]], [[true]]]);
  });
});

describe("our Parquet files", () => {
  it("are read by both when they have no rows", async () => {
    const path = pathOf("empty");
    await session.range(0).write.parquet(path);
    expect(await spark(`SELECT count(id) FROM parquet.\`${path}\``)).to.deep.equal([[0]]);
    expect(await duckdb(`SELECT count(id) FROM '${path}/*.parquet'`)).to.deep.equal([[0]]);
  });

  it("are read by both when columns take many pages", async () => {
    const path = pathOf("pages");
    const table = `SELECT id, CASE WHEN id % 7 > 0 THEN concat(repeat('x', 60), id) END AS words,
      array(id, NULL, id * 3, id * 5, id * 7) AS list FROM range(0, 60000, 1, 1)`;
    await (await session.sql(table)).write.parquet(path);
    const intact = (last: string) =>
      `SELECT count(*) FROM SOURCE WHERE ${last} = id * 7 AND coalesce(words = concat(repeat('x', 60), id), id % 7 = 0)`;
    expect(await spark(intact("list[4]").replace("SOURCE", `parquet.\`${path}\``))).to.deep.equal([[60000]]);
    expect(await duckdb(intact("list[5]").replace("SOURCE", `'${path}/*.parquet'`))).to.deep.equal([[60000]]);
  });
});

describe("a bucketed table that Spark declares over our files", () => {
  const KEYS = { BIGINT: (id: string) => `${id} % 100 - 50`, STRING: (id: string) => `concat('é', ${id} % 100)` };

  for (const [type, keyOf] of Object.entries(KEYS)) {
    it(`answers look-ups of a ${type} from one bucket`, async () => {
      const path = pathOf(`bucketed-${type}`);
      const frame = await session.sql(`SELECT ${keyOf("id")} AS k, id FROM range(0, ${ROWS}, 1, 2)`);
      await frame.write.bucketBy(8, "k").sortBy("k").parquet(path);
      await spark("SET spark.sql.sources.bucketing.autoBucketedScan.enabled = false");
      await spark(`CREATE TABLE by_${type} (k ${type}, id BIGINT) USING parquet
        CLUSTERED BY (k) SORTED BY (k) INTO 8 BUCKETS LOCATION '${path}'`);
      for (const id of [0, 13, 50, 99]) {
        const query = `SELECT id FROM by_${type} WHERE k = ${keyOf(`${id}L`)}`;
        expect((await spark(`EXPLAIN ${query}`))[0][0]).to.contain("SelectedBucketsCount: 1 out of 8");
        expect((await spark(query)).flat()).to.have.members(Array.from({ length: 10 }, (_, i) => id + 100 * i));
      }
      // Spark groups a bucketed table without a shuffle, so a key in two buckets would come out twice.
      const groups = await spark(`SELECT count(*) FROM by_${type} GROUP BY k`);
      expect(groups.flat()).to.deep.equal(Array(100).fill(10));
    });
  }
});
