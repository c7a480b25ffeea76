import type { Table } from "@uwdata/flechette";
import { StructType, type Json, type Row, type SparkSession } from "../../../lib/index.js";
import { rowOf, typeOf } from "./exact.js";

declare const spark: SparkSession;
declare const text: string;
declare const table: Table;
declare const records: Record<string, number>[];
declare const sparse: { a: "x" | "y"; b?: number }[];

rowOf(spark.range(3)).is<{ id: bigint }>();
// @ts-expect-error The assertion itself tells types apart.
rowOf(spark.range(3)).is<{ id: number }>();

rowOf(spark.createDataFrame([{ name: "Ada", age: 36, ok: true, 1: 1n }])).is<{
  name: string;
  age: number;
  ok: boolean;
  "1": bigint;
}>();
rowOf(spark.createDataFrame([{ a: 1 }, { a: null, b: "x" }])).is<{ a: number | null; b: string | null }>();
rowOf(spark.createDataFrame(sparse)).is<{ a: string; b: number | null | undefined }>();
rowOf(spark.createDataFrame([{ at: new Date(), home: { tags: ["a", undefined] }, map: new Map([[1, "a"]]) }])).is<{
  at: Date;
  home: { tags: (string | null)[] };
  map: Map<number, string>;
}>();

rowOf(spark.createDataFrame([], "name STRING, Age int not null")).is<{ name: string | null; Age: number }>();
rowOf(
  spark.createDataFrame(
    [],
    "a: DECIMAL(10, 2),\n  `b c` LONG NOT NULL COMMENT 'x, not null', d date COMMENT ' not null'",
  ),
).is<{
  a: string | null;
  "b c": bigint;
  d: Date | null;
}>();
rowOf(spark.createDataFrame([], "s STRUCT<x: INT NOT NULL, y: ARRAY<BINARY>>, m MAP<STRING, ARRAY<INT>> NOT NULL")).is<{
  s: { x: number; y: (Uint8Array | null)[] | null } | null;
  m: Map<string, (number | null)[] | null>;
}>();
rowOf(spark.createDataFrame([], "struct<a:int,b:interval day>")).is<{ a: number | null; b: string | null }>();
rowOf(spark.createDataFrame([], "a VARIANT")).is<{ a: unknown }>();

rowOf(spark.createDataFrame([], "`a,b` INT")).is<unknown>();
rowOf(spark.createDataFrame([], "a INT -- b INT, c INT")).is<unknown>();
rowOf(spark.createDataFrame([{ a: 1 }], text)).is<unknown>();
rowOf(spark.createDataFrame([{ a: 1 }], new StructType())).is<unknown>();
rowOf(spark.createDataFrame([[1, "a"]])).is<unknown>();
rowOf(spark.createDataFrame(records)).is<unknown>();
rowOf(spark.createDataFrame(table)).is<unknown>();
rowOf(spark.createDataFrame(new Uint8Array())).is<unknown>();

interface Chain {
  id: number;
  next?: Chain;
}
declare const chains: Chain[];
typeOf((await spark.createDataFrame(chains).collect())[0].next?.id).is<number | undefined>();

const file = spark.read.schema("a INT NOT NULL, s STRUCT<b: DATE NOT NULL>").option("header", true).json("in");
typeOf((await file.collect())[0].s).is<{ b: Date | null } | null>();
rowOf(file.orderBy("year").select("a", "year")).is<{ a: number | null; year: unknown }>();
rowOf(file.withColumnRenamed("year", "a")).is<unknown>();
rowOf(spark.read.csv("in")).is<unknown>();

interface Person {
  name: string;
}
const loose = await spark.sql("SELECT 'Ada' AS name");
typeOf(await loose.collect()).is<Row[]>();
typeOf(await loose.toJSON()).is<Record<string, Json>[]>();
typeOf(await loose.as<Person>().collect()).is<Person[]>();
typeOf(await spark.range(1).first()).is<{ id: bigint } | undefined>();
typeOf(await spark.range(1).collectPartitions()).is<{ id: bigint }[][]>();
typeOf(await spark.range(1).toJSON()).is<{ id: string }[]>();

await using disposed = spark;
typeOf(disposed).is<SparkSession>();
