import { SparkSession } from "../../lib/index.js";

export function newSession(): SparkSession {
  const settings = { "spark.sql.shuffle.partitions": 4, "spark.sql.session.timeZone": "UTC" };
  return SparkSession.builder().master("local[2]").config(settings).create();
}

/** What an action writes to the console. */
export async function printed(action: () => Promise<void>): Promise<string> {
  const { log } = console;
  let text = "";
  console.log = (line: string) => (text += line);
  try {
    await action();
  } finally {
    console.log = log;
  }
  return text;
}
