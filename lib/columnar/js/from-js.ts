import { SparkError } from "../../common/errors.js";
import { structOf, type Field, type SqlType, type StructSqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { Batch } from "../batch.js";
import { LocalData } from "../local-data.js";
import { shareBatch } from "../share.js";
import { batchFromRows } from "../values.js";
import { converterFor, isRecord, structConverter } from "./converters.js";
import { describeValue } from "./describe.js";
import { TypeGuess } from "./infer.js";
import { locateMisfit, Misfit } from "./misfit.js";

/** Local rows are cut into batches of at most this many rows and about this many bytes. */
export const LOCAL_BATCH = { rows: 131_072, bytes: 8 * 2 ** 20 } as const;

/** A lone value as the engine holds it, with the type inferred for it. */
export function inferValue(given: unknown): { type: SqlType; value: Value } {
  try {
    const guess = new TypeGuess();
    guess.observe(given);
    const { type } = guess;
    return { type, value: converterFor(type, true)(given) };
  } catch (error) {
    throw locateMisfit(error, null);
  }
}

/** Copies rows, which are objects or arrays. */
export function localDataFromRows(rows: readonly unknown[], fields = inferFields(rows)): LocalData {
  const convert = structConverter(structOf(fields));
  const batches: Batch[] = [];
  let pending: Value[][] = [];
  let bytes = 0;
  forEachRow(rows, (row, index) => {
    const values = convert(row);
    pending.push(values);
    bytes += approximateBytes(values);
    if (pending.length < LOCAL_BATCH.rows && bytes < LOCAL_BATCH.bytes && index < rows.length - 1) return;
    batches.push(shareBatch(batchFromRows(fields, pending)));
    pending = [];
    bytes = 0;
  });
  return new LocalData(fields, batches);
}

/** As in Spark, the columns of arrays are `_1`, `_2` and so on. */
function inferFields(rows: readonly unknown[]): readonly Field[] {
  if (rows.length === 0) throw new SparkError("CANNOT_INFER_EMPTY_SCHEMA", "With no rows, a schema must be given.");
  const byPosition = Array.isArray(rows[0]);
  // A row is not a level of nesting.
  const guess = new TypeGuess(-1);
  forEachRow(rows, (row) => {
    if (Array.isArray(row) !== byPosition) {
      throw new Misfit("CANNOT_MERGE_TYPE", "without a schema, rows must be all objects or all arrays");
    }
    guess.observe(Array.isArray(row) ? Object.fromEntries(Array.from(row, (value, i) => [`_${i + 1}`, value])) : row);
  });
  return (guess.type as StructSqlType).fields;
}

function forEachRow(rows: readonly unknown[], visit: (row: unknown, index: number) => void): void {
  let index = 0;
  try {
    for (; index < rows.length; index++) {
      const row = rows[index];
      if (!Array.isArray(row) && !isRecord(row)) {
        throw new Misfit("INVALID_EXTERNAL_TYPE", `a row must be an object or an array, not ${describeValue(row)}`);
      }
      visit(row, index);
    }
  } catch (error) {
    throw locateMisfit(error, index);
  }
}

function approximateBytes(value: Value): number {
  if (typeof value === "string" || value instanceof Uint8Array) return 4 + value.length;
  if (typeof value !== "object" || value === null) return 8;
  let total = 4;
  for (const item of value) total += approximateBytes(item);
  return total;
}
