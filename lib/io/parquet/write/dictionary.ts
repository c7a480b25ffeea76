import { BytesTable } from "../../../columnar/hashing/bytes-table.js";
import { WordTable } from "../../../columnar/hashing/word-table.js";
import { sliceVector } from "../../../columnar/slice.js";
import { takeVector } from "../../../columnar/take.js";
import { wordsOf, type BytesVector, type FixedVector } from "../../../columnar/vector.js";
import { plainSize } from "./plain.js";
import type { ScalarVector } from "./shred.js";

/** A column chunk's distinct values, and each value's index among them. */
export interface Dictionary {
  readonly entries: ScalarVector;
  readonly indices: Int32Array;
  readonly bitWidth: number;
}

const MOST_BYTES = 2 ** 20;
const MOST_ENTRIES = 2 ** 17;
/** If this many leading values hardly repeat, the column has too many distinct values for a dictionary. */
const TRIAL_ROWS = 2 ** 14;
const FEWEST_TRIAL_REPEATS = TRIAL_ROWS / 64;

/** Returns null if PLAIN would be smaller. Values are compared by their bits. */
export function buildDictionary(values: ScalarVector): Dictionary | null {
  const { length } = values;
  if (length === 0 || (values.layout === "fixed" && values.values instanceof Uint8Array)) return null;
  const indices = new Int32Array(length);
  const entryRows = numberValues(values, indices);
  if (!entryRows) return null;
  const entries = takeVector(values, entryRows) as ScalarVector;
  const bitWidth = Math.max(1, bitsFor(entries.length - 1));
  const size = plainSize(entries);
  const paysOff = size <= MOST_BYTES && size + (length * bitWidth) / 8 < plainSize(values);
  return paysOff ? { entries, indices, bitWidth } : null;
}

export function bitsFor(largest: number): number {
  return 32 - Math.clz32(largest);
}

/** Fills `indices` with dense ids, and returns one row for each id, or null if there are too many. */
function numberValues(values: ScalarVector, indices: Int32Array): Int32Array | null {
  const { length } = values;
  const width = values.layout === "fixed" ? wordsOf(values.values).length / length : 0;
  const table = values.layout === "fixed" ? new WordTable(width) : new BytesTable();
  for (let start = 0; start < length; start += TRIAL_ROWS) {
    const part = sliceVector(values, start, Math.min(start + TRIAL_ROWS, length));
    const ids =
      table instanceof WordTable
        ? table.idsOf(wordsOf((part as FixedVector).values), null, part.length, true)
        : table.idsOf(part as BytesVector, true);
    indices.set(ids, start);
    const hardlyRepeats = start === 0 && length > TRIAL_ROWS && TRIAL_ROWS - table.size < FEWEST_TRIAL_REPEATS;
    if (hardlyRepeats || table.size > MOST_ENTRIES) return null;
  }
  const entryRows = new Int32Array(table.size);
  for (let row = 0; row < length; row++) entryRows[indices[row]] = row;
  return entryRows;
}
