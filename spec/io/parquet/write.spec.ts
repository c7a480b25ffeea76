import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { Batch } from "../../../lib/columnar/batch.js";
import { structConverter } from "../../../lib/columnar/js/converters.js";
import { sliceBatch } from "../../../lib/columnar/slice.js";
import { batchFromRows, valueReader } from "../../../lib/columnar/values.js";
import type { WriteSchema } from "../../../lib/io/format.js";
import { parquetWriter } from "../../../lib/io/parquet/write/parquet-writer.js";
import * as types from "../../../lib/types/sql-type.js";
import { arrayOf, decimalOf, fieldOf, mapOf, structOf, type Field, type SqlType } from "../../../lib/types/sql-type.js";
import type { Value } from "../../../lib/types/value.js";
import { arbitraryTable } from "../../support/arbitraries.js";
import { failureOf } from "../../support/failure.js";
import { seed } from "../../support/seed.js";
import { settings } from "../../support/settings.js";
import { open, rowsOf, useFolder, type Options } from "../read.js";

async function write(
  fields: readonly Field[],
  batches: Batch[],
  given: Options = {},
  order: WriteSchema["order"] = [],
) {
  const { layout } = parquetWriter.prepare({ fields, options: new Map(Object.entries(given)), order }, settings);
  const assembler = parquetWriter.assemble(layout);
  const parts = [assembler.start()];
  for (const batch of batches) {
    parts.push(
      assembler.append(structuredClone((await parquetWriter.encoder(structuredClone(layout), settings))(batch))),
    );
  }
  return new Uint8Array(Buffer.concat([...parts, assembler.finish()]));
}

function writeColumn(type: SqlType, values: Value[], given: Options = {}) {
  const fields = [fieldOf("x", type)];
  return write(
    fields,
    [
      batchFromRows(
        fields,
        values.map((value) => [value]),
      ),
    ],
    given,
  );
}

const columnOf = async (file: Uint8Array<ArrayBuffer>) =>
  (await parquetReadObjects({ file: file.buffer, compressors })).map(({ x }) => x);
const chunkOf = (file: Uint8Array<ArrayBuffer>) => parquetMetadata(file.buffer).row_groups[0].columns[0].meta_data!;
const statisticsOf = async (type: SqlType, ...values: Value[]) => chunkOf(await writeColumn(type, values)).statistics!;
const series = (length: number, valueAt: (row: number) => Value) => Array.from({ length }, (_, row) => valueAt(row));

async function boundsOf(type: SqlType, ...values: Value[]) {
  const { min_value, max_value } = await statisticsOf(type, ...values);
  return [min_value, max_value];
}

/** A value as hyparquet gives it. It has only doubles for decimals, so those are compared apart. */
function asHyparquet(value: Value, type: SqlType): unknown {
  if (value === null) return null;
  const items = value as Value[];
  if (type.kind === "array") return items.map((item) => asHyparquet(item, type.element));
  if (type.kind === "struct")
    return Object.fromEntries(type.fields.map((field, i) => [field.name, asHyparquet(items[i], field.type)]));
  if (type.kind === "map")
    return Object.fromEntries((items as Value[][]).map(([key, item]) => [key, asHyparquet(item, type.value)]));
  return value;
}

