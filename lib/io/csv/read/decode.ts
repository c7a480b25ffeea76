import type { Batch } from "../../../columnar/batch.js";
import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { allRows, takeBatch } from "../../../columnar/take.js";
import { firstInvalidUtf8 } from "../../../columnar/utf8.js";
import type { Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { typeName, type Field, type SqlType } from "../../../types/sql-type.js";
import type { TextChunk } from "../../text/read/source.js";
import { appendRepaired, readColumn } from "./columns.js";
import type { CsvFile } from "./csv-file.js";
import type { CsvOptions } from "./options.js";
import { fieldCount, fieldSpans, fieldText, markNullWords, RecordFault, type Records } from "./records.js";

const SHOWN_LENGTH = 80;

/** Decodes the requested columns of a chunk, and handles malformed records according to the parse mode. */
export function decodeRecords(
  source: CsvFile,
  chunk: TextChunk,
  fields: readonly Field[],
  positions: readonly number[],
  timeZone: string,
  inspect: (records: Records) => void,
): Batch {
  const { options } = source;
  // The corrupt record column is in the schema, but not in the file.
  const corrupt = fields.findIndex(({ name }) => name === options.corruptColumn);
  const fieldAt = (position: number) => (corrupt >= 0 && position > corrupt ? position - 1 : position);
  const inFile = fields.filter((_, position) => position !== corrupt);
  const wanted = [...new Set(positions)].filter((position) => position !== corrupt).map(fieldAt);
  if (wanted.length === 0 && positions.length > 0) throw onlyCorruptColumn(options);

  const decode = (records: Records, text: Uint8Array | null): Batch => {
    inspect(records);
    markNullWords(records, options);
    const malformed = new Uint8Array(records.count);
    // With column pruning, Spark parses only the requested fields, and so does not notice a wrong field count.
    const countsFields = options.multiLine || wanted.length === inFile.length;
    if (countsFields) markRagged(records, inFile.length, malformed);
    const isUtf8 = source.text.assumesUtf8 || firstInvalidUtf8(records.bytes) < 0;
    const context = { options, timeZone, isUtf8, reject: (record: number) => void (malformed[record] = 1) };
    const spans = fieldSpans(records, wanted);
    const vectors = new Map(wanted.map((field, i) => [field, readColumn(spans[i], inFile[field].type, context)]));

    const first = malformed.indexOf(1);
    if (first >= 0 && options.mode === "FAILFAST") throw malformedRecord(records, first, inFile, vectors);
    const columns = positions.map((position) =>
      position === corrupt
        ? corruptColumn(records, text!, malformed, fields[corrupt].type)
        : vectors.get(fieldAt(position))!,
    );
    const batch = { length: records.count, columns };
    if (first < 0 || options.mode === "PERMISSIVE") return batch;
    const kept = allRows(batch.length).filter((record) => !malformed[record]);
    return takeBatch(batch, kept);
  };
  return source.withRecords(chunk, decode, positions.includes(corrupt));
}

function markRagged(records: Records, expected: number, malformed: Uint8Array): void {
  for (let record = 0; record < records.count; record++) {
    if (fieldCount(records, record) !== expected) malformed[record] = 1;
  }
}

function corruptColumn({ count, spans }: Records, text: Uint8Array, malformed: Uint8Array, type: SqlType): Vector {
  const builder = new BytesBuilder(count, 0);
  for (let record = 0; record < count; record++) {
    if (malformed[record]) appendRepaired(builder, text, spans[2 * record], spans[2 * record + 1]);
    builder.endRow();
  }
  return builder.finish(type, malformed);
}

function malformedRecord(
  records: Records,
  record: number,
  fields: readonly Field[],
  vectors: ReadonlyMap<number, Vector>,
): RecordFault {
  let reason = `it has ${fieldCount(records, record)} fields where the schema has ${fields.length}`;
  for (const [field, { valid, type }] of vectors) {
    const text = fieldText(records, record, field);
    if (text === null || valid?.[record] !== 0) continue;
    const shown = text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text;
    reason = `"${shown}" in column \`${fields[field].name}\` is not a valid ${typeName(type)}`;
    break;
  }
  return new RecordFault("FAILED_READ_FILE.NO_HINT", records.spans[2 * record], `${reason}, and the mode is FAILFAST`);
}

function onlyCorruptColumn({ corruptColumn }: CsvOptions): SparkError {
  return new SparkError(
    "UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN",
    `A query cannot read \`${corruptColumn}\` alone, as only the columns that it reads can be corrupt. ` +
      "Select others too, or cache the DataFrame first.",
  );
}
