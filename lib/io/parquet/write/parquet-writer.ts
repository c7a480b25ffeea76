import type { FormatWriter } from "../../format.js";
import { ParquetAssembler, type RowGroupSummary } from "./assembler.js";
import { EXTENSIONS } from "./codecs.js";
import { layoutOf, type ParquetLayout } from "./layout.js";
import type { ColumnMetaData } from "./metadata-types.js";
import { RowGroupPages } from "./row-group.js";
import { leavesOf } from "./schema.js";
import { shred } from "./shred.js";

/** Writes Parquet as Spark lays it out. Each batch becomes a row group. */
export const parquetWriter: FormatWriter<ParquetLayout, RowGroupSummary> = {
  optionNames: ["compression", "parquet.compression"],

  prepare(schema, settings) {
    const layout = layoutOf(schema, settings);
    return { layout, extension: EXTENSIONS[layout.codec] };
  },

  async encode(batch, { fields, style, codec }) {
    const pages = new RowGroupPages(codec);
    const leaves = fields.flatMap((field) => leavesOf(field, style));
    const columns: ColumnMetaData[] = [];
    for (const [position, field] of fields.entries()) {
      for (const shredded of shred(batch.columns[position], field)) {
        columns.push(await pages.addColumn(leaves[columns.length], shredded));
      }
    }
    return { bytes: pages.bytes(), summary: { rows: batch.length, columns } };
  },

  assemble: (layout) => new ParquetAssembler(layout),
};
