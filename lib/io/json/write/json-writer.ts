import type { Batch } from "../../../columnar/batch.js";
import { batchBytes } from "../../../columnar/size.js";
import { encodeUtf8 } from "../../../columnar/utf8.js";
import { valueReader } from "../../../columnar/values.js";
import { structVector, type Vector } from "../../../columnar/vector.js";
import { structOf, type Field } from "../../../types/sql-type.js";
import type { FormatWriter } from "../../format.js";
import { invalidOption, textOption } from "../../options.js";
import { ByteSink } from "../../text/write/byte-sink.js";
import { compressedExtension } from "../../text/write/compression.js";
import { shortcutFor } from "../../text/write/shortcuts.js";
import {
  STORAGE_OPTIONS,
  stored,
  textAssembler,
  textStorage,
  type TextStorage,
} from "../../text/write/text-assembler.js";
import { jsonWriter as valueWriter } from "../generator.js";
import { JSON_WRITE_OPTIONS, jsonOptions, type JsonOptions } from "../options.js";
import { quoted } from "../text.js";

interface JsonLayout {
  readonly fields: readonly Field[];
  readonly options: JsonOptions;
  readonly lineSeparator: string;
  readonly storage: TextStorage;
}

type Printer = (row: number) => void;

const [QUOTE, COMMA, BACKSLASH, OPEN_BRACE, CLOSE_BRACE] = [0x22, 0x2c, 0x5c, 0x7b, 0x7d];

export const jsonWriter: FormatWriter<JsonLayout, null> = {
  optionNames: [...JSON_WRITE_OPTIONS, ...STORAGE_OPTIONS, "lineSep"],

  prepare({ fields, options: given }, settings) {
    const options = jsonOptions(given, settings);
    const lineSeparator = textOption(given, "lineSep") ?? "\n";
    if (lineSeparator === "") throw invalidOption("lineSep", "", "at least one character");
    // Constructing the writer validates the types and the datetime patterns.
    valueWriter(structOf(fields), options);
    const storage = textStorage(given);
    const extension = compressedExtension(".json", storage.compression);
    return { layout: { fields, options, lineSeparator, storage }, extension };
  },

  async encode(batch, layout) {
    const sink = new ByteSink(3 * batchBytes(batch));
    const print = layout.options.pretty ? prettyPrinter(batch, layout, sink) : recordPrinter(batch, layout, sink);
    const lineEnd = encodeUtf8(layout.lineSeparator);
    for (let row = 0; row < batch.length; row++) {
      print(row);
      sink.append(lineEnd);
    }
    return { bytes: stored(sink.finish(), layout.storage), summary: null };
  },

  assemble: ({ storage }) => textAssembler(new Uint8Array(0), storage),
};

function prettyPrinter({ length, columns }: Batch, { fields, options }: JsonLayout, sink: ByteSink): Printer {
  return generalPrinter(structVector(structOf(fields), length, columns), options, sink);
}

function recordPrinter({ columns }: Batch, { fields, options }: JsonLayout, sink: ByteSink): Printer {
  const labels = fields.map(({ name }) => encodeUtf8(`${quoted(name)}:`));
  const printers = columns.map((column) => columnPrinter(column, options, sink));
  const validities = columns.map(({ valid }) => valid);
  return (row) => {
    sink.byte(OPEN_BRACE);
    const start = sink.length;
    for (let column = 0; column < printers.length; column++) {
      const isNull = validities[column]?.[row] === 0;
      if (isNull && options.ignoreNullFields) continue;
      if (sink.length > start) sink.byte(COMMA);
      sink.append(labels[column]);
      if (isNull) sink.text("null");
      else printers[column](row);
    }
    sink.byte(CLOSE_BRACE);
  };
}

function columnPrinter(vector: Vector, options: JsonOptions, sink: ByteSink): Printer {
  const general = generalPrinter(vector, options, sink);
  const { kind } = vector.type;
  let shortcut = shortcutFor(vector, options, sink);
  if (vector.layout === "bytes" && kind === "string") {
    const { data, offsets } = vector;
    const escaped = new Uint8Array(256).fill(1, 0, 0x20);
    escaped[QUOTE] = escaped[BACKSLASH] = 1;
    shortcut = (row) => sink.appendUnless(escaped, data, offsets[row], offsets[row + 1]);
  }
  if (!["string", "date", "timestamp", "timestamp_ntz"].includes(kind)) return (row) => shortcut(row) || general(row);
  return (row) => {
    sink.byte(QUOTE);
    if (shortcut(row)) return sink.byte(QUOTE);
    sink.length--;
    general(row);
  };
}

function generalPrinter(vector: Vector, options: JsonOptions, sink: ByteSink): Printer {
  const read = valueReader(vector);
  const write = valueWriter(vector.type, options);
  return (row) => sink.text(write(read(row)));
}
