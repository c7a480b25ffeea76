import type { Expression } from "../../plan/expression.js";
import type { Read, TableFunction } from "../../plan/plan.js";
import { typeDdl, type Field } from "../../types/sql-type.js";
import type { Relation } from "../protocol/relations.js";
import { identifier } from "./names.js";
import { fromEmbeddedSql, notRemote, sourceOptions } from "./refusals.js";

export function toRead({ format, paths, options, schema }: Read): Relation {
  const dataSource = {
    format: format ?? undefined,
    paths: paths.toArray().map(serverPath),
    options: sourceOptions(format, options),
    schema: schema?.map(columnDdl).join(", "),
  };
  return { read: { dataSource } };
}

function serverPath(source: string | Blob): string {
  if (typeof source === "string") return source;
  throw notRemote("reading a Blob or a File", "Give a path that the server can reach, or use createDataFrame.");
}

function columnDdl({ name, type, nullable }: Field): string {
  return `${identifier([name])} ${typeDdl(type)}${nullable ? "" : " NOT NULL"}`;
}

export function toRange({ name, args }: TableFunction): Relation {
  if (name !== "range") throw fromEmbeddedSql();
  const numbers = args.toArray().map(wholeNumberOf);
  const [start, end, step = 1n, partitions] = numbers.length === 1 ? [0n, ...numbers] : numbers;
  return { range: { start, end, step, numPartitions: partitions === undefined ? undefined : Number(partitions) } };
}

/** The DataFrame API always passes counts and bounds as literals. */
export function wholeNumberOf(node: Expression): bigint {
  if (node.kind !== "literal" || (node.type.kind !== "int" && node.type.kind !== "bigint")) throw fromEmbeddedSql();
  return BigInt(node.value as number | bigint);
}
