import { gzipSync } from "node:zlib";
import { expect } from "chai";
import fc from "fast-check";
import { localDataFromRows } from "../../../lib/columnar/js/from-js.js";
import { jsonWriter as valueWriter } from "../../../lib/io/json/generator.js";
import { jsonOptions } from "../../../lib/io/json/options.js";
import { jsonWriter } from "../../../lib/io/json/write/json-writer.js";
import { openFiles } from "../../../lib/io/open.js";
import { parseSchema } from "../../../lib/sql/parse.js";
import { structOf, typeName, type Field } from "../../../lib/types/sql-type.js";
import { casesIn } from "../../conformance/case.js";
import { arbitraryTable } from "../../support/arbitraries.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { settings } from "../../support/settings.js";
import { rowsOf, useFolder, type Options } from "../read.js";
import { survivesDamage } from "../damage.js";
import { fileOf, valuesOf } from "../write.js";

describe("reading JSON files", () => {
  const write = useFolder();
  const { emitWarning } = process;
  let warnings: string[];
  beforeEach(() => {
    warnings = [];
    process.emitWarning = (warning) => void warnings.push(String(warning));
  });
  afterEach(() => (process.emitWarning = emitWarning));

  function open(content: string | Uint8Array, given: Options = {}, schema: readonly Field[] | null = null) {
    const options = new Map(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value]));
    const request = { format: "json", paths: [write(content, "data.json")], options, schema };
    return openFiles(request, { ...settings, detectOptions: true });
  }
  const read = async (content: string | Uint8Array, given: Options = {}, chunkSize?: number) =>
    rowsOf(await open(content, given), undefined, chunkSize);

  for (const { test } of casesIn("read-json.jsonl")) {
    it(`is as in Spark, in small chunks and with detection on: ${test.name}`, async () => {
      const [{ text, options, schema }, answer] = [test.read!, test.expect!];
      const opening = open(text, options, schema ? parseSchema(schema) : null);
      if ("error" in answer) return void (await failureOf(opening.then(rowsOf), test.ours ?? answer.error));
      if (!("rows" in answer)) return expect.fail("This case has no rows.");
      const table = await opening;
      const names = table.fields.map(({ name }) => name);
      const positions = test.sql!.includes("*")
        ? [...names.keys()]
        : answer.schema.map(([name]) => names.indexOf(name));
      const fields = positions.map((at) => table.fields[at]);
      expect(fields.map(({ name, type }) => [name, typeName(type)])).to.deep.equal(answer.schema);
      const print = valueWriter(structOf(fields), jsonOptions(new Map(), settings));
      expect((await rowsOf(table, positions, 16)).map((row) => [print(row)])).to.deep.equal(answer.rows);
    });
  }

  it("reads back any table that was written", () => {
    const options = { timestampFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX", compression: "gzip" };
    const property = fc.asyncProperty(arbitraryTable({ maps: false }), async ({ fields, rows }) => {
      const { batches } = localDataFromRows(rows, fields);
      const table = await open(await fileOf(jsonWriter, fields, batches, options), {}, fields);
      expect(await rowsOf(table, undefined, 100)).to.deep.equal(valuesOf(batches));
    });
    return fc.assert(property, { seed, numRuns: 60 });
  });

  const records = [
    { a: 1, b: 'café "]}' },
    { a: 2, b: "x,\\" },
  ];
  const expected = records.map(({ a, b }) => [BigInt(a), b]);
  const lines = records.map((record) => `${JSON.stringify(record)}\n`).join("");
  const array = JSON.stringify(records, null, 2);
  const forms: [string, string | Uint8Array, string | null][] = [
    ["a byte-order mark, CRLF and blank lines", `\ufeff\r\n${lines.replaceAll("\n", "\r\n \r\n")}`, null],
    ["gzip", gzipSync(lines), null],
    ["an array on one line", JSON.stringify(records), null],
    ["UTF-16", Buffer.from(`\ufeff${lines}`, "utf16le"), "UTF-16LE"],
    ["a code page", Buffer.from(lines, "latin1"), "windows-1252"],
    ["an indented array", array, "multiLine"],
    ["an array with a record a line", `[${lines.trim().replace("\n", ",\n")}]`, "multiLine"],
    ["indented records", records.map((record) => JSON.stringify(record, null, 2)).join("\n"), "one after another"],
    ["records on one line", lines.replaceAll("\n", ""), "one after another"],
  ];
  for (const [name, content, warning] of forms) {
    it(`detects ${name}`, async () => {
      expect(await read(content, {}, 8)).to.deep.equal(expected);
      expect(warnings.map((text) => text.includes(warning!))).to.deep.equal(warning ? [true] : []);
    });
  }

  it("takes a first line that was cut short for a corrupt record", async () => {
    expect(await read('{"a":\n{"a":1}\n{"a":2}\n')).to.deep.equal([
      ['{"a":', null],
      [null, 1n],
      [null, 2n],
    ]);
  });

  it("warns of malformed records, unless a mode is set", async () => {
    await open(`${lines}oops`, { mode: "PERMISSIVE" });
    expect(warnings).to.deep.equal([]);
    await open(`${lines}oops`);
    expect(warnings[0]).to.include('The first begins "oops"');
    await open("a,b\n1,2\n", {}, parseSchema("a INT"));
    expect(warnings[1]).to.include("does not begin as JSON");
  });

  it("streams a large array, and notices when it is cut short", async () => {
    const text = JSON.stringify(Array.from({ length: 4500 }, (_, a) => ({ a, b: "],".repeat(500) })));
    const table = await open(text, { multiLine: "true" });
    expect((await rowsOf(table, [0], 2 ** 18)).flat()).to.deep.equal(Array.from({ length: 4500 }, (_, a) => BigInt(a)));
    for (const end of [",", ""]) {
      expect((await failureOf(open(text.slice(0, -1) + end))).message).to.match(/line 1 of .*cut short/);
    }
  });

  it("names the line of a flaw", async () => {
    expect((await failureOf(read(array.replace("2,", "2,,")))).message).to.match(/line 7 of .*data\.json/);
    const table = await open(`${lines}{"a":"x"}`, { mode: "FAILFAST" }, parseSchema("a INT"));
    expect((await failureOf(rowsOf(table))).message).to.match(/line 3 of .*`a` is not a valid int/);
  });

  it("refuses a file in another format, and a type that is too deep", async () => {
    expect((await failureOf(open("a,b\n1,2\n"))).message).to.include("another format");
    expect((await failureOf(open('{"a":'.repeat(200) + "1" + "}".repeat(200)))).condition).to.equal("LIMIT_EXCEEDED");
  });

  it("survives damage", async () => {
    await survivesDamage(Buffer.from(`${lines}{"c":[1.5e3,{"d":null}],"e":"\\u00e9"}\n`), read);
    await survivesDamage(Buffer.from(array), (bytes) => read(bytes, {}, 8));
  });
});
