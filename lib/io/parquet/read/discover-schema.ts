import { SparkError } from "../../../common/errors.js";
import {
  arrayOf,
  BIGINT,
  decimalOf,
  mapOf,
  sameType,
  structOf,
  typeName,
  VOID,
  type Field,
  type SqlType,
} from "../../../types/sql-type.js";
import type { DataFile } from "../../file-table.js";
import { fieldKeyFor, fillVoids, hasVoid } from "../../null-columns.js";
import { pause } from "../../pause.js";
import { withFileContext } from "./failures.js";
import { footerOf, type Footer } from "./footer.js";
import type { ParquetOptions } from "./options.js";
import { leavesOf, type SchemaNode } from "./schema-tree.js";
import { recordedFields } from "./spark-schema.js";
import { fieldsOf } from "./spark-types.js";
import { isAllNull } from "./statistics.js";

interface FileSchema {
  readonly declared: readonly Field[];
  /** The same, but VOID wherever the file holds only nulls. */
  readonly known: readonly Field[];
}

/** Uses the first file's schema, unless `mergeSchema` is set. An all-null column takes its type from a later file. */
export async function discoverSchema(
  [first, ...others]: readonly DataFile[],
  options: ParquetOptions,
  signal: AbortSignal | undefined,
): Promise<readonly Field[]> {
  const { mergeSchema, caseSensitive } = options;
  const schemas = [await schemaOf(first, options)];
  let fields = schemas[0].known;
  for (const file of others) {
    if (!mergeSchema && !hasVoid(fields)) break;
    await pause(signal);
    // Without `mergeSchema`, an error in a later file is left for the scan that reads it.
    const schema = await schemaOf(file, options).catch((error: unknown) => {
      if (mergeSchema || !(error instanceof SparkError)) throw error;
    });
    if (!schema) continue;
    fields = await withFileContext(file, () =>
      (mergeSchema ? mergeFields : fillVoids)(fields, schema.known, caseSensitive),
    );
    if (hasVoid(fields)) schemas.push(schema);
  }
  return schemas.reduce((filled, { declared }) => fillVoids(filled, declared, caseSensitive), fields);
}

async function schemaOf(file: DataFile, { nanosAsLong }: ParquetOptions): Promise<FileSchema> {
  const footer = await footerOf(file);
  const asLong = ({ annotation }: SchemaNode) =>
    nanosAsLong && annotation.kind === "TIMESTAMP" && annotation.unit === "NANOS" ? BIGINT : undefined;
  const declared = await withFileContext(file, () => recordedFields(footer) ?? fieldsOf(footer.root, asLong));
  return { declared, known: withNullColumnsVoid(declared, footer) };
}

/** Makes all-null columns VOID. The leaf columns are the fields' scalar types, in depth-first order. */
function withNullColumnsVoid(fields: readonly Field[], footer: Footer): readonly Field[] {
  const leaves = leavesOf(footer.root);
  let next = 0;
  const blankFields = (parts: readonly Field[]) => parts.map((field) => ({ ...field, type: blank(field.type) }));
  const blank = (type: SqlType): SqlType => {
    if (type.kind === "struct") return structOf(blankFields(type.fields));
    if (type.kind === "array") return arrayOf(blank(type.element));
    if (type.kind === "map") return mapOf(blank(type.key), blank(type.value));
    const leaf = leaves.at(next++);
    return leaf && isAllNull(footer, leaf) ? VOID : type;
  };
  const blanked = blankFields(fields);
  return next === leaves.length ? blanked : fields;
}

/** Appends new fields after the known ones. Types do not widen, except for a decimal's precision. */
function mergeFields(known: readonly Field[], added: readonly Field[], caseSensitive: boolean): Field[] {
  const keyOf = fieldKeyFor([known, added], caseSensitive);
  const addedByKey = new Map(added.map((field) => [keyOf(field), field]));
  const knownKeys = new Set(known.map(keyOf));
  const merged = known.map((field) => {
    const other = addedByKey.get(keyOf(field));
    return other ? { ...field, type: mergeTypes(field.name, field.type, other.type, caseSensitive) } : field;
  });
  return [...merged, ...added.filter((field) => !knownKeys.has(keyOf(field)))];
}

function mergeTypes(name: string, a: SqlType, b: SqlType, caseSensitive: boolean): SqlType {
  const merge = (left: SqlType, right: SqlType) => mergeTypes(name, left, right, caseSensitive);
  if (a.kind === "void" || b.kind === "void") return a.kind === "void" ? b : a;
  if (a.kind === "struct" && b.kind === "struct") return structOf(mergeFields(a.fields, b.fields, caseSensitive));
  if (a.kind === "array" && b.kind === "array") return arrayOf(merge(a.element, b.element));
  if (a.kind === "map" && b.kind === "map") return mapOf(merge(a.key, b.key), merge(a.value, b.value));
  if (a.kind === "decimal" && b.kind === "decimal" && a.scale === b.scale) {
    return decimalOf(Math.max(a.precision, b.precision), a.scale);
  }
  if (sameType(a, b)) return a;
  const message = `\`${name}\` is ${typeName(b)} in one file, but ${typeName(a)} in those before it.`;
  throw new SparkError("CANNOT_MERGE_SCHEMAS", message);
}
