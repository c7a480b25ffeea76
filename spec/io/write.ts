import type { Batch } from "../../lib/columnar/batch.js";
import { sliceBatch } from "../../lib/columnar/slice.js";
import { valueReader } from "../../lib/columnar/values.js";
import type { FormatWriter } from "../../lib/io/format.js";
import type { Field } from "../../lib/types/sql-type.js";
import { settings } from "../support/settings.js";
import type { Options } from "./read.js";

/** The bytes of a file. Each batch goes in two slices, and the layout is cloned as for another thread. */
export async function fileOf(
  writer: FormatWriter,
  fields: readonly Field[],
  batches: readonly Batch[],
  given: Options = {},
) {
  const options = new Map(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value]));
  const { layout } = writer.prepare({ fields, options, order: [] }, settings);
  const assembler = writer.assemble(layout);
  const pieces = [assembler.start()];
  for (const batch of batches) {
    const half = batch.length >> 1;
    for (const slice of [sliceBatch(batch, 0, half), sliceBatch(batch, half, batch.length)]) {
      pieces.push(assembler.append((await writer.encoder(structuredClone(layout), settings))(slice)));
    }
  }
  return Buffer.concat([...pieces, assembler.finish()]);
}

export function valuesOf(batches: readonly Batch[]) {
  return batches.flatMap(({ length, columns }) => {
    const readers = columns.map(valueReader);
    return Array.from({ length }, (_, row) => readers.map((read) => read(row)));
  });
}
