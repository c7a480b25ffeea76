import { brotliCompressSync, gzipSync } from "node:zlib";
import { expect } from "chai";
import type { Encoding } from "hyparquet";
import type { Predicate } from "../../../../lib/io/predicate.js";
import { fieldOf, INT, TINYINT, type Field } from "../../../../lib/types/sql-type.js";
import type { Value } from "../../../../lib/types/value.js";
import { chunksOf, rowsOf, useFolder } from "../../read.js";
import { fixture, oneColumn, openParquet, parquetBytes } from "./files.js";

const ids = [...Array(700).keys()];

describe("the pages of a Parquet file", () => {
  const write = useFolder();

  const COLUMNS = [
    ["BOOLEAN", ["PLAIN", "RLE"], (id: number) => id % 3 === 0],
    [
      "INT32",
      ["PLAIN", "RLE_DICTIONARY", "DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT"],
      (id: number) => Math.imul(id, 0x9e3779b1),
    ],
    ["INT64", ["PLAIN", "DELTA_BINARY_PACKED"], (id: number) => BigInt(id - 300) ** 7n],
    ["DOUBLE", ["PLAIN", "BYTE_STREAM_SPLIT"], (id: number) => id / 7],
    [
      "STRING",
      ["PLAIN", "RLE_DICTIONARY", "DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"],
      (id: number) => `é${id}`.repeat(id % 4),
    ],
  ] as const;
  for (const [type, encodings, valueOf] of COLUMNS) {
    it(`reads ${type} in every encoding, whole and in ranges`, async () => {
      const data = ids.map((id) => (id % 11 === 0 || (id > 200 && id < 400) ? null : valueOf(id)));
      for (const encoding of encodings as readonly Encoding[]) {
        const table = await openParquet(
          write(parquetBytes({ columnData: [{ name: "c", type, data, encoding }], pageSize: 200 })),
        );
        for (const chunkSize of [2 ** 22, 300])
          expect((await rowsOf(table, [0], chunkSize)).flat(), encoding).to.deep.equal(data);
      }
    });
  }

  it("reads gzip and brotli", async () => {
    const compressors = {
      GZIP: (bytes: Uint8Array) => gzipSync(bytes),
      BROTLI: (bytes: Uint8Array) => brotliCompressSync(bytes),
    };
    for (const codec of ["UNCOMPRESSED", "GZIP", "BROTLI"] as const) {
      const table = await openParquet(write(oneColumn({ type: "INT32" }, ids, { codec, compressors })));
      expect((await rowsOf(table)).flat()).to.deep.equal(ids);
    }
  });

  it("assembles nested values, however their row group is cut", async () => {
    const listOf = (id: number) => [...Array(id % 4).keys()].map((item) => (item === 1 ? null : [`v${id}`, null]));
    const expected = ids
      .slice(0, 60)
      .map((id) => [id % 5 ? [id, id % 7 ? listOf(id) : null] : null, [[id, id % 2 ? [id] : null]]]);
    const table = await openParquet(fixture("nested"));
    for (const chunkSize of [2 ** 22, 1500, 1]) expect(await rowsOf(table, [0, 1], chunkSize)).to.deep.equal(expected);
  });

  it("cuts a large row group into chunks near the size that is asked for", async () => {
    const table = await openParquet(write(oneColumn({ type: "INT32" }, ids, { pageSize: 100 })));
    const sizes: number[] = [];
    for await (const { size } of chunksOf(table, { chunkSize: 500, positions: [0], predicate: null })) sizes.push(size);
    expect(sizes.length).to.be.above(5);
    expect(Math.max(...sizes)).to.be.below(750);
  });

  it("counts rows without reading a page", async () => {
    const bytes = oneColumn({ type: "INT32" }, ids).fill(255, 4, 100);
    expect(await rowsOf(await openParquet(write(bytes)), [])).to.have.length(ids.length);
  });

  describe("skipping row groups", () => {
    const compare = (operator: "=" | "<" | ">", value: Value): Predicate => ({
      kind: "compare",
      field: 0,
      operator,
      value,
    });

    /** For each pair of values, whether it is skipped. */
    async function skips(
      stored: Parameters<typeof oneColumn>[0],
      data: unknown[],
      predicate: Predicate,
      schema?: Field[],
    ) {
      const table = await openParquet(write(oneColumn(stored, data, { rowGroupSize: 2 })), schema);
      const skipped: boolean[] = [];
      const request = {
        chunkSize: 2 ** 22,
        positions: [0],
        predicate,
        onRowGroup: (skip: boolean) => skipped.push(skip),
      };
      for await (const chunk of chunksOf(table, request)) expect(skipped.at(-1), `${chunk.size} bytes`).to.equal(false);
      return skipped;
    }

    it("goes by bounds and nulls", async () => {
      const data = [1, 2, 3, null, null, null];
      expect(await skips({ type: "INT32" }, data, compare(">", 2))).to.deep.equal([true, false, true]);
      expect(await skips({ type: "INT32" }, data, { kind: "isNull", field: 0 })).to.deep.equal([true, false, false]);
    });

    it("knows that NaN is the greatest number", async () => {
      expect((await skips({ type: "DOUBLE" }, [1, NaN], compare(">", 5)))[0]).to.equal(false);
      expect(await skips({ type: "DOUBLE" }, [1, NaN, -1, 0], compare("<", 0))).to.deep.equal([true, false]);
    });

    it("orders unsigned numbers and text as Spark does", async () => {
      const unsigned = { type: "INT32", converted_type: "UINT_32" } as const;
      expect(await skips(unsigned, [1, 2 ** 32 - 1, 1, 2], compare(">", 5n))).to.deep.equal([false, true]);
      const long = `a${"é".repeat(40)}`;
      const text = { type: "BYTE_ARRAY", converted_type: "UTF8" } as const;
      expect(await skips(text, ["a", long, "b", "é"], compare("=", long))).to.deep.equal([false, true]);
    });

    it("ignores bounds that a schema reorders, and skips on a missing column", async () => {
      expect(await skips({ type: "INT32" }, [100, 300], compare("<", 50), [fieldOf("c", TINYINT)])).to.deep.equal([
        false,
      ]);
      expect(await skips({ type: "INT32" }, [1, 2], compare("=", 1), [fieldOf("absent", INT)])).to.deep.equal([true]);
    });
  });
});
