// A full JavaScript heap ends the process, with no error to catch. So a result is measured before it becomes objects.
import type { Batch, PartitionBatch } from "../columnar/batch.js";
import { heapBytes } from "../columnar/js/heap-size.js";
import { rowsFromBatch } from "../columnar/js/to-js.js";
import { batchBytes } from "../columnar/size.js";
import { SparkError } from "../common/errors.js";
import type { QueryResult } from "../plan/backend.js";
import { heapUsage } from "../platform/platform.js";
import type { Field } from "../types/sql-type.js";
import type { Row } from "./types.js";

const MIB = 2 ** 20;
/** Up to this size, a result is not worth asking about the heap for. */
const SMALL_BYTES = 4 * MIB;
/** V8 gives up a little before its limit. */
const USABLE_SHARE = 0.9;
/** Past this share of the heap, batches wait as they are, which is many times faster and smaller than objects. */
const EAGER_SHARE = 1 / 8;
/** An array that grows past about this length ends the process too. */
const MOST_ROWS = 100_000_000;
const ADVICE = "Read the rows with toLocalIterator or toArrowStream, or write them to files";

/** The batches of a result that is gathered whole. */
export async function* withinResultSize({
  batches,
  maxResultSize = Infinity,
}: QueryResult): AsyncGenerator<PartitionBatch> {
  let bytes = 0;
  for await (const each of batches) {
    if ((bytes += batchBytes(each.batch)) > maxResultSize) {
      const message = `The result is larger than spark.driver.maxResultSize, ${maxResultSize} bytes. ${ADVICE}.`;
      throw new SparkError("LIMIT_EXCEEDED", message);
    }
    yield each;
  }
}

/** Turns batches into rows that are all held at once, unless they cannot be. */
export class RowGatherer {
  private readonly waiting: { batch: Batch; rows: Row[] }[] = [];
  private bytes = 0;
  private count = 0;

  constructor(
    private readonly fields: readonly Field[],
    private readonly reshape?: (row: Row) => Row,
  ) {}

  /** The batch's rows are in `rows` by the time that `finish` returns. */
  add(batch: Batch, rows: Row[]): void {
    this.bytes += heapBytes(batch);
    this.count += batch.length;
    if (this.bytes <= SMALL_BYTES) return this.convert(batch, rows);
    const { limit } = heapUsage();
    if (this.bytes > USABLE_SHARE * limit || this.count > MOST_ROWS) throw this.tooLarge(limit);
    if (this.bytes <= EAGER_SHARE * limit) this.convert(batch, rows);
    else this.waiting.push({ batch, rows });
  }

  finish(): void {
    this.waiting.reverse();
    for (let next = this.waiting.pop(); next; next = this.waiting.pop()) {
      // The estimate knows nothing of what else the program holds.
      const { used, limit } = heapUsage();
      if (used + heapBytes(next.batch) > USABLE_SHARE * limit) throw this.tooLarge(limit);
      this.convert(next.batch, next.rows);
    }
  }

  private convert(batch: Batch, rows: Row[]): void {
    if (!this.reshape) rowsFromBatch(this.fields, batch, rows);
    else for (const row of rowsFromBatch(this.fields, batch)) rows.push(this.reshape(row));
  }

  private tooLarge(limit: number): SparkError {
    const message =
      this.count > MOST_ROWS
        ? `One array of rows may have at most ${MOST_ROWS}. ${ADVICE}.`
        : `As objects, ${this.count} rows do not fit the JavaScript heap, whose limit is ${Math.round(limit / MIB)} MiB. ` +
          `${ADVICE}, or raise Node's --max-old-space-size.`;
    return new SparkError("LIMIT_EXCEEDED", message);
  }
}
