import { encodeUtf8 } from "../../../columnar/utf8.js";
import type { Field } from "../../../types/sql-type.js";
import type { FormatWriter } from "../../format.js";
import { invalidOption, textOption } from "../../options.js";
import { joinCells } from "../../text/write/cells.js";
import { compressedExtension } from "../../text/write/compression.js";
import {
  STORAGE_OPTIONS,
  stored,
  textAssembler,
  textStorage,
  type TextStorage,
} from "../../text/write/text-assembler.js";
import { CellQuoter } from "./cells.js";
import { CSV_WRITE_OPTIONS, csvWriteOptions, type CsvWriteOptions } from "./options.js";
import { cellPrinter, formatterOf } from "./printers.js";

interface CsvLayout {
  readonly fields: readonly Field[];
  readonly options: CsvWriteOptions;
  readonly storage: TextStorage;
}

export const csvWriter: FormatWriter<CsvLayout, null> = {
  optionNames: [...CSV_WRITE_OPTIONS, ...STORAGE_OPTIONS],

  prepare({ fields, options: given }, settings) {
    const options = csvWriteOptions(given, settings);
    for (const field of fields) formatterOf(field, options);
    const storage = textStorage(given);
    const extension = textOption(given, "extension") ?? "csv";
    if (!/^[a-z]{3}$/i.test(extension)) throw invalidOption("extension", extension, "three letters");
    return {
      layout: { fields, options, storage },
      extension: compressedExtension(`.${extension}`, storage.compression),
    };
  },

  async encoder({ fields, options, storage }) {
    const columns = fields.map((field, i) => {
      const [quoter, prefix] = [new CellQuoter(options, i === 0), i > 0 ? options.separator : ""];
      return { print: cellPrinter(field, quoter, options), prefix, forNull: prefix + quoter.null() };
    });
    return (batch) => {
      const cells = columns.map((column, i) => ({ ...column, cells: column.print(batch.columns[i]) }));
      // Spark never writes an empty line either, so it drops a row whose only column is null.
      return { bytes: stored(joinCells(cells, batch.length, "", options.lineSeparator).data, storage), summary: null };
    };
  },

  assemble: (layout) => textAssembler(encodeUtf8(layout.options.header ? headerOf(layout) : ""), layout.storage),
};

function headerOf({ fields, options }: CsvLayout): string {
  const cells = fields.map(({ name }, i) => new CellQuoter(options, i === 0).userText(name));
  return cells.join(options.separator) + options.lineSeparator;
}
