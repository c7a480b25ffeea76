import type { Table } from "@uwdata/flechette";
import { tableFromIPC } from "@uwdata/flechette/dist/flechette.mjs";
import { registerCodecs } from "../../../columnar/arrow/codecs.js";
import { checkNulls, type VectorReader } from "../../../columnar/arrow/read-vector.js";
import { fieldFromArrow, sameLayout } from "../../../columnar/arrow/schema.js";
import { checkIntact, type Source } from "../../../columnar/arrow/source.js";
import { concatVectors } from "../../../columnar/concat.js";
import { inField } from "../../../columnar/js/misfit.js";
import { repeatValue } from "../../../columnar/values.js";
import type { Vector } from "../../../columnar/vector.js";
import { nameKey } from "../../../common/names.js";
import { fieldOf, typeName, withNullsAllowed, type Field, type SqlType } from "../../../types/sql-type.js";

export function tableOf(messages: Uint8Array[]): Table {
  registerCodecs();
  return tableFromIPC(messages, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true });
}

export function fieldsOf({ schema }: Table): Field[] {
  return schema.fields
    .map((field) => fieldFromArrow(field))
    .map(({ name, type }) => fieldOf(name, withNullsAllowed(type)));
}

/** Reads a column by name. A column that the file lacks is all null. */
export function readColumn(
  table: Table,
  rows: number,
  { name, type }: Field,
  caseSensitive: boolean,
  reader: VectorReader,
): Vector {
  const foldedName = (text: string) => nameKey(text, { caseSensitive });
  const position = table.schema.fields.findIndex((field) => foldedName(field.name ?? "") === foldedName(name));
  if (position < 0) return repeatValue(type, null, rows);
  const own = fieldFromArrow(table.schema.fields[position]).type;
  if (own.kind === "void") return repeatValue(type, null, rows);
  if (!isReadableAs(own, type)) throw new Error(`its column \`${name}\` is ${typeName(own)}, not ${typeName(type)}`);
  try {
    const column = table.children[position];
    checkIntact(column.length === rows);
    const parts = (column.data as unknown as Source[]).map((source) => reader.read(source, type, 0, source.length));
    const vector = parts.length === 1 ? parts[0] : concatVectors(parts);
    checkNulls(vector, true);
    return vector;
  } catch (error) {
    throw inField(error, name);
  }
}

/** The fields of a struct are read by position, so their names must agree too. */
function isReadableAs(own: SqlType, wanted: SqlType): boolean {
  return sameLayout(own, wanted) && String(namesIn(own)) === String(namesIn(wanted));
}

function namesIn(type: SqlType): string[] {
  if (type.kind === "struct") return type.fields.flatMap((field) => [field.name.toLowerCase(), ...namesIn(field.type)]);
  if (type.kind === "map") return [...namesIn(type.key), ...namesIn(type.value)];
  return type.kind === "array" ? namesIn(type.element) : [];
}
