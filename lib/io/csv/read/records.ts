import { inTask } from "../../../columnar/task-memory.js";
import type { Spans } from "../../../columnar/text/parse-column.js";
import { decodeUtf8, encodeUtf8 } from "../../../columnar/utf8.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { DONE, NULL_ROW } from "../../../wasm/text-codes.js";
import { matches } from "./dialect.js";
import type { CsvOptions } from "./options.js";

/** Stored as the start offset of a null field. */
export const NULL_FIELD = -1;

/** The offsets of the records and fields in some text. Fields are decoded to strings only on demand. */
export interface Records {
  readonly bytes: Uint8Array;
  readonly count: number;
  /** A start and an end in `bytes` for each field. */
  readonly bounds: Int32Array;
  /** Record `i` has the fields in `bounds[firstBounds[i] .. firstBounds[i + 1]]`. */
  readonly firstBounds: Int32Array;
  /** A start and an end in the text for each record, without its line ending. */
  readonly spans: Int32Array;
}

/** An error at an offset in a chunk. `CsvFile` turns it into a `SparkError` with the path and line number. */
export class RecordFault extends Error {
  constructor(
    readonly condition: string,
    readonly offset: number,
    reason: string,
  ) {
    super(reason);
  }
}

export function fieldCount({ firstBounds }: Records, record: number): number {
  return (firstBounds[record + 1] - firstBounds[record]) / 2;
}

/** A field's index in `bounds`, or `NULL_FIELD` if it is null or the record is too short. */
export function boundOf({ bounds, firstBounds }: Records, record: number, field: number): number {
  const bound = firstBounds[record] + 2 * field;
  return bound < firstBounds[record + 1] && bounds[bound] !== NULL_FIELD ? bound : NULL_FIELD;
}

/** For each of these fields, its span in every record. */
export function fieldSpans(records: Records, fields: readonly number[]): Spans[] {
  const { bytes, bounds, firstBounds, count } = records;
  const size = count * fields.length;
  const [starts, ends, states] = [inTask(Int32Array, size), inTask(Int32Array, size), inTask(Uint8Array, size)];
  const outputs = [filled(starts), filled(ends), filled(states)] as const;
  if (
    runKernel("fieldSpans", bounds, firstBounds, count, Int32Array.from(fields), fields.length, ...outputs) === null
  ) {
    for (let at = 0; at < size; at++) {
      const bound = boundOf(records, at % count, fields[Math.floor(at / count)]);
      states[at] = bound === NULL_FIELD ? NULL_ROW : DONE;
      if (bound === NULL_FIELD) continue;
      starts[at] = bounds[bound];
      ends[at] = bounds[bound + 1];
    }
  }
  return fields.map((_, i) => {
    const own = [i * count, (i + 1) * count] as const;
    return {
      text: bytes,
      base: 0,
      starts: starts.subarray(...own),
      ends: ends.subarray(...own),
      states: states.subarray(...own),
    };
  });
}

export function fieldText(records: Records, record: number, field: number): string | null {
  const bound = boundOf(records, record, field);
  return bound === NULL_FIELD ? null : decodeUtf8(records.bytes, records.bounds[bound], records.bounds[bound + 1]);
}

/** Values are unescaped in place, so the byte before a quoted value is still its opening quote. */
export function wasQuoted({ bytes, bounds }: Records, bound: number, { quote }: CsvOptions): boolean {
  return bytes[bounds[bound] - 1] === quote.charCodeAt(0);
}

export function markNullWords(records: Records, options: CsvOptions): void {
  if (!options.nullWord) return;
  const { bytes, bounds, firstBounds, count } = records;
  const { text, keptIn } = options.nullWord;
  const word = encodeUtf8(text);
  for (let record = 0; record < count; record++) {
    for (let bound = firstBounds[record]; bound < firstBounds[record + 1]; bound += 2) {
      const start = bounds[bound];
      if (start === NULL_FIELD || bounds[bound + 1] - start !== word.length || !matches(bytes, start, word)) continue;
      if (!wasQuoted(records, bound, options) && !keptIn.includes((bound - firstBounds[record]) / 2))
        bounds[bound] = NULL_FIELD;
    }
  }
}
