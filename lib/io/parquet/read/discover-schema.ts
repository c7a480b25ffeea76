import { SparkError } from "../../../types/errors.js";
import { arrayOf, BIGINT, mapOf, structOf, VOID, type Field, type SqlType } from "../../../types/sql-type.js";
import type { DataFile } from "../../file-table.js";
import { fillVoids, hasVoid } from "../../null-columns.js";
import { pause } from "../../pause.js";
import { naming } from "./failures.js";
import { readFooter, type Footer } from "./footer.js";
import { mergeFields } from "./merge-schemas.js";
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

/** The first file speaks for all, unless schemas are merged. What is all null there takes its type from a later file. */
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
    // Unless schemas are merged, what is wrong with a later file is for the query that reads it to say.
    const schema = await schemaOf(file, options).catch((error: unknown) => {
      if (mergeSchema || !(error instanceof SparkError)) throw error;
    });
    if (!schema) continue;
    fields = await naming(file, () => (mergeSchema ? mergeFields : fillVoids)(fields, schema.known, caseSensitive));
    if (hasVoid(fields)) schemas.push(schema);
  }
  return schemas.reduce((filled, { declared }) => fillVoids(filled, declared, caseSensitive), fields);
}

async function schemaOf(file: DataFile, { nanosAsLong }: ParquetOptions): Promise<FileSchema> {
  const footer = await readFooter(file);
  const asLong = ({ annotation }: SchemaNode) =>
    nanosAsLong && annotation.kind === "TIMESTAMP" && annotation.unit === "NANOS" ? BIGINT : undefined;
  const declared = await naming(file, () => recordedFields(footer) ?? fieldsOf(footer.root, asLong));
  return { declared, known: withNullColumnsVoid(declared, footer) };
}

/** A file's columns are the scalars of its fields, in the same order. */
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
