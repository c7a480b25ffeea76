// README.md, beside this file, describes the format.
import { readdirSync, readFileSync } from "node:fs";

export type EncodedRow = unknown[];

/** Whether rows must come in Spark's order. A list names the columns whose sequence must match, where ties may not. */
export type Order = "exact" | "any" | number[];

type Table = { schema: [name: string, type: string][]; nullable?: boolean[]; order: Order } & (
  | { rows: EncodedRow[] }
  | { rowCount: number; sample: Record<string, EncodedRow> }
  | { partitionCount: number; partitions: Record<string, EncodedRow[]> }
);

export type Result = { value: unknown } | Table;

export interface Case {
  name?: string;
  sql?: string;
  js?: string;
  call?: [rule: string, ...types: string[]];
  before?: string[];
  conf?: Record<string, string>;
  read?: { format: "csv" | "json"; text: string; options?: Record<string, string>; schema?: string };
  write?: { format: "csv" | "json"; options?: Record<string, string> };
  show?: [numRows: number, truncate: number];
  as?: "text" | "json";
  ours?: string;
  expect?: Result | { error: string } | { each: Record<string, unknown> };
}

const folder = new URL("cases/", import.meta.url);
const read = (name: string) => readFileSync(new URL(name, folder), "utf8");

/** The statement that makes each table that a case may name. */
export const tables: Record<string, string> = JSON.parse(read("tables.json"));

export const caseFiles = () => readdirSync(folder).filter((name) => name.endsWith(".jsonl"));

export function casesIn(file: string): { line: number; test: Case }[] {
  let defaults: Case = {};
  return read(file)
    .split("\n")
    .flatMap((text, index) => {
      if (!text.trim()) return [];
      const entry = JSON.parse(text);
      if (!entry.defaults) return [{ line: index + 1, test: { ...defaults, ...entry } }];
      defaults = entry.defaults;
      return [];
    });
}
