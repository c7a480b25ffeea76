import { batchesFromIpc } from "../columnar/arrow/from-arrow.js";
import type { Batch } from "../columnar/batch.js";
import { concatArrays } from "../common/arrays.js";
import type { Field } from "../types/sql-type.js";
import { brokenResponse } from "./errors.js";
import { fromDataType } from "./plans/types.js";
import type { ExecutePlanResponse } from "./protocol/service.js";
import type { DataType } from "./protocol/types.js";

export interface Rows {
  readonly fields: readonly Field[];
  readonly batches: AsyncIterable<Batch>;
}

export function fieldsOf(schema: DataType | undefined): readonly Field[] {
  const type = schema && fromDataType(schema);
  if (type?.kind !== "struct") throw brokenResponse("it has no schema");
  return type.fields;
}

/** Reads up to the schema, which the server sends before the rows. This saves an AnalyzePlan call. */
export async function readRows(responses: AsyncGenerator<ExecutePlanResponse>): Promise<Rows> {
  try {
    let next = await responses.next();
    while (!next.done && !next.value.schema) next = await responses.next();
    const fields = fieldsOf(next.value?.schema);
    return { fields, batches: batchesOf(responses, fields) };
  } catch (error) {
    await responses.return(undefined);
    throw error;
  }
}

/** Reassembles chunked Arrow batches. Types come from the schema, as Arrow lacks collations and interval fields. */
async function* batchesOf(
  responses: AsyncIterable<ExecutePlanResponse>,
  fields: readonly Field[],
): AsyncGenerator<Batch> {
  let chunks: Uint8Array[] = [];
  let received = 0n;
  for await (const { arrowBatch } of responses) {
    if (!arrowBatch) continue;
    const {
      data = new Uint8Array(),
      rowCount = 0n,
      chunkIndex = 0n,
      numChunksInBatch = 1n,
      startOffset = received,
    } = arrowBatch;
    if (Number(chunkIndex) !== chunks.length || startOffset !== received)
      throw brokenResponse("its rows are out of sequence");
    if (chunks.push(data) < numChunksInBatch) continue;
    const batches =
      fields.length > 0
        ? batchesFromIpc(concatArrays(Uint8Array, chunks), fields)
        : [{ length: Number(rowCount), columns: [] }];
    if (batches.reduce((rows, { length }) => rows + length, 0) !== Number(rowCount))
      throw brokenResponse("a batch has the wrong number of rows");
    chunks = [];
    received += rowCount;
    yield* batches.filter(({ length }) => length > 0);
  }
  if (chunks.length > 0) throw brokenResponse("its last batch is cut short");
}
