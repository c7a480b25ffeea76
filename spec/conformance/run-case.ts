import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as flintframe from "../../lib/index.js";
import { tables, type Case, type EncodedRow } from "./case.js";
import { encode } from "./encode.js";

const { DataFrame, SparkSession, functions } = flintframe;
type DataFrame = flintframe.DataFrame;
type SparkSession = flintframe.SparkSession;

export interface Answer {
  value?: unknown;
  schema?: string[][];
  nullable?: boolean[];
  /** The partitions, or all the rows as one group where the case does not look at partitions. */
  groups: EncodedRow[][];
}

const RECORDED_WITH = { "spark.sql.shuffle.partitions": 4, "spark.sql.session.timeZone": "UTC" };

/** Making the tables takes longer than most queries, so the cases that only read them share sessions. */
const sharedSessions = new Map<string, SparkSession>();

const onlyReads = ({ sql = "", before = [], read }: Case) =>
  !read && /^SELECT\b/i.test(sql) && before.every((statement) => statement.startsWith("CREATE TEMP VIEW"));

function tablesOf({ sql, js, before = [] }: Case): string[] {
  const text = [sql, js, ...before].join(" ");
  return Object.keys(tables).filter((name) => new RegExp(`\\b${name}\\b`, "i").test(text));
}

export async function sessionFor(test: Case): Promise<SparkSession> {
  if (!onlyReads(test)) return newSession(test);
  const key = JSON.stringify([tablesOf(test), test.conf, test.before]);
  if (!sharedSessions.has(key)) sharedSessions.set(key, await newSession(test));
  return sharedSessions.get(key)!;
}

async function newSession(test: Case): Promise<SparkSession> {
  const builder = SparkSession.builder().master("local[2]").config(RECORDED_WITH);
  const spark = builder.config("flintframe.read.detect", false).create();
  await prepare(spark, test);
  return spark;
}

export async function prepare(spark: SparkSession, test: Case): Promise<void> {
  for (const name of tablesOf(test)) await spark.sql(tables[name]);
  for (const [key, value] of Object.entries(test.conf ?? {})) await spark.conf.set(key, value);
  for (const statement of test.before ?? []) await spark.sql(statement);
}

export async function answer(spark: SparkSession, test: Case, partitioned: boolean): Promise<Answer> {
  const folder = test.read || test.write ? mkdtempSync(join(tmpdir(), "flintframe-case-")) : "";
  try {
    if (test.read) await viewFile(spark, test.read, join(folder, "data"));
    const scope = test.js && { ...flintframe, ...functions, spark };
    const result = await (scope
      ? new Function("scope", `with (scope) return ${test.js}`)(scope)
      : spark.sql(test.sql!));
    if (!(result instanceof DataFrame)) return { value: result, groups: [] };
    if (test.show) return { value: await result.showString(...test.show), groups: [] };
    if (test.write) return { value: await written(result, test.write, join(folder, "out")), groups: [] };
    return await tableOf(result, test, partitioned);
  } finally {
    if (folder) rmSync(folder, { recursive: true });
  }
}

async function viewFile(spark: SparkSession, read: NonNullable<Case["read"]>, path: string): Promise<void> {
  writeFileSync(path, read.text);
  const reader = spark.read.options(read.options ?? {});
  await (read.schema ? reader.schema(read.schema) : reader)[read.format](path).createOrReplaceTempView("file");
}

async function written(frame: DataFrame, { format, options = {} }: NonNullable<Case["write"]>, path: string) {
  await frame.coalesce(1).write.format(format).options(options).save(path);
  const part = readdirSync(path).find((name) => name.startsWith("part-"))!;
  return readFileSync(join(path, part), "latin1");
}

async function tableOf(result: DataFrame, test: Case, partitioned: boolean): Promise<Answer> {
  const { fields } = await result.schema();
  const schema = fields.map((field) => [field.name, field.dataType.simpleString()]);
  const distinct = !test.as && new Set(schema.map(([name]) => name.toLowerCase())).size === schema.length;
  const names = test.as === "json" ? ["c0"] : schema.map(([name], index) => (distinct ? name : `c${index}`));
  let frame = test.as === "json" ? result.selectExpr("to_json(struct(*))") : result;
  if (!distinct) frame = frame.toDF(...names);
  if (test.as === "text") frame = frame.selectExpr(...names.map((name) => `CAST(${name} AS STRING) AS ${name}`));
  const groups = partitioned ? await frame.collectPartitions() : [await frame.collect()];
  return {
    schema,
    nullable: fields.map(({ nullable }) => nullable),
    groups: groups.map((rows) => rows.map((row) => names.map((name) => encode(row[name])))),
  };
}
