import { expect } from "chai";
import {
  asText,
  ddlOf,
  edgeTable,
  PARQUET_ONLY,
  ROW_COUNT,
  SCALARS,
  STRUCTURED,
  type EdgeColumn,
} from "./edge-values.js";
import { duckdb, flintframe, pathOf, session, spark, type Rows } from "./peers.js";

interface Case {
  readonly format: string;
  readonly columns: readonly EdgeColumn[];
  readonly options: Record<string, string>;
  /** How DuckDB reads the files that match a pattern. */
  readonly duckdbScan: (pattern: string) => string;
  readonly duckdbCopy: string;
  /** The types that do not survive a copy by DuckDB. */
  readonly duckdbLoses?: RegExp;
}

/** Spark's own patterns stop at milliseconds. */
const MICROSECONDS = {
  timestampFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
  timestampNTZFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
};
const KEEP_SPACES = { ignoreLeadingWhiteSpace: "false", ignoreTrailingWhiteSpace: "false" };

const CASES: Case[] = [
  {
    format: "parquet",
    columns: [...SCALARS, ...STRUCTURED, ...PARQUET_ONLY],
    options: {},
    duckdbScan: (pattern) => `read_parquet('${pattern}')`,
    duckdbCopy: "FORMAT parquet",
    // It drops Spark's metadata, and writes a column of nulls as INT.
    duckdbLoses: /INTERVAL|COLLATE|VOID/,
  },
  {
    format: "csv",
    columns: SCALARS,
    options: { ...MICROSECONDS, ...KEEP_SPACES, header: "true", multiLine: "true", escape: '"', nullValue: "NULL" },
    duckdbScan: (pattern) => `read_csv('${pattern}', header = true, all_varchar = true, nullstr = 'NULL')`,
    duckdbCopy: "FORMAT csv, NULLSTR 'NULL', FORCE_QUOTE *",
  },
  {
    format: "json",
    columns: [...SCALARS, ...STRUCTURED],
    options: MICROSECONDS,
    duckdbScan: (pattern) => `read_json('${pattern}', format = 'newline_delimited', maximum_depth = 1)`,
    duckdbCopy: "FORMAT json",
    // It takes JSON's numbers through doubles.
    duckdbLoses: /^DECIMAL\(\d\d/,
  },
];

for (const { format, columns, options, duckdbScan, duckdbCopy, duckdbLoses } of CASES) {
  describe(`${format} files`, () => {
    const [ours, sparks] = [pathOf(`our-${format}`), pathOf(`spark-${format}`)];
    const table = edgeTable(columns);
    const optionList = Object.entries(options).map(([name, value]) => `${name} ${JSON.stringify(value)}`);
    // Parquet has to bring its own schema.
    const schemaOf = (ddl: string) => (format === "parquet" ? "" : `(${ddl})`);
    const duckdbText = (folder: string) =>
      `SELECT COLUMNS(*)::VARCHAR, typeof(COLUMNS(*)) FROM ${duckdbScan(`${folder}/*.${format}`)}`;
    let expected: Rows;

    async function read(engine: typeof spark, path: string, wanted = columns, ddl = ddlOf(wanted)): Promise<Rows> {
      const source = `USING ${format} OPTIONS (${[`path '${path}'`, ...optionList].join(", ")})`;
      await engine(`CREATE OR REPLACE TEMP VIEW files ${schemaOf(ddl)} ${source}`);
      return engine(asText(wanted, "files"));
    }

    function sparkWrites(path: string): Promise<Rows> {
      const given = optionList.length > 0 ? `OPTIONS (${optionList.join(", ")})` : "";
      return spark(`INSERT OVERWRITE DIRECTORY '${path}' USING ${format} ${given} ${table}`);
    }

    const writer = async () => (await session.sql(table)).write.format(format).options(options);

    before(async () => {
      expected = await spark(asText(columns, `(${table})`));
      expect(expected).to.have.length(ROW_COUNT);
      await spark("SET spark.sql.parquet.outputTimestampType = TIMESTAMP_MICROS");
      await sparkWrites(sparks);
    });

    describe("that we write", () => {
      before(async () => (await writer()).save(ours));

      it("are read by Spark", async () => {
        expect(await read(spark, ours)).to.deep.equal(expected);
      });

      it("are to DuckDB what Spark's are", async () => {
        const rows = await duckdb(duckdbText(ours));
        expect(rows.map(([id]) => Number(id))).to.deep.equal(expected.map(([id]) => id));
        expect(rows).to.deep.equal(await duckdb(duckdbText(sparks)));
      });

      for (const codec of format === "parquet" ? ["none", "gzip", "zstd"] : ["gzip"]) {
        it(`are read by both with compression ${codec}`, async () => {
          const path = `${ours}-${codec}`;
          await (await writer()).option("compression", codec).save(path);
          expect(await read(spark, path)).to.deep.equal(expected);
          const compressed = duckdbText(path).replace(`*.${format}`, "part-*");
          expect(await duckdb(compressed)).to.deep.equal(await duckdb(duckdbText(sparks)));
        });
      }

      const layouts = { outputTimestampType: "INT96", writeLegacyFormat: "true" };
      for (const [name, value] of format === "parquet" ? Object.entries(layouts) : []) {
        it(`are read by Spark and by us with ${name}=${value}`, async () => {
          const [key, path] = [`spark.sql.parquet.${name}`, `${ours}-${name}`];
          await session.conf.set(key, value);
          await (await writer()).save(path).finally(() => session.conf.unset(key));
          expect(await read(spark, path)).to.deep.equal(expected);
          expect(await read(flintframe, path)).to.deep.equal(expected);
        });
      }

      it("are read by both from partition folders, each in its order", async () => {
        const path = `${ours}-partitioned`;
        const keys = ["a/b=c", "50% é", null];
        const keyed = `SELECT *, CASE id % 3 WHEN 0 THEN '${keys[0]}' WHEN 1 THEN '${keys[1]}' END AS k FROM (${table})`;
        await (await session.sql(keyed)).write.format(format).options(options).partitionBy("k").save(path);
        const byKey = (rows: Rows) => rows.toSorted(([a], [b]) => (Number(a) % 3) - (Number(b) % 3));
        expect(byKey(await read(spark, path, columns, `${ddlOf(columns)}, k STRING`))).to.deep.equal(byKey(expected));
        const expectedKeys = byKey(expected).map(([id]) => [id, keys[Number(id) % 3]]);
        expect(byKey(await spark("SELECT id, k FROM files"))).to.deep.equal(expectedKeys);
        const scan = duckdbScan(`${path}/*/*.${format}`);
        const found = await duckdb(`SELECT id::INT, nullif(k, '__HIVE_DEFAULT_PARTITION__') FROM ${scan}`);
        expect(byKey(found)).to.deep.equal(expectedKeys);
      });
    });

    describe("that we read", () => {
      it("come from Spark", async () => {
        expect(await read(flintframe, sparks)).to.deep.equal(expected);
      });

      if (format === "parquet") {
        it("come from Spark with INT96 timestamps", async () => {
          await spark("SET spark.sql.parquet.outputTimestampType = INT96");
          await sparkWrites(`${sparks}-int96`);
          expect(await read(flintframe, `${sparks}-int96`)).to.deep.equal(expected);
        });
      }

      it("come from DuckDB", async () => {
        const path = pathOf(`duckdb.${format}`);
        await duckdb(`COPY (FROM ${duckdbScan(`${sparks}/*.${format}`)}) TO '${path}' (${duckdbCopy})`);
        const kept = columns.filter(({ type }) => !duckdbLoses?.test(type));
        expect(await read(flintframe, path, kept)).to.deep.equal(await spark(asText(kept, `(${table})`)));
      });
    });
  });
}
