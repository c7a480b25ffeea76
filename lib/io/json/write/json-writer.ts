import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { perEntry } from "../../../columnar/dictionary.js";
import { sliceVector } from "../../../columnar/slice.js";
import { completed, printColumn } from "../../../columnar/text/print-column.js";
import { repairedText } from "../../../columnar/utf8.js";
import { valueReader } from "../../../columnar/values.js";
import {
  structVector,
  type BytesVector,
  type ListVector,
  type StructVector,
  type Vector,
} from "../../../columnar/vector.js";
import { isDatetime, STRING, structOf, type Field, type StructSqlType } from "../../../types/sql-type.js";
import { NEEDS_CALLER, NEEDS_ESCAPE, NEEDS_QUOTES } from "../../../wasm/text-codes.js";
import type { FormatWriter } from "../../format.js";
import { invalidOption, textOption } from "../../options.js";
import { joinCells, quoteCells, type Quoting } from "../../text/write/cells.js";
import { compressedExtension } from "../../text/write/compression.js";
import {
  STORAGE_OPTIONS,
  stored,
  textAssembler,
  textStorage,
  type TextStorage,
} from "../../text/write/text-assembler.js";
import { textFormatOf, timeFormatter } from "../../text/write/time-formats.js";
import { jsonWriter as valueWriter } from "../generator.js";
import { JSON_WRITE_OPTIONS, jsonOptions, type JsonOptions } from "../options.js";
import { quoted } from "../text.js";

interface JsonLayout {
  readonly fields: readonly Field[];
  readonly options: JsonOptions;
  readonly lineSeparator: string;
  readonly storage: TextStorage;
}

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

  async encoder({ fields, options, lineSeparator, storage }) {
    return ({ length, columns }) => {
      const row = structVector(structOf(fields), length, columns);
      const records = options.pretty
        ? joinCells([{ cells: byValue(row, options), prefix: "", forNull: "" }], length, "", lineSeparator)
        : objectsOf(row, options, lineSeparator);
      return { bytes: stored(records.data, storage), summary: null };
    };
  },

  assemble: ({ storage }) => textAssembler(new Uint8Array(0), storage),
};

const JSON_QUOTING: Quoting = {
  marks: Uint8Array.from({ length: 256 }, (_, byte) => {
    return NEEDS_QUOTES | (byte < 0x20 ? NEEDS_CALLER : '"\\'.includes(String.fromCharCode(byte)) ? NEEDS_ESCAPE : 0);
  }),
  trimLeading: false,
  trimTrailing: false,
  quote: '"',
  escape: "\\",
  escapeEscape: "\\",
};

/** Each row as JSON. `byValue` defines it, and the other ways must agree. */
function jsonOf(vector: Vector, options: JsonOptions): BytesVector {
  const { type } = vector;
  if (vector.layout === "struct") return { ...objectsOf(vector, options, ""), valid: vector.valid };
  if (type.kind === "array") return arraysOf(vector as ListVector, options);
  const quote = (texts: Vector) => quoteCells(texts as BytesVector, JSON_QUOTING, (text) => quoted(repairedText(text)));
  const print = (values: Vector): BytesVector => {
    if (type.kind === "string") return quote(values);
    const format = textFormatOf(type, options);
    if (!isDatetime(type)) return printColumn(values, format, valueWriter(type, options));
    return quote(printColumn(values, format, timeFormatter(type.kind as "date", options)));
  };
  return perEntry(print)(vector) as BytesVector;
}

function byValue(vector: Vector, options: JsonOptions): BytesVector {
  const [read, write] = [valueReader(vector), valueWriter(vector.type, options)];
  return completed(vector, null, (row) => write(read(row)));
}

function objectsOf({ type, fields, length }: StructVector, options: JsonOptions, after: string): BytesVector {
  const columns = (type as StructSqlType).fields.map(({ name }, i) => {
    const prefix = `,${quoted(name)}:`;
    return { cells: jsonOf(fields[i], options), prefix, forNull: options.ignoreNullFields ? "" : `${prefix}null` };
  });
  return joinCells(columns, length, "{", `}${after}`);
}

function arraysOf({ offsets, items, length, valid }: ListVector, options: JsonOptions): BytesVector {
  const cells = jsonOf(sliceVector(items, offsets[0], offsets[length]), options);
  const listed = joinCells([{ cells, prefix: ",", forNull: ",null" }], cells.length, "", "");
  const builder = new BytesBuilder(length, listed.data.length + 2 * length);
  for (let row = 0; row < length; row++) {
    const [start, end] = [listed.offsets[offsets[row] - offsets[0]], listed.offsets[offsets[row + 1] - offsets[0]]];
    builder.appendText("[");
    builder.appendBytes(listed.data, Math.min(start + 1, end), end);
    builder.appendText("]");
    builder.endRow();
  }
  return builder.finish(STRING, valid);
}
