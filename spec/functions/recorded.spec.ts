import { readFileSync } from "node:fs";
import { expect } from "chai";
import { SparkError, SparkSession } from "../../lib/index.js";

/** Spark 4.3's answer for one expression over one of the tables: its column and its values as text, or its error. */
interface Recorded {
  readonly table: keyof typeof TABLES;
  readonly ansi: boolean;
  readonly sql: string;
}

const TABLES = {
  numbers: `VALUES
    (7Y, 300S, 7, 7L, 1.5F, 2.5D, 12.34, 1234567890123456789012.345678),
    (-3Y, -2S, -3, -9007199254740993L, -0.0F, double('NaN'), -0.05, -0.000001),
    (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
    (0Y, 0S, 0, 0L, 0.0F, -0.0D, 0.00, 0.0) AS t(y, h, i, l, f, x, d, w)`,
  text: `VALUES
    ('Hello', 'l', 2), ('  héllo😀 ', '%é%', -3), ('', '', 0), (NULL, 'a', 1), ('İß_%Σ', NULL, NULL) AS t(s, p, n)`,
  nested: `VALUES
    (array(1, NULL, 3), map('a', 1), named_struct('x', 1, 'y', 'p'), 1, true),
    (array(), map('b', NULL), NULL, 0, false),
    (NULL, NULL, named_struct('x', NULL, 'y', 'q'), NULL, NULL) AS t(a, m, r, n, b)`,
};

async function answer({ table, ansi, sql }: Recorded): Promise<object> {
  const spark = SparkSession.builder().config("spark.sql.ansi.enabled", ansi).create();
  try {
    const [{ name, dataType, nullable }] = (await (await spark.sql(`SELECT ${sql} FROM ${TABLES[table]}`)).schema())
      .fields;
    const rows = await (await spark.sql(`SELECT CAST((${sql}) AS STRING) AS text FROM ${TABLES[table]}`)).collect();
    return { name, type: dataType.simpleString(), nullable, values: rows.map(({ text }) => text) };
  } catch (error) {
    if (error instanceof SparkError) return { error: error.condition };
    throw error;
  } finally {
    await spark.stop();
  }
}

describe("functions, against Spark's recorded answers", () => {
  for (const line of readFileSync("spec/functions/recorded.jsonl", "utf8").trim().split("\n")) {
    const { table, ansi, sql, ...expected } = JSON.parse(line) as Recorded;
    it(ansi ? sql : `${sql}, without ANSI`, async () => {
      expect(await answer({ table, ansi, sql })).to.deep.equal(expected);
    });
  }
});
