// Runs `js` cases on the Spark Connect server at TEST_SPARK_REMOTE, for record.py.
// It reads { settings, cases } as JSON, and prints an answer for each case.
import { json } from "node:stream/consumers";
import { SparkError, SparkSession } from "../../lib/index.js";
import type { Case } from "../../spec/conformance/case.js";
import { answer, prepare } from "../../spec/conformance/run-case.js";

type Chain = Case & { partitioned: boolean };

const { settings, cases } = (await json(process.stdin)) as { settings: Record<string, string>; cases: Chain[] };

async function tableNames(spark: SparkSession): Promise<string[]> {
  const rows = await (await spark.sql("SHOW TABLES IN default")).collect();
  return rows.filter((row) => !row.isTemporary).map((row) => String(row.tableName));
}

/** Text and errors that our client makes are not Spark's answer. Only the server's errors give an SQLSTATE. */
async function sparksAnswer(spark: SparkSession, test: Chain): Promise<object> {
  try {
    const result = await answer(spark, test, test.partitioned);
    if (result.schema || ["number", "boolean"].includes(typeof result.value)) return result;
    return { problem: "our client makes this value: add the query as `sql`" };
  } catch (error) {
    if (error instanceof SparkError && error.message.includes("SQLSTATE: ")) return { error: error.condition };
    return { problem: `Spark gave no answer: add the query as \`sql\`. ${error}` };
  }
}

async function record(test: Chain): Promise<object> {
  const spark = SparkSession.builder().remote(process.env.TEST_SPARK_REMOTE!).config(settings).create();
  const existing = await tableNames(spark);
  try {
    await prepare(spark, test);
    return await sparksAnswer(spark, test);
  } catch (error) {
    return { problem: String(error) };
  } finally {
    const made = (await tableNames(spark)).filter((name) => !existing.includes(name));
    for (const name of made) await spark.sql(`DROP TABLE default.\`${name}\``);
    await spark.stop();
  }
}

const answers = [];
for (const test of cases) answers.push(await record(test));
console.log(JSON.stringify(answers));
