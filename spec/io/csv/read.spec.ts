import { expect } from "chai";
import fc from "fast-check";
import { rmSync, truncateSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { DOUBLE, fieldOf, INT, STRING } from "../../../lib/types/sql-type.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { open, rowsOf, useFolder, type Options } from "../read.js";

const strings = (...names: string[]) => names.map((name) => fieldOf(name, STRING));

describe("finding files", () => {
  const write = useFolder();

  it("reads a folder's data files in order of name, each with its own header", async () => {
    for (const name of ["_SUCCESS", ".a.csv.crc", "inner/c.csv"]) write("x", `folder/${name}`);
    write("", "folder/empty.csv");
    write("n\n2\n3", "folder/b.csv");
    const table = await open(dirname(write("n\n1", "folder/a.csv")), { header: "true", inferSchema: "true" });
    expect(await rowsOf(table)).to.deep.equal([[1], [2], [3]]);
  });

  it("reads lists of paths and file URLs", async () => {
    const table = await open([write("1", "z.csv"), pathToFileURL(write("2", "y y.csv")).href]);
    expect(await rowsOf(table)).to.deep.equal([["1"], ["2"]]);
  });

  it("takes the path from an option, but not from both places", async () => {
    const path = write("1");
    expect(await rowsOf(await open([], { path }))).to.deep.equal([["1"]]);
    expect((await failureOf(open(path, { path }))).condition).to.equal("INVALID_OPTION_VALUE");
  });

  it("names what is missing", async () => {
    const folder = dirname(write("", "hollow/_SUCCESS"));
    expect((await failureOf(open(join(folder, "absent.csv")))).message).to.match(/^\[PATH_NOT_FOUND\].*absent\.csv/);
    expect((await failureOf(open(folder))).condition).to.equal("UNABLE_TO_INFER_SCHEMA");
    expect((await failureOf(open(folder, {}, null, "cvs"))).condition).to.equal("DATA_SOURCE_NOT_FOUND");
  });

  it("notices a file that has changed or gone", async () => {
    const table = await open(write("1"));
    const path = write("123");
    expect((await failureOf(rowsOf(table))).message).to.contain("has changed");
    rmSync(path);
    expect((await failureOf(rowsOf(table))).condition).to.equal("FAILED_READ_FILE.FILE_NOT_EXIST");
  });
});

describe("reading CSV", () => {
  const write = useFolder();

  it("names the file, the line and the value under FAILFAST, whichever chunk it is in", async () => {
    const path = write("a\r\n1\r\n\r\n2\rx\n");
    const table = await open(path, { header: "true", mode: "FAILFAST" }, [fieldOf("a", INT)]);
    for (const chunkSize of [1, 100]) {
      const { message } = await failureOf(rowsOf(table, [0], chunkSize));
      expect(message).to.contain(`line 5 of ${path}: "x" in column \`a\` is not a valid int`);
    }
  });

  it("counts malformed records when no column is read", async () => {
    const table = await open(write("1\nx\n1,2"), { mode: "DROPMALFORMED" }, [fieldOf("a", INT)]);
    expect(await rowsOf(table, [])).to.have.length(3);
  });

  it("replaces invalid UTF-8, field by field", async () => {
    const table = await open(write(Uint8Array.of(0x61, 0xe2, 0x0a, 0x82, 0xac)));
    expect(await rowsOf(table)).to.deep.equal([["a\ufffd"], ["\ufffd\ufffd"]]);
  });

  it("infers from the whole file", async () => {
    const table = await open(write(`${"1234567\n".repeat(150_000)}0.5`), { inferSchema: "true" });
    expect(table.fields[0].type).to.deep.equal(DOUBLE);
  });

  it("refuses too many fields, unless maxColumns allows them", async () => {
    const path = write(",".repeat(20_480));
    expect((await failureOf(open(path))).message).to.match(/^\[LIMIT_EXCEEDED\].*line 1 .*20480 fields/);
    expect((await open(path, { maxColumns: "30000" })).fields).to.have.length(20_481);
  });

  it("refuses an endless record", async function () {
    this.timeout(30_000);
    const path = write("a\nb");
    truncateSync(path, 2 ** 27);
    expect((await failureOf(rowsOf(await open(path)))).message).to.match(/^\[LIMIT_EXCEEDED\].*line 2 .*64 MiB/);
  });

  it("gives the same rows for any chunk size", async function () {
    this.timeout(30_000);
    const piece = fc.constantFrom("a", "é", ",", ",", '"', '"', "\\", " ", "#", "|", "\n", "\n", "\r", "\r\n");
    const flag = fc.constantFrom("true", "false");
    const options = fc.record(
      {
        header: flag,
        multiLine: flag,
        ignoreLeadingWhiteSpace: flag,
        escape: fc.constant('"'),
        comment: fc.constant("#"),
        sep: fc.constantFrom(",", ", ", "é"),
        lineSep: fc.constantFrom("|", "||", "\r\n"),
      },
      { requiredKeys: ["multiLine"] },
    );
    const text = fc.string({ unit: piece, maxLength: 40, size: "max" });
    const property = fc.asyncProperty(text, options, fc.integer({ min: 1, max: 12 }), async (text, options, size) => {
      const table = await open(write(text), options as Options, strings("a", "b", "_corrupt_record"));
      expect(await rowsOf(table, undefined, size)).to.deep.equal(await rowsOf(table));
    });
    await fc.assert(property, { seed, numRuns: 150 });
  });

  it("reads back any text that is quoted by doubling", async function () {
    this.timeout(30_000);
    const value = fc.string({ unit: fc.constantFrom("a", "😀", ",", '"', "\\", " ", "\n"), minLength: 1 });
    const property = fc.asyncProperty(fc.array(fc.tuple(value, value)), async (rows) => {
      const text = rows.map((row) => row.map((field) => `"${field.replaceAll('"', '""')}"`).join(",")).join("\n");
      const table = await open(write(text), { multiLine: "true", escape: '"' }, strings("a", "b"));
      expect(await rowsOf(table, undefined, 32)).to.deep.equal(rows);
    });
    await fc.assert(property, { seed, numRuns: 50 });
  });
});
