import { readFileSync } from "node:fs";
import * as flechette from "@uwdata/flechette";
import { expect } from "chai";
import fc from "fast-check";
import { decodeLz4Frame } from "../../../lib/columnar/arrow/codecs.js";
import { localDataFromArrow } from "../../../lib/columnar/arrow/from-arrow.js";
import { localDataFromRows } from "../../../lib/columnar/js/from-js.js";
import { arrowWriter } from "../../../lib/io/arrow/write/arrow-writer.js";
import { parseSchema } from "../../../lib/sql/parse.js";
import type { Field } from "../../../lib/types/sql-type.js";
import { arbitraryTable } from "../../support/arbitraries.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { chunksOf, open, rowsOf, useFolder } from "../read.js";
import { survivesDamage } from "../damage.js";
import { fileOf, valuesOf } from "../write.js";

describe("Arrow IPC files", () => {
  const write = useFolder();
  const openArrow = (bytes: Uint8Array, schema: Field[] | null = null) =>
    open(write(bytes, "data.arrow"), {}, schema, "arrow");
  const read = async (bytes: Uint8Array, schema?: Field[]) => rowsOf(await openArrow(bytes, schema));

  const columns = { n: [1, null, 3, 4, 5], s: ["a", "b", null, "a", "c"], l: [[1], [], null, [2, 3], [4]] };
  const rows = columns.n.map((n, row) => [n, columns.s[row], columns.l[row]]);
  const types = {
    n: flechette.int32(),
    s: flechette.dictionary(flechette.utf8()),
    l: flechette.list(flechette.int32()),
  };
  const sample = (format: "file" | "stream") =>
    flechette.tableToIPC(flechette.tableFromArrays(columns, { types, maxBatchRows: 2 }), { format })!;

  it("reads back any table that was written, and so does Flechette", () => {
    const property = fc.asyncProperty(arbitraryTable(), async ({ fields, rows }) => {
      const { batches } = localDataFromRows(rows, fields);
      const file = await fileOf(arrowWriter, fields, batches);
      expect(await read(file)).to.deep.equal(valuesOf(batches));
      expect(valuesOf(localDataFromArrow(file).batches)).to.deep.equal(valuesOf(batches));
    });
    return fc.assert(property, { seed, numRuns: 80 });
  });

  for (const format of ["file", "stream"] as const) {
    it(`reads a ${format} with a dictionary, batch by batch`, async () => {
      const table = await openArrow(sample(format));
      expect(await rowsOf(table)).to.deep.equal(rows);
      expect(await rowsOf(table, [1], 1)).to.deep.equal(columns.s.map((s) => [s]));
      const sizes = [];
      for await (const chunk of chunksOf(table, { chunkSize: 1, positions: [], predicate: null }))
        sizes.push(chunk.rows);
      expect(sizes).to.deep.equal([2, 2, 1]);
    });

    it(`names a ${format} that is cut short`, async () => {
      expect((await failureOf(read(sample(format).slice(0, -20)))).message).to.match(/data\.arrow.*cut short/);
    });

    it(`survives damage to a ${format}`, () => survivesDamage(sample(format), read, 250));
  }

  it("matches a given schema by name", async () => {
    expect(await read(sample("file"), parseSchema("other INT, S STRING"))).to.deep.equal(
      columns.s.map((s) => [null, s]),
    );
    expect((await failureOf(read(sample("file"), parseSchema("n STRING")))).message).to.include(
      "`n` is int, not string",
    );
  });

  for (const codec of ["lz4", "zstd"]) {
    it(`reads the ${codec} buffers of PyArrow`, async () => {
      const bytes = readFileSync(new URL(`pyarrow-${codec}.arrows`, import.meta.url));
      expect(await read(bytes)).to.deep.equal([["ab".repeat(40)], [null]]);
      await survivesDamage(bytes, read, 60);
    });
  }

  it("refuses another format", async () => {
    expect((await failureOf(read(Buffer.from("name,age\nAda,36\n")))).message).to.include("does not begin as an Arrow");
  });

  it("decodes LZ4 blocks that refer to earlier ones", () => {
    const [header, stored] = [
      [4, 0x22, 0x4d, 0x18, 0x40, 0x40, 0xc0],
      [2, 0, 0, 0x80, 0x61, 0x62],
    ];
    const frame = Uint8Array.from([...header, ...stored, 6, 0, 0, 0, 0x0f, 2, 0, 1, 0x10, 0x21, 0, 0, 0, 0]);
    expect(String(Buffer.from(decodeLz4Frame(frame, new Uint8Array(23))))).to.equal(`${"ab".repeat(11)}!`);
    expect(() => decodeLz4Frame(frame, new Uint8Array(22))).to.throw("damaged");
  });
});