describe("the Parquet writer", () => {
  const save = useFolder();

  /** Arbitrary tables as two row groups, each a slice that does not begin its vectors. */
  const sliced = arbitraryTable({ depth: 3, collations: true, minRows: 3, maxRows: 40 }).map(({ fields, rows }) => {
    const batch = batchFromRows(fields, rows.map(structConverter(structOf(fields))));
    const readers = batch.columns.map(valueReader);
    const values = series(batch.length, (row) => readers.map((read) => read(row))).slice(1) as Value[][];
    return {
      fields,
      values,
      batches: [sliceBatch(batch, 1, 2), sliceBatch(batch, 2, 2), sliceBatch(batch, 2, batch.length)],
    };
  });

  it("writes any table so that we read it back", async () => {
    const property = fc.asyncProperty(sliced, async ({ fields, values, batches }) => {
      const table = await open(save(await write(fields, batches), "any.parquet"), {}, null, "parquet");
      expect(types.typeName(structOf(table.fields))).to.equal(types.typeName(structOf(fields)));
      expect(await rowsOf(table)).to.deep.equal(values);
    });
    await fc.assert(property, { seed, numRuns: 150 });
  });

  it("writes any table so that hyparquet reads it back", async () => {
    const parsers = { timestampFromMicroseconds: (micros: bigint) => micros, dateFromDays: (days: number) => days };
    // hyparquet rounds decimals to doubles, and cannot name a property __proto__.
    const readable = sliced.filter(({ fields }) => !/decimal|__proto__/.test(types.typeName(structOf(fields))));
    const property = fc.asyncProperty(readable, async ({ fields, values, batches }) => {
      const file = (await write(fields, batches)).buffer;
      const rows = await parquetReadObjects({ file, utf8: false, parsers: { ...parsers, stringFromBytes } });
      expect(withNulls(rows)).to.deep.equal(values.map((row) => asHyparquet(row, structOf(fields))));
    });
    await fc.assert(property, { seed, numRuns: 150 });
  });

  it("cuts long columns into pages, between rows", async () => {
    const text = (row: number) => (row % 7 === 0 ? null : `${row}`.padEnd(500, "x"));
    for (const [type, values] of [
      [types.STRING, series(6000, text)],
      [types.DOUBLE, series(50_000, (row) => row)],
      [arrayOf(types.STRING), series(3000, (row) => series(row % 5, (item) => text(5 * row + item)))],
    ] as [SqlType, Value[]][]) {
      const file = await writeColumn(type, values);
      expect(chunkOf(file).encoding_stats).to.deep.equal([{ page_type: "DATA_PAGE", encoding: "PLAIN", count: 3 }]);
      expect(JSON.stringify(await columnOf(file))).to.equal(JSON.stringify(values));
    }
  });

  it("makes sorted data far smaller", async () => {
    const shuffled = series(20_000, (row) => `city ${(Math.imul(row * row, 0x9e3779b1) >>> 8) % 100}`);
    const [before, after] = await Promise.all(
      [shuffled, shuffled.toSorted()].map((values) => writeColumn(types.STRING, values)),
    );
    expect(before.length).to.be.below(20_000);
    expect(after.length).to.be.below(before.length / 8);
    expect(await columnOf(after)).to.deep.equal(shuffled.toSorted());
  });

  it("compresses with each codec, and names files as Spark does", async () => {
    const values = series(500, (row) => `the same old words ${row}`);
    const CODECS = { none: "", UNCOMPRESSED: "", snappy: ".snappy", GZip: ".gz", zstd: ".zstd", brotli: ".br" };
    for (const [compression, infix] of Object.entries(CODECS)) {
      const schema = { fields: [fieldOf("x", types.INT)], options: new Map([["compression", compression]]), order: [] };
      expect(parquetWriter.prepare(schema, settings).extension).to.equal(`${infix}.parquet`);
      const file = await writeColumn(types.STRING, values, { compression });
      expect(file.length < 6000, compression).to.equal(infix !== "");
      expect(await columnOf(file)).to.deep.equal(values);
    }
  });

  it("gives bounds that hold every value", async () => {
    expect(await boundsOf(types.TINYINT, 3, null, -128)).to.deep.equal([-128, 3]);
    expect(await boundsOf(types.BOOLEAN, true, null)).to.deep.equal([true, true]);
    expect(await boundsOf(types.BIGINT, 1n, 2n ** 31n, -1n, -(2n ** 32n))).to.deep.equal([-(2n ** 32n), 2n ** 31n]);
    expect(await boundsOf(decimalOf(5, 2), 150n, -200n)).to.deep.equal([-2, 1.5]);
    expect(await boundsOf(decimalOf(30, 0), 1n, 2n ** 63n, -(2n ** 70n))).to.deep.equal([-(2 ** 70), 2 ** 63]);
    expect(await boundsOf(types.DOUBLE, 0)).to.deep.equal([-0, 0]);
    expect(await boundsOf(types.FLOAT, -0)).to.deep.equal([-0, 0]);
    expect(await boundsOf(types.DOUBLE, 1, NaN, 2)).to.deep.equal([undefined, undefined]);
    expect(await boundsOf(types.STRING, "\uFFFD", "😀", "ab", "a")).to.deep.equal(["a", "😀"]);
    expect(await boundsOf(types.INT, null)).to.deep.equal([undefined, undefined]);
    expect((await statisticsOf(types.INT, null, 1, null)).null_count).to.equal(2n);
  });

  it("cuts a long string's bounds between characters, rounding the upper one up", async () => {
    expect(await statisticsOf(types.STRING, "中".repeat(30))).to.include({
      min_value: "中".repeat(21),
      max_value: `${"中".repeat(20)}丮`,
      is_min_value_exact: false,
      is_max_value_exact: false,
    });
  });

  it("states the order by leaf, as far as Parquet can", async () => {
    const folded: SqlType = { kind: "string", collation: "UTF8_LCASE" };
    const fields = [
      fieldOf("m", mapOf(types.INT, types.INT)),
      fieldOf("a", types.INT),
      fieldOf("s", folded),
      fieldOf("b", types.INT),
    ];
    const order = [1, 2, 3].map((column) => ({ column, ascending: false, nullsFirst: true }));
    const file = await write(fields, [batchFromRows(fields, [[[], 1, "s", 2]])], {}, order);
    const { sorting_columns } = parquetMetadata(file.buffer).row_groups[0];
    expect(sorting_columns).to.deep.equal([{ column_idx: 2, descending: true, nulls_first: true }]);
  });

  it("names this version of the package", async () => {
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    const file = await write([fieldOf("x", types.INT)], []);
    expect(parquetMetadata(file.buffer)).to.include({ created_by: `flintframe version ${version}`, num_rows: 0n });
  });

  it("refuses what it cannot write", async () => {
    const conditionOf = async (type: SqlType, given: Options = {}, ...values: Value[]) =>
      (await failureOf(writeColumn(type, values, given))).condition;
    const a = fieldOf("a", types.INT);
    expect(await conditionOf(arrayOf(structOf([])))).to.equal("EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE");
    expect(await conditionOf(structOf([a, a]))).to.equal("UNSUPPORTED_FEATURE.EMBEDDED");
    expect(await conditionOf(types.INT, { compression: "lzo" })).to.equal("UNSUPPORTED_FEATURE.EMBEDDED");
    expect(await conditionOf(types.INT, { compression: "zip" })).to.equal(
      "CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION",
    );
    expect(await conditionOf(types.INT, { "parquet.page.size": "100" })).to.equal("UNSUPPORTED_FEATURE.EMBEDDED");
    expect(await conditionOf(arrayOf(types.INT, false), {}, [1, null])).to.equal("NOT_NULL_ASSERT_VIOLATION");
  });
});

function stringFromBytes(bytes: Uint8Array): string {
  return bytes && Buffer.from(bytes).toString();
}

/** hyparquet gives `undefined` for some nulls. */
function withNulls(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, withNulls);
  if (value?.constructor === Uint8Array || typeof value !== "object" || value === null) return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withNulls(item)]));
}
