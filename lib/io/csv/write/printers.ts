import { encodeUtf8 } from "../../../columnar/utf8.js";
import { valueReader } from "../../../columnar/values.js";
import type { BytesVector, Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { shownText, valueText } from "../../../text/value-text.js";
import { typeName, type Field } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import type { ByteSink } from "../../text/write/byte-sink.js";
import { SHORTCUT_CHARACTERS, shortcutFor, type Shortcut } from "../../text/write/shortcuts.js";
import { timeFormatter } from "../../text/write/time-formats.js";
import { CellQuoter } from "./cells.js";
import type { CsvWriteOptions } from "./options.js";

const SPACE = 0x20;

export function cellPrinter(
  vector: Vector,
  field: Field,
  isFirstColumn: boolean,
  options: CsvWriteOptions,
  sink: ByteSink,
): (row: number) => void {
  const { valid } = vector;
  const speller = new CellQuoter(options, isFirstColumn);
  const nullCell = encodeUtf8(speller.null());
  const [read, format] = [valueReader(vector), formatterOf(field, options)];
  const spell = (text: string) => (field.type.kind === "string" ? speller.userText(text) : speller.value(text));
  const shortcut = bareShortcut(vector, speller.triggers, options, sink);
  return (row) => {
    if (valid !== null && valid[row] === 0) sink.append(nullCell);
    else if (!shortcut?.(row)) sink.text(spell(format(read(row))));
  };
}

/** Throws for a type that CSV cannot hold, and for a bad pattern. */
export function formatterOf({ name, type }: Field, options: CsvWriteOptions): (value: Value) => string {
  switch (type.kind) {
    case "void":
    case "array":
    case "map":
    case "struct":
      throw new SparkError(
        "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
        `CSV cannot hold the column \`${name}\`, which is ${typeName(type)}. Cast it to STRING, or use to_json.`,
      );
    case "date":
    case "timestamp":
    case "timestamp_ntz":
      return timeFormatter(type.kind, options);
    case "binary":
      return (value) => shownText(value, type, options.timeZone);
    case "boolean":
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
    case "float":
    case "double":
    case "decimal":
    case "string":
    case "year_month_interval":
    case "day_time_interval":
      return (value) => valueText(value, type, options.timeZone, false);
  }
}

/** The fast path for cells that need no quotes. */
function bareShortcut(
  vector: Vector,
  triggers: readonly string[],
  options: CsvWriteOptions,
  sink: ByteSink,
): Shortcut | undefined {
  if (options.quoteAll) return undefined;
  if (vector.layout === "bytes" && vector.type.kind === "string")
    return stringShortcut(vector, triggers, options, sink);
  const clashes = [...triggers, options.quote, options.comment].some((mark) => SHORTCUT_CHARACTERS.includes(mark[0]));
  return clashes ? undefined : shortcutFor(vector, options, sink);
}

function stringShortcut(
  { data, offsets }: BytesVector,
  triggers: readonly string[],
  { quote, comment, escapeFormulas }: CsvWriteOptions,
  sink: ByteSink,
): Shortcut {
  const stops = firstBytesOf(triggers);
  const leadingStops = firstBytesOf([quote, comment, ...(escapeFormulas ? "=+-@" : "")]).fill(1, 0, SPACE + 1);
  if (escapeFormulas) leadingStops.fill(1, 0x80);
  return (row) => {
    const start = offsets[row];
    const end = offsets[row + 1];
    if (start === end || leadingStops[data[start]] !== 0 || data[end - 1] <= SPACE) return false;
    return sink.appendUnless(stops, data, start, end);
  };
}

function firstBytesOf(texts: readonly string[]): Uint8Array {
  const marks = new Uint8Array(256);
  for (const text of texts) marks[encodeUtf8(text)[0]] = 1;
  return marks;
}
