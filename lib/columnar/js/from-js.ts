import { SparkError } from "../../common/errors.js";
import { structOf, type Field, type SqlType, type StructSqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { Batch } from "../batch.js";
import { LocalData } from "../local-data.js";
import { shareBatch } from "../share.js";
import { BatchBuilder } from "./batch-builder.js";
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
  const startBatch = (first: number) => new BatchBuilder(fields, Math.min(LOCAL_BATCH.rows, rows.length - first));
  let builder = startBatch(0);
  forEachRow(rows, (row, index) => {
    if (!builder.addUsual(row)) builder.addConverted(convert(checkedRow(row)));
    if (builder.length < LOCAL_BATCH.rows && builder.bytes < LOCAL_BATCH.bytes && index < rows.length - 1) return;
    batches.push(shareBatch(builder.finish()));
    builder = startBatch(index + 1);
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
    if (!byPosition && guess.covers(row)) return;
    if (Array.isArray(checkedRow(row)) !== byPosition) {
      throw new Misfit("CANNOT_MERGE_TYPE", "without a schema, rows must be all objects or all arrays");
    }
    guess.observe(Array.isArray(row) ? Object.fromEntries(Array.from(row, (value, i) => [`_${i + 1}`, value])) : row);
  });
  return (guess.type as StructSqlType).fields;
}

function forEachRow(rows: readonly unknown[], visit: (row: unknown, index: number) => void): void {
  let index = 0;
  try {
    for (; index < rows.length; index++) visit(rows[index], index);
  } catch (error) {
    throw locateMisfit(error, index);
  }
}

function checkedRow(row: unknown): unknown {
  if (Array.isArray(row) || isRecord(row)) return row;
  throw new Misfit("INVALID_EXTERNAL_TYPE", `a row must be an object or an array, not ${describeValue(row)}`);
}
