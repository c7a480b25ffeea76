import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { concatBytes } from "../../../columnar/concat.js";
import { sliceVector } from "../../../columnar/slice.js";
import { inTask, shortened } from "../../../columnar/task-memory.js";
import { bytesOf, type ScalarVector } from "../../../columnar/vector.js";
import { firstWhere } from "../../../common/arrays.js";
import { filled, runKernel } from "../../../wasm/run-kernel.js";
import { bitsFor, type ChunkDictionary } from "./dictionary.js";
import type { SchemaElement } from "./metadata-types.js";
import { plainBytes, plainSize } from "./plain.js";
import type { Levels, Shredded } from "./shred.js";

/** The limits of a page are Spark's. */
const PAGE_BYTES = 2 ** 20;
const PAGE_ROWS = 20_000;

/** A position in a leaf column, as the number of rows, of slots and of non-null values before it. */
interface Position {
  readonly row: number;
  readonly slot: number;
  readonly value: number;
}

export interface PageSpan {
  readonly start: Position;
  readonly end: Position;
}

/** Splits a column chunk into data pages, at row boundaries. */
export function* pageSpans({ levels, values }: Shredded, dictionary: ChunkDictionary | null): Generator<PageSpan> {
  const flat = dictionary ? values : { ...values };
  const sizeOf = (count: number) => (dictionary ? (count * dictionary.bitWidth) / 8 : plainSize(flat, count));
  for (let start: Position = { row: 0, slot: 0, value: 0 }; start.slot < levels.count;) {
    const target = sizeOf(start.value) + PAGE_BYTES;
    const full = firstWhere(start.value, values.length, (value) => sizeOf(value) >= target);
    const end = pageEnd(levels, start, full < values.length ? full : Infinity);
    yield { start, end };
    start = end;
  }
}

/** The first row boundary with a page of rows before it, or with at least `values` values. */
function pageEnd(levels: Levels, { row, slot, value }: Position, values: number): Position {
  const { count, definitions, repetitions, maxDefinition } = levels;
  const rows = row + PAGE_ROWS;
  if (!definitions) {
    const end = Math.min(count, rows, values);
    return { row: end, slot: end, value: end };
  }
  for (; slot < count; slot++) {
    if (repetitions === null || repetitions[slot] === 0) {
      if (row === rows || value >= values) break;
      row++;
    }
    value += +(definitions[slot] === maxDefinition);
  }
  return { row, slot, value };
}

/** A data page before compression: its repetition levels, its definition levels and its values. */
export function pageBody(
  { levels, values }: Shredded,
  dictionary: ChunkDictionary | null,
  element: SchemaElement,
  { start, end }: PageSpan,
): Uint8Array {
  const encoded = dictionary
    ? [
        Uint8Array.of(dictionary.bitWidth),
        hybridBytes(dictionary.codes.subarray(start.value, end.value), dictionary.bitWidth),
      ]
    : [plainBytes(sliceVector(values, start.value, end.value) as ScalarVector, element)];
  return concatBytes([
    ...levelBytes(levels.repetitions, levels.maxRepetition, start.slot, end.slot),
    ...levelBytes(levels.definitions, levels.maxDefinition, start.slot, end.slot),
    ...encoded,
  ]);
}

function levelBytes(levels: Levels["definitions"], max: number, start: number, end: number): Uint8Array[] {
  if (max === 0) return [];
  const runs = levels ? hybridBytes(levels.subarray(start, end), bitsFor(max)) : oneRun(max, end - start);
  return [bytesOf(Int32Array.of(runs.length)), runs];
}

function oneRun(level: number, count: number): Uint8Array {
  const run = new ByteWriter(16);
  run.appendVarInt(2 * count);
  for (let rest = level; rest > 0; rest >>= 8) run.appendUint8(rest & 0xff);
  return run.getBytes();
}

/** The RLE/bit-packing hybrid encoding. */
export function hybridBytes(numbers: Uint8Array | Int32Array, bits: number): Uint8Array {
  // A group of eight takes `bits` bytes, and at worst a header too.
  const bytes = inTask(Uint8Array, Math.ceil(numbers.length / 8) * (bits + 2) + 16);
  const size = runKernel("packHybrid", numbers, numbers.BYTES_PER_ELEMENT, numbers.length, bits, filled(bytes));
  if (size !== null) return shortened(bytes, size);
  const writer = new ByteWriter(bytes.length);
  writeRleBitPackedHybrid(writer, numbers, bits);
  return writer.getBytes();
}
