import { encodedIfFew } from "../../../columnar/hashing/distinct.js";
import { inTask, shortened } from "../../../columnar/task-memory.js";
import { parseColumn, type Spans } from "../../../columnar/text/parse-column.js";
import { completed } from "../../../columnar/text/print-column.js";
import { vectorFromValues } from "../../../columnar/values.js";
import { bytesVector, listVector, structVector, type Vector } from "../../../columnar/vector.js";
import { isDatetime, isNumeric, type SqlType } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { LEFT } from "../../../wasm/text-codes.js";
import { JsonConverter } from "../converter.js";
import { TOKEN, type JsonDocument } from "../document.js";
import type { JsonOptions } from "../options.js";
import { fieldTokens, kindBits } from "./nodes.js";

/** Marks a null or missing value. Token 0 is always a record, so it cannot be a field's value. */
export const ABSENT = 0;

/** Converts one token per row, and marks in `malformed` each row whose value does not fit the type. */
export function readColumn(
  document: JsonDocument,
  tokens: Int32Array,
  type: SqlType,
  options: JsonOptions,
  malformed: Uint8Array,
): Vector {
  if (type.kind === "string") return stringColumn(document, tokens, type);
  const converter = new JsonConverter(type, options);
  const convert = (row: number): Value => {
    const value = tokens[row] === ABSENT ? null : converter.convert(document, tokens[row]);
    if (value === undefined || (value !== null && converter.isPartial)) malformed[row] = 1;
    return value ?? null;
  };
  const spans = spansOf(document, tokens, type);
  if (spans)
    return parseColumn(spans, type, { timeZone: options.timeZone, pattern: patternOf(type, options) }, convert);
  return (
    nestedColumn(document, tokens, type, options) ??
    vectorFromValues(
      type,
      Array.from(tokens, (_, row) => convert(row)),
    )
  );
}

function patternOf({ kind }: SqlType, options: JsonOptions): string | undefined {
  return kind === "date"
    ? options.dateFormat
    : kind === "timestamp"
      ? options.timestampFormat
      : options.timestampNtzFormat;
}

/** Returns null for a type, or in a place, that has no kernel. */
function spansOf(document: JsonDocument, tokens: Int32Array, type: SqlType): Spans | null {
  let kinds;
  if (isNumeric(type)) kinds = kindBits(TOKEN.integer, TOKEN.fraction);
  else if (isDatetime(type)) kinds = kindBits(TOKEN.string);
  else if (type.kind === "boolean") kinds = kindBits(TOKEN.true, TOKEN.false);
  else return null;
  const { length } = tokens;
  const [starts, ends, states] = [inTask(Int32Array, length), inTask(Int32Array, length), inTask(Uint8Array, length)];
  const ran = runKernel(
    "tokenSpans",
    document.tokens,
    tokens,
    length,
    kinds,
    filled(starts),
    filled(ends),
    filled(states),
  );
  return ran === null ? null : { text: document.bytes, base: 0, starts, ends, states };
}

/** Any JSON value can be read as a STRING, which keeps its source text. */
function stringColumn(document: JsonDocument, tokens: Int32Array, type: SqlType): Vector {
  const { length } = tokens;
  const textOf = (row: number) => document.text(tokens[row]);
  const [states, offsets, data] = [
    inTask(Uint8Array, length),
    inTask(Int32Array, length + 1),
    inTask(Uint8Array, document.bytes.length),
  ];
  const outputs = [filled(states), filled(offsets), filled(data)] as const;
  const others = runKernel("tokenTexts", document.bytes, document.tokens, tokens, length, ...outputs);
  if (others === null)
    return vectorFromValues(
      type,
      Array.from(tokens, (token, row) => (token === ABSENT ? null : textOf(row))),
    );
  const texts = bytesVector(type, offsets, shortened(data, offsets[length]), others > 0 ? validityOf(tokens) : null);
  return others > 0 && states.includes(LEFT) ? { ...completed(texts, states, textOf), type } : encodedIfFew(texts);
}

function validityOf(tokens: Int32Array): Uint8Array | null {
  if (!tokens.includes(ABSENT)) return null;
  const valid = inTask(Uint8Array, tokens.length);
  for (let row = 0; row < tokens.length; row++) valid[row] = +(tokens[row] !== ABSENT);
  return valid;
}

/** Reads structs or arrays as columns of their parts. Returns null if any value does not fit, as that has rules of its own. */
function nestedColumn(document: JsonDocument, tokens: Int32Array, type: SqlType, options: JsonOptions): Vector | null {
  if (type.kind !== "struct" && type.kind !== "array") return null;
  const { length } = tokens;
  if (!document.areAll(tokens, type.kind === "struct" ? TOKEN.object : TOKEN.array, ABSENT)) return null;
  if (type.kind === "array") {
    const { offsets, items } = itemTokens(document, tokens);
    const misfits = new Uint8Array(items.length);
    const vector = readColumn(document, items, type.element, options, misfits);
    return misfits.includes(1) ? null : listVector(type, offsets, vector, validityOf(tokens));
  }
  const names = type.fields.map(({ name }) => name);
  const containers = tokens.includes(ABSENT) ? tokens.map((token) => (token === ABSENT ? -1 : token)) : tokens;
  const columns = new Set(names).size === names.length && fieldTokens(document, containers, names);
  if (!columns) return null;
  const misfits = new Uint8Array(length);
  const fields = type.fields.map((field, i) => readColumn(document, columns[i], field.type, options, misfits));
  return misfits.includes(1) ? null : structVector(type, length, fields, validityOf(tokens));
}

function itemTokens(document: JsonDocument, arrays: Int32Array): { offsets: Int32Array; items: Int32Array } {
  const [offsets, items] = [inTask(Int32Array, arrays.length + 1), inTask(Int32Array, document.count)];
  let count = (offsets[0] = 0);
  for (let row = 0; row < arrays.length; row++) {
    const end = arrays[row] === ABSENT ? 0 : document.after(arrays[row]);
    for (let item = arrays[row] + 1; item < end; item = document.after(item))
      items[count++] = document.kind(item) === TOKEN.null ? ABSENT : item;
    offsets[row + 1] = count;
  }
  return { offsets, items: shortened(items, count) };
}
