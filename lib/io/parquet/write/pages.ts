import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { sliceVector } from "../../../columnar/slice.js";
import { firstWhere } from "../../../common/arrays.js";
import { bitsFor, type Dictionary } from "./dictionary.js";
import type { Encoding, SchemaElement } from "./metadata-types.js";
import { plainBytes, plainSize } from "./plain.js";
import type { Levels, ScalarVector, Shredded } from "./shred.js";

const PAGE_BYTES = 2 ** 20;

/** A data page before compression: its repetition levels, its definition levels and its values. */
interface DataPage {
  readonly slots: number;
  readonly body: Uint8Array;
}

/** A position in a leaf column, as the number of slots and of non-null values before it. */
interface Position {
  readonly slot: number;
  readonly value: number;
}

export function encodingOf(dictionary: Dictionary | null): Encoding {
  return dictionary ? "RLE_DICTIONARY" : "PLAIN";
}

/** Splits a column chunk into data pages of about 1 MiB, at row boundaries. */
export function* dataPages(
  { levels, values }: Shredded,
  dictionary: Dictionary | null,
  element: SchemaElement,
): Generator<DataPage> {
  const sizeOf = (count: number) => (dictionary ? (count * dictionary.bitWidth) / 8 : plainSize(values, count));
  for (let start: Position = { slot: 0, value: 0 }; start.slot < levels.count;) {
    const full = fillPage(start.value, values.length, sizeOf);
    const end = full === values.length ? { slot: levels.count, value: full } : rowEndAfter(levels, start, full);
    const body = new ByteWriter(Math.ceil(sizeOf(end.value) - sizeOf(start.value) + (end.slot - start.slot) / 4) + 64);
    writeLevels(body, levels.repetitions, levels.maxRepetition, start.slot, end.slot);
    writeLevels(body, levels.definitions, levels.maxDefinition, start.slot, end.slot);
    if (dictionary) {
      body.appendUint8(dictionary.bitWidth);
      writeRleBitPackedHybrid(body, dictionary.indices.subarray(start.value, end.value), dictionary.bitWidth);
    } else {
      body.appendBytes(plainBytes(sliceVector(values, start.value, end.value) as ScalarVector, element));
    }
    yield { slots: end.slot - start.slot, body: body.getBytes() };
    start = end;
  }
}

/** The index at which the values from `start` fill a page. */
function fillPage(start: number, length: number, sizeOf: (count: number) => number): number {
  const target = sizeOf(start) + PAGE_BYTES;
  return firstWhere(start, length, (slot) => sizeOf(slot) >= target);
}

/** The first row boundary with at least `values` values before it. */
function rowEndAfter(levels: Levels, { slot, value }: Position, values: number): Position {
  const { count, definitions, repetitions, maxDefinition } = levels;
  if (!definitions) return { slot: values, value: values };
  while (slot < count && (value < values || (repetitions !== null && repetitions[slot] > 0))) {
    if (definitions[slot++] === maxDefinition) value++;
  }
  return { slot, value };
}

function writeLevels(body: ByteWriter, levels: Levels["definitions"], max: number, start: number, end: number): void {
  if (max === 0) return;
  const runs = new ByteWriter();
  if (levels) {
    writeRleBitPackedHybrid(runs, levels.subarray(start, end), bitsFor(max));
  } else {
    // One RLE run of the maximum level.
    runs.appendVarInt(2 * (end - start));
    for (let rest = max; rest > 0; rest >>= 8) runs.appendUint8(rest & 0xff);
  }
  body.appendUint32(runs.offset);
  body.appendBytes(runs.getBytes());
}
