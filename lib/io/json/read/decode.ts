import type { Batch } from "../../../columnar/batch.js";
import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import { allRows, takeBatch } from "../../../columnar/take.js";
import { inTask } from "../../../columnar/task-memory.js";
import type { Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { typeName, type Field, type SqlType } from "../../../types/sql-type.js";
import { DeferredError } from "../../deferred.js";
import { TOKEN, type JsonDocument } from "../document.js";
import { KeyIndex } from "../key-index.js";
import type { JsonOptions } from "../options.js";
import type { JsonChunk } from "./chunks.js";
import { ABSENT, readColumn } from "./columns.js";
import type { JsonFile } from "./layout.js";
import { fieldTokens } from "./nodes.js";
import { MALFORMED, recordError, Records } from "./records.js";

/** For each row, its object's token or `MALFORMED`, and the record that it came from. */
interface Rows {
  readonly objects: Int32Array;
  readonly owners: Int32Array;
}

/** Decodes the requested columns of a chunk. As in Spark, only a requested column can make a record corrupt. */
export function decodeRecords(file: JsonFile, chunk: JsonChunk, fields: readonly Field[], options: JsonOptions): Batch {
  const names = [...new Set(fields.map(({ name }) => name))];
  if (names.length === 1 && names[0] === options.corruptColumn) throw onlyCorruptColumn(file, options);
  const records = Records.read(file, chunk, options.syntax);
  const { objects, owners } = rowsOf(records);
  const tokens = fieldTokens(records.document, objects, names) ?? valueTokens(records.document, objects, names);
  const malformed = new Uint8Array(objects.length);
  for (let row = objects.indexOf(MALFORMED); row >= 0; row = objects.indexOf(MALFORMED, row + 1)) malformed[row] = 1;

  const failFast = (reason: string) => {
    const row = options.mode === "FAILFAST" ? malformed.indexOf(1) : -1;
    if (row < 0) return;
    const place = records.placeOf(owners[row]);
    throw new DeferredError(() =>
      recordError(place, "FAILED_READ_FILE.NO_HINT", `${reason}, and the mode is FAILFAST`),
    );
  };
  failFast("it is not a JSON object");
  const vectors = new Map<string, Vector>();
  for (const { name, type } of fields) {
    if (name === options.corruptColumn) continue;
    vectors.set(name, readColumn(records.document, tokens[names.indexOf(name)], type, options, malformed));
    failFast(`\`${name}\` is not a valid ${typeName(type)}`);
  }

  const hasFlaw = malformed.includes(1);
  if (hasFlaw) spreadOverRecords(malformed, owners);
  const columns = fields.map(({ name, type }) => vectors.get(name) ?? corruptColumn(records, owners, malformed, type));
  const batch = { length: objects.length, columns };
  if (!hasFlaw || options.mode === "PERMISSIVE") return batch;
  const kept = allRows(batch.length).filter((row) => !malformed[row]);
  return takeBatch(batch, kept);
}

/** An object is one row, and an array of objects is one row per element. Anything else is one malformed row. */
function rowsOf(records: Records): Rows {
  const { document, count } = records;
  const roots = records.roots.subarray(0, count);
  const isObject = (token: number) => token !== MALFORMED && document.kind(token) === TOKEN.object;
  if (document.areAll(roots, TOKEN.object))
    return { objects: roots, owners: allRows(count, inTask(Int32Array, count)) };
  const rows = { objects: [] as number[], owners: [] as number[] };
  const add = (object: number, record: number) => {
    rows.objects.push(object);
    rows.owners.push(record);
  };
  roots.forEach((root, record) => {
    if (isObject(root)) return add(root, record);
    const elements = root !== MALFORMED && document.kind(root) === TOKEN.array ? document.children(root) : [MALFORMED];
    for (const object of elements.every(isObject) ? elements : [MALFORMED]) add(object, record);
  });
  return { objects: Int32Array.from(rows.objects), owners: Int32Array.from(rows.owners) };
}

/** For each name, the token of its value in each row. */
function valueTokens(document: JsonDocument, objects: Int32Array, names: readonly string[]): Int32Array[] {
  const tokens = names.map(() => new Int32Array(objects.length));
  const keys = new KeyIndex(names);
  for (let row = 0; row < objects.length && names.length > 0; row++) {
    const object = objects[row];
    if (object === MALFORMED) continue;
    for (let key = object + 1, end = document.after(object); key < end; key = document.after(key + 1)) {
      const position = keys.positionOf(document, key);
      if (position >= 0) tokens[position][row] = document.kind(key + 1) === TOKEN.null ? ABSENT : key + 1;
    }
  }
  return tokens;
}

/** If one row of a top-level array is malformed, all of its rows are. */
function spreadOverRecords(malformed: Uint8Array, owners: Int32Array): void {
  const flawed = new Set(owners.filter((_, row) => malformed[row]));
  owners.forEach((record, row) => (malformed[row] = Number(flawed.has(record))));
}

function corruptColumn(records: Records, owners: Int32Array, malformed: Uint8Array, type: SqlType): Vector {
  const builder = new BytesBuilder(owners.length, 0);
  owners.forEach((record, row) => {
    if (malformed[row]) builder.appendBytes(records.document.bytes, records.starts[record], records.ends[record]);
    builder.endRow();
  });
  return builder.finish(type, malformed);
}

function onlyCorruptColumn({ text }: JsonFile, { corruptColumn }: JsonOptions): SparkError {
  return new SparkError(
    "UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN",
    `A query cannot read \`${corruptColumn}\` alone from ${text.path}, as only the columns that it reads can be ` +
      "corrupt. Select others too, or cache the DataFrame first. If there are no others, no record is a JSON object.",
  );
}
