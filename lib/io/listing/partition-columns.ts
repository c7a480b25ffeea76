import { nameKey } from "../../common/names.js";
import type { Settings } from "../../common/settings.js";
import { checkTimeZone } from "../../text/datetime/time-zone.js";
import { fieldOf, type Field } from "../../types/sql-type.js";
import type { PartitionLevel } from "../commit/target.js";
import type { PartitionColumn, ReadRequest } from "../file-table.js";
import { textOption } from "../options.js";
import type { FolderKey } from "./partition-folders.js";
import { canonicalPartitionText, inferPartitionType, partitionValue, unescapeName } from "./partition-values.js";

type Unplaced = Omit<PartitionColumn, "position">;

/** Builds the partition columns from folder names. The user's schema, if it has one, sets its name and type. */
export function partitionColumnsOf(
  keysByFile: readonly (readonly FolderKey[])[],
  { schema, options }: ReadRequest,
  settings: Settings,
): Unplaced[] {
  return (keysByFile[0] ?? []).map(({ name }, level) => {
    const texts = keysByFile.map((keys) => keys[level].text);
    const distinct = new Set(texts);
    const given = schema?.find((field) => nameKey(field.name, settings) === nameKey(name, settings));
    const field = fieldOf(given?.name ?? name, given?.type ?? inferPartitionType(distinct, settings));
    const timeZone =
      field.type.kind === "timestamp" ? checkTimeZone(textOption(options, "timeZone") ?? settings.timeZone) : "UTC";
    const values = new Map(Array.from(distinct, (text) => [text, partitionValue(text, field, timeZone)]));
    return { field, values: texts.map((text) => values.get(text) ?? null) };
  });
}

/** Partition columns follow the data columns, except that one named like a data column replaces it. */
export function placeColumns(
  columns: readonly Unplaced[],
  fields: readonly Field[],
  settings: Settings,
): PartitionColumn[] {
  const names = fields.map(({ name }) => nameKey(name, settings));
  let next = fields.length;
  return columns.map((column) => {
    const position = names.indexOf(nameKey(column.field.name, settings));
    return { ...column, position: position < 0 ? next++ : position };
  });
}

/** Lets a write recognise the existing folders of one of its partition columns. */
export function partitionLevel({ name, type }: Field, timeZone: string, settings: Settings): PartitionLevel {
  const split = (folder: string) => /^([^=]*)=(.*)$/s.exec(folder)?.slice(1);
  return {
    name,
    owns: (folder) =>
      folder.includes("=") && nameKey(unescapeName(split(folder)![0]), settings) === nameKey(name, settings),
    partitionOf: (folder) => canonicalPartitionText(split(folder)![1], type, timeZone),
  };
}
