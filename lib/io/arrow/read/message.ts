import { checkLimit } from "../../../common/limits.js";
import { FlatTable } from "../flatbuffer.js";
import { MESSAGE, MESSAGE_KIND } from "../framing.js";

const SCHEMA = { endianness: 0, fields: 1, metadata: 2 } as const;
const FIELD = { typeKind: 2, type: 3, children: 5, metadata: 6 } as const;
const DICTIONARY = { id: 0, batch: 1, isDelta: 2 } as const;
const BATCH = { length: 0, nodes: 1, buffers: 2, variadicCounts: 4 } as const;
const UNION = { kind: 14, typeIds: 1 } as const;

const MOST_FIELDS = 1_000_000;
const MOST_ROWS = 2 ** 31 - 1;

export type Message = { readonly bodyLength: number } & (
  | { readonly kind: "schema" }
  | { readonly kind: "dictionary"; readonly id: number; readonly isDelta: boolean }
  | { readonly kind: "batch"; readonly rows: number }
);

/** Parses a message's metadata and validates every count, because Flechette allocates whatever a count claims. */
export function readMessage(metadata: Uint8Array): Message {
  const message = FlatTable.root(metadata);
  const header = message.table(MESSAGE.header);
  const bodyLength = message.long(MESSAGE.bodyLength);
  check(header !== undefined && bodyLength >= 0);
  message.tables(MESSAGE.metadata);
  switch (message.byte(MESSAGE.kind)) {
    case MESSAGE_KIND.schema:
      checkSchema(header);
      return { kind: "schema", bodyLength };
    case MESSAGE_KIND.dictionary:
      checkedRows(header.table(DICTIONARY.batch), bodyLength);
      return {
        kind: "dictionary",
        bodyLength,
        id: header.long(DICTIONARY.id),
        isDelta: !!header.byte(DICTIONARY.isDelta),
      };
    case MESSAGE_KIND.batch:
      return { kind: "batch", bodyLength, rows: checkedRows(header, bodyLength) };
    default:
      throw new Error("it holds a message that is no part of a table");
  }
}

function checkSchema(schema: FlatTable): void {
  if (schema.byte(SCHEMA.endianness) !== 0) throw new Error("it is big-endian");
  schema.tables(SCHEMA.metadata);
  let count = 0;
  const checkField = (field: FlatTable, depth: number) => {
    // A map is two levels deep in Arrow's schema.
    checkLimit("typeDepth", depth >> 1);
    check(++count <= MOST_FIELDS);
    field.tables(FIELD.metadata);
    if (field.byte(FIELD.typeKind) === UNION.kind) field.table(FIELD.type)?.elements(UNION.typeIds, 4);
    for (const child of field.tables(FIELD.children)) checkField(child, depth + 1);
  };
  for (const field of schema.tables(SCHEMA.fields)) checkField(field, 0);
}

function checkedRows(batch: FlatTable | undefined, bodyLength: number): number {
  check(batch !== undefined);
  const isWithin = (value: number, most: number) => value >= 0 && value <= most;
  const rows = batch.long(BATCH.length);
  const lengths = batch.elements(BATCH.nodes, 16).map((at) => batch.longAt(at));
  check([rows, ...lengths].every((length) => isWithin(length, MOST_ROWS)) && (lengths[0] ?? rows) === rows);
  const buffers = batch.elements(BATCH.buffers, 16);
  for (const at of buffers)
    check(batch.longAt(at) >= 0 && isWithin(batch.longAt(at + 8), bodyLength - batch.longAt(at)));
  for (const at of batch.elements(BATCH.variadicCounts, 8)) check(isWithin(batch.longAt(at), buffers.length));
  return rows;
}

function check(isSound: boolean): asserts isSound {
  if (!isSound) throw new Error("its metadata is damaged");
}
