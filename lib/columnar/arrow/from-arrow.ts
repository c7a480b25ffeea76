import type { Table } from "@uwdata/flechette";
import { tableFromIPC } from "@uwdata/flechette/dist/flechette.mjs";
import { SparkError } from "../../common/errors.js";
import { nanosWarning } from "../../text/datetime/calendar.js";
import { structOf, typeName, type Field } from "../../types/sql-type.js";
import type { Batch } from "../batch.js";
import { tagOf } from "../js/describe.js";
import { LOCAL_BATCH } from "../js/from-js.js";
import { inField, locateMisfit, Misfit } from "../js/misfit.js";
import { LocalData } from "../local-data.js";
import { shareBatch } from "../share.js";
import { batchBytes } from "../size.js";
import { sliceBatch } from "../slice.js";
import type { Vector } from "../vector.js";
import { registerCodecs } from "./codecs.js";
import { checkNulls, VectorReader } from "./read-vector.js";
import { fieldFromArrow, sameLayout } from "./schema.js";
import { checkIntact, type Source } from "./source.js";

type ArrowInput = Table | Uint8Array | ArrayBuffer;

/** Duck-typed, as the user's copy of Flechette need not be ours. */
export function isArrow(input: unknown): input is ArrowInput {
  const tag = tagOf(input);
  return tag === "Uint8Array" || tag === "ArrayBuffer" || (tag === "Table" && Array.isArray((input as Table).children));
}

/** Copies a table. A schema may rename its columns, by position, and change their nullability and collation. */
export function localDataFromArrow(
  input: ArrowInput,
  schema?: readonly Field[],
  warn?: (message: string) => void,
): LocalData {
  const table = "schema" in input ? input : decode(input);
  const fields = fieldsOf(table, schema);
  const readers = fields.map(() => new VectorReader());
  const cursors = table.children.map(
    (column, i) => new Cursor(column.data as unknown as Source[], fields[i], readers[i]),
  );
  const batches: Batch[] = [];
  for (let row = 0; row < table.numRows;) {
    // Columns need not be cut into batches at the same rows.
    const length = cursors.reduce<number>((least, cursor) => Math.min(least, cursor.available()), LOCAL_BATCH.rows);
    const batch = { length, columns: cursors.map((cursor) => cursor.take(length, row)) };
    for (const piece of smallPieces(batch)) batches.push(shareBatch(piece));
    row += length;
  }
  for (const [i, { hasCutNanos }] of readers.entries()) if (hasCutNanos) warn?.(nanosWarning(fields[i].name));
  return new LocalData(fields, batches);
}

/** Reads a stream that is known to have these fields. The batches share its memory. */
export function batchesFromIpc(bytes: Uint8Array, fields: readonly Field[]): Batch[] {
  const sources = decode(bytes).children.map((column) => column.data as unknown as Source[]);
  if (sources.length !== fields.length) {
    throw new SparkError("INVALID_ARROW_DATA", `The Arrow data has ${sources.length} columns, not ${fields.length}.`);
  }
  const reader = new VectorReader();
  return sources[0].map(({ length }, batch) => ({
    length,
    columns: fields.map(({ type }, column) => reader.read(sources[column][batch], type, 0, length)),
  }));
}

function decode(input: Uint8Array | ArrayBuffer): Table {
  const bytes = "buffer" in input ? input : new Uint8Array(input);
  try {
    checkIntact(bytes.length > 0);
    // Typed arrays must be aligned, and Flechette decodes dictionaries at once, refusing to round their integers.
    const aligned = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    registerCodecs();
    const table = tableFromIPC(aligned, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true });
    if (table.schema.version === undefined) throw new Error("they hold no schema");
    return table;
  } catch (cause) {
    const message = `The bytes cannot be read as Arrow IPC: ${(cause as Error).message}`;
    throw new SparkError("INVALID_ARROW_DATA", message, { cause });
  }
}

function fieldsOf(table: Table, schema: readonly Field[] | undefined): readonly Field[] {
  const own = table.schema.fields.map((field) => fieldFromArrow(field));
  if (table.children.some((column) => column.length !== table.numRows)) {
    throw new SparkError("INVALID_ARROW_DATA", "The Arrow table's columns differ in length.");
  }
  if (!schema || sameLayout(structOf(own), structOf(schema))) return schema ?? own;
  const types = `${typeName(structOf(own))}, not ${typeName(structOf(schema))}`;
  throw new SparkError("INVALID_EXTERNAL_TYPE", `The Arrow table is ${types}. Leave out the schema, and cast.`);
}

/** A position in one column's batches. */
class Cursor {
  private batch = 0;
  private start = 0;

  constructor(
    private readonly sources: readonly Source[],
    private readonly field: Field,
    private readonly reader: VectorReader,
  ) {}

  /** How many rows are left in the current batch, after moving past any that is used up. */
  available(): number {
    for (; this.start === this.sources[this.batch].length; this.batch++) this.start = 0;
    return this.sources[this.batch].length - this.start;
  }

  take(length: number, firstRow: number): Vector {
    const vector = this.read(this.start, this.start + length, firstRow);
    this.start += length;
    return vector;
  }

  private read(start: number, end: number, firstRow: number): Vector {
    try {
      const vector = this.reader.read(this.sources[this.batch], this.field.type, start, end);
      checkNulls(vector, this.field.nullable);
      return vector;
    } catch (error) {
      if (error instanceof Misfit && end - start > 1) {
        // Whole buffers are read at once, so the row at fault is found by reading each half again.
        const half = (end - start) >> 1;
        this.read(start, start + half, firstRow);
        this.read(start + half, end, firstRow + half);
      }
      throw locateMisfit(inField(error, this.field.name), firstRow);
    }
  }
}

function smallPieces(batch: Batch): Batch[] {
  if (batch.length === 1 || batchBytes(batch) <= LOCAL_BATCH.bytes) return [batch];
  const half = batch.length >> 1;
  return [sliceBatch(batch, 0, half), sliceBatch(batch, half, batch.length)].flatMap(smallPieces);
}
