import { concatBytes } from "../../../columnar/concat.js";
import { Workspace } from "../../../wasm/workspace.js";
import type { FormatWriter } from "../../format.js";
import { ParquetAssembler, type RowGroupSummary } from "./assembler.js";
import { BLOOM_OPTIONS } from "./bloom-filter.js";
import { EXTENSIONS, loadCompressor } from "./codecs.js";
import { encodeChunk } from "./column-chunk.js";
import { layoutOf, type ParquetLayout } from "./layout.js";
import { leavesOf } from "./schema.js";
import { shred } from "./shred.js";

/** Writes Parquet as Spark lays it out. Each batch becomes a row group. */
export const parquetWriter: FormatWriter<ParquetLayout, RowGroupSummary> = {
  optionNames: ["compression", "parquet.compression", ...BLOOM_OPTIONS],

  prepare(schema, settings) {
    const layout = layoutOf(schema, settings);
    return { layout, extension: EXTENSIONS[layout.codec] };
  },

  async encoder({ fields, style, codec, bloomSizings }) {
    const compression = { codec, compress: await loadCompressor(codec) };
    const leaves = fields.flatMap((field) => leavesOf(field, style));
    // The kernels pack otherwise than the plain path, and a file must not depend on whether they were loaded yet.
    Workspace.get();
    return ({ length, columns }) => {
      let leaf = 0;
      const chunks = fields.flatMap((field, position) =>
        Array.from(shred(columns[position], field), (shredded) =>
          encodeChunk(leaves[leaf], shredded, compression, bloomSizings[leaf++]),
        ),
      );
      const bytes = concatBytes([
        ...chunks.flatMap(({ parts }) => parts),
        ...chunks.map(({ bloomFilter }) => bloomFilter),
      ]);
      return { bytes, summary: { rows: length, columns: chunks.map(({ summary }) => summary) } };
    };
  },

  assemble: (layout) => new ParquetAssembler(layout),
};
