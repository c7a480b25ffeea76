import { readFileSync } from "node:fs";
import { expect } from "chai";
import { decodeUtf8 } from "../../../lib/columnar/utf8.js";
import { formatDate, formatTimestampNtz } from "../../../lib/text/datetime/format.js";
import { doubleText, floatText } from "../../../lib/text/number-text.js";
import { decimalText } from "../../../lib/types/decimal.js";
import { structOf, typeName, type Field, type SqlType } from "../../../lib/types/sql-type.js";
import type { Value } from "../../../lib/types/value.js";
import { failureOf } from "../../support/failure.js";
import { open, rowsOf, useFolder, type Options } from "../read.js";

/** A file, and what Spark 4.3 read from it, with every value cast to a string. */
interface Recording {
  name: string;
  text: string;
  options: Options;
  schema?: Field[];
  select?: string[];
  answer: { type: string; rows: (string | null)[][] } | { error: string };
}

const recordings: Recording[] = readFileSync(new URL("csv-recorded.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

function asText(value: Value, type: SqlType): string | null {
  if (value === null) return null;
  if (type.kind === "double") return doubleText(value as number);
  if (type.kind === "float") return floatText(value as number);
  if (type.kind === "decimal") return decimalText(value as bigint, type.scale);
  if (type.kind === "date") return formatDate(value as number);
  if (type.kind === "binary") return decodeUtf8(value as Uint8Array);
  return type.kind.startsWith("timestamp") ? formatTimestampNtz(value as bigint) : String(value);
}

describe("CSV, as Spark reads it", () => {
  const write = useFolder();

  async function read({ text, options, schema, select }: Recording) {
    const table = await open(write(text), options, schema);
    const names = table.fields.map(({ name }) => name);
    const positions = (select ?? names).map((name) => names.indexOf(name));
    const fields = positions.map((position) => table.fields[position]);
    const rows = (await rowsOf(table, positions)).map((row) => row.map((value, i) => asText(value, fields[i].type)));
    return { type: typeName(structOf(fields)), rows };
  }

  for (const recording of recordings) {
    it(recording.name, async () => {
      const { answer } = recording;
      if ("error" in answer) expect((await failureOf(read(recording))).condition).to.equal(answer.error);
      else expect(await read(recording)).to.deep.equal(answer);
    });
  }
});
