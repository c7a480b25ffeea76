import { expect } from "chai";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { DATE, decimalOf, DOUBLE, fieldOf, INT, STRING, TIMESTAMP } from "../../../lib/types/sql-type.js";
import { TIMESTAMP_NTZ, type SqlType } from "../../../lib/types/sql-type.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { open, rowsOf, useFolder, type Options } from "../read.js";

describe("CSV options", () => {
  const write = useFolder();
  const schemaOf = (types: SqlType[]) => types.map((type, position) => fieldOf(`c${position}`, type));
  const read = async (content: string | Uint8Array, options: Options, ...types: SqlType[]) =>
    (await rowsOf(await open(write(content), options, schemaOf(types)))).flat();
  const messageOf = async (work: Promise<unknown>) => (await failureOf(work)).message;

  it("decodes code pages by Java's names", async () => {
    const expected = { "ISO-8859-1": "\x80é", Cp1252: "€é", "windows-1251": "Ђй", "US-ASCII": "\ufffd\ufffd" };
    for (const [charset, text] of Object.entries(expected)) {
      expect(await read(Uint8Array.of(0x80, 0xe9), { charset }, STRING)).to.deep.equal([text]);
    }
    expect(await messageOf(read("a", { encoding: "klingon" }, STRING))).to.contain("[INVALID_PARAMETER_VALUE.CHARSET]");
  });

  it("reads dates and times by their patterns alone", async () => {
    expect(await read("02/01/1970\n1970-01-02", { dateFormat: "dd/MM/yyyy" }, DATE)).to.deep.equal([1, null]);
    const options = { timestampFormat: "H'h'[X]", timestampNTZFormat: "s", timeZone: "+01:00" };
    expect(await read("1h,1\n0hZ,x", options, TIMESTAMP, TIMESTAMP_NTZ)).to.deep.equal([0n, 1_000_000n, 0n, null]);
  });

  it("applies a locale to the decimals and month names of a given schema, as Spark does", async () => {
    const options = { sep: ";", locale: "de-DE", dateFormat: "d MMMM yyyy" };
    const row = await read("1.234,5;1,5;1 März 1970;1 March 1970", options, decimalOf(10, 2), DOUBLE, DATE, DATE);
    expect(row).to.deep.equal([123450n, null, 59, null]);
  });

  it("checks headers without enforceSchema", async () => {
    const options = { header: "true", enforceSchema: "false" };
    expect(await read("C0\n1", options, INT)).to.deep.equal([1]);
    expect(await messageOf(read("x\n1", options, INT))).to.contain("header (x) is not the schema's (c0)");
  });

  it("limits the characters of a field", async () => {
    expect(await messageOf(read("éé\nabc", { maxCharsPerColumn: "2" }, STRING))).to.match(/line 2 .*maxChars/);
  });

  it("skips lines of any kind, and still counts them", async () => {
    const options = { skipRows: "2", mode: "FAILFAST" };
    expect(await read('"title\r\n\r\n1', options, INT)).to.deep.equal([1]);
    expect(await messageOf(read(gzipSync("title\n\n1\nx"), options, INT))).to.contain("line 4");
  });

  it("refuses gzip that is cut short or corrupt, and other compression by name", async () => {
    const whole = gzipSync("1\n".repeat(1000));
    for (const bytes of [whole.subarray(0, -4), Uint8Array.from(whole).fill(1, -8)]) {
      expect(await messageOf(read(bytes, {}, INT))).to.contain("gzip data is cut short or corrupt");
    }
    expect(await messageOf(open(write("1", "a.csv.xz")))).to.contain("compressed as .xz");
    for (const [name, codec] of Object.entries({ "compressed.csv.zst": "zstd", "two_streams.csv.bz2": "bzip2" })) {
      const bytes = readFileSync(new URL(`../other-tools/files/${name}`, import.meta.url));
      expect(await messageOf(read(bytes.subarray(0, -12), {}, INT))).to.contain(
        `${codec} data is cut short or corrupt`,
      );
    }
  });

  it("gives the same rows from a stream, for any chunk size", async () => {
    const text = fc.string({ unit: fc.constantFrom("a", "😀", ",", '"', "\n", "\r\n"), maxLength: 40, size: "max" });
    const property = fc.asyncProperty(
      text,
      fc.boolean(),
      fc.integer({ min: 1, max: 12 }),
      async (text, spans, size) => {
        const options = { multiLine: String(spans) };
        const path = write(gzipSync(Buffer.from(text, "utf16le")), "a.csv.gz");
        const table = await open(path, { ...options, encoding: "UTF-16LE" }, schemaOf([STRING, STRING]));
        expect((await rowsOf(table, undefined, size)).flat()).to.deep.equal(await read(text, options, STRING, STRING));
      },
    );
    await fc.assert(property, { seed, numRuns: 50 });
  });
});
