import { viewOf } from "../../common/arrays.js";
import { FlatTable } from "./flatbuffer.js";

// Flechette reads and writes only whole tables. To stream record batches, we handle the IPC framing ourselves.

/** "ARROW1", padded. It begins a file, and its first six bytes end one. */
export const MAGIC = Uint8Array.of(0x41, 0x52, 0x52, 0x4f, 0x57, 0x31, 0, 0);
export const MAGIC_LENGTH = 6;
/** The continuation marker. A message begins with it, followed by the length of its metadata. */
export const CONTINUATION = -1;
export const PREFIX_LENGTH = 8;
export const BLOCK_LENGTH = 24;

export const MESSAGE_KIND = { schema: 1, dictionary: 2, batch: 3 } as const;
/** Field slots in Arrow's FlatBuffer tables. */
export const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 } as const;
export const FOOTER = { version: 0, schema: 1, dictionaries: 2, batches: 3 } as const;

const VERSION_5 = 4;

/** The footer's entry for a record batch. `metadataLength` includes the prefix. */
export interface Block {
  readonly offset: number;
  readonly metadataLength: number;
  readonly bodyLength: number;
}

export function metadataEnd(message: Uint8Array): number {
  return PREFIX_LENGTH + viewOf(message).getInt32(4, true);
}

/** Wraps a footer as a schema message, by prepending a small table that points at the footer's schema. */
export function schemaMessageOf(footer: Uint8Array): Uint8Array {
  const root = FlatTable.root(footer);
  const schema = root.table(FOOTER.schema);
  if (!schema) throw new Error("it has no schema");
  const footerStart = 32;
  const message = new Uint8Array(PREFIX_LENGTH + footerStart + footer.length);
  new Int32Array(message.buffer, 0, 2).set([CONTINUATION, footerStart + footer.length]);
  const view = startTable(message.subarray(PREFIX_LENGTH), 12, [8, 10, 4]);
  pointAt(view, 20, footerStart + schema.position);
  view.setInt16(24, root.byte(FOOTER.version), true);
  view.setUint8(26, MESSAGE_KIND.schema);
  message.set(footer, PREFIX_LENGTH + footerStart);
  return message;
}

/** The end of a file: the end-of-stream marker, a footer that embeds the schema message, and the magic bytes. */
export function fileEnding(schemaMessage: Uint8Array, blocks: readonly Block[]): Uint8Array {
  const metadata = schemaMessage.subarray(PREFIX_LENGTH);
  const [dictionariesStart, blocksStart] = [40, 48];
  const metadataStart = blocksStart + BLOCK_LENGTH * blocks.length;
  const footerLength = metadataStart + metadata.length;
  const ending = new Uint8Array(PREFIX_LENGTH + footerLength + 4 + MAGIC_LENGTH);
  viewOf(ending).setInt32(0, CONTINUATION, true);

  const footer = ending.subarray(PREFIX_LENGTH);
  const view = startTable(footer, 20, [16, 4, 8, 12]);
  pointAt(view, 20, metadataStart + FlatTable.root(metadata).table(MESSAGE.header)!.position);
  pointAt(view, 24, dictionariesStart - 4);
  pointAt(view, 28, blocksStart - 4);
  view.setInt16(32, VERSION_5, true);
  view.setInt32(blocksStart - 4, blocks.length, true);
  blocks.forEach(({ offset, metadataLength, bodyLength }, i) => {
    const at = blocksStart + BLOCK_LENGTH * i;
    [offset, metadataLength, bodyLength].forEach((value, part) => view.setBigInt64(at + 8 * part, BigInt(value), true));
  });
  footer.set(metadata, metadataStart);
  view.setInt32(footerLength, footerLength, true);
  footer.set(MAGIC.subarray(0, MAGIC_LENGTH), footerLength + 4);
  return ending;
}

/** Begins a FlatBuffer whose root table lies at byte 16, with up to four fields at the given offsets from there. */
function startTable(bytes: Uint8Array, size: number, offsets: readonly number[]): DataView {
  const view = viewOf(bytes);
  const [directory, table] = [4, 16];
  pointAt(view, 0, table);
  [4 + 2 * offsets.length, size, ...offsets].forEach((entry, i) => view.setUint16(directory + 2 * i, entry, true));
  view.setInt32(table, table - directory, true);
  return view;
}

function pointAt(view: DataView, from: number, to: number): void {
  view.setUint32(from, to - from, true);
}
