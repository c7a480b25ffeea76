import { SparkSession } from "../../lib/index.js";

export function newSession(): SparkSession {
  return SparkSession.builder().master("local[2]").create();
}

/** Runs statements in turn, and gives the last one's rows as arrays. */
export async function run(spark: SparkSession, ...statements: string[]): Promise<unknown[][]> {
  let rows: object[] = [];
  for (const statement of statements) rows = await (await spark.sql(statement)).collect();
  return rows.map((row) => Object.values(row));
}
