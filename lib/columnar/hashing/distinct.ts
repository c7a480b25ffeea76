import { filled, runKernel, scratch } from "../../wasm/run-kernel.js";
import { concatVectors } from "../concat.js";
import { compacted, dictionaryVector, smallDictionaryOf, type Dictionary } from "../dictionary.js";
import { sliceVector } from "../slice.js";
import { takeInts, takeVector } from "../take.js";
import { inTask } from "../task-memory.js";
import { vectorFromValues } from "../values.js";
import {
  usedBytes,
  widthOf,
  wordsOf,
  type BytesVector,
  type FixedVector,
  type ScalarVector,
  type Vector,
} from "../vector.js";
import { BytesTable } from "./bytes-table.js";
import { WordTable } from "./word-table.js";

/** If this many leading values hardly repeat, the column has too many distinct values for a dictionary. */
const TRIAL_ROWS = 2 ** 14;
const MOST_ON_TRIAL = TRIAL_ROWS - TRIAL_ROWS / 64;

/**
 * Dictionary-encodes values that have no nulls and are strings or whole words, comparing them by their bits. The
 * entries are distinct, and in the order of their first use. Returns null if they are more than `most`.
 */
export function encodeDistinct(vector: ScalarVector, most: number): Dictionary | null {
  const known = smallDictionaryOf(vector);
  if (!known) return numbered(vector, most, vector.length > TRIAL_ROWS ? TRIAL_ROWS : 0);
  const { entries, codes } = compacted(known);
  const distinct = numbered(entries, most, 0);
  if (!distinct) return null;
  return { ...distinct, codes: distinct.entries.length === entries.length ? codes : takeInts(distinct.codes, codes) };
}

const FEW_ENTRIES = 127;
const LEAST_ROWS = 1024;

/** Dictionary-encodes a reader's strings if they have few distinct values, which makes all later work cheaper. */
export function encodedIfFew(vector: BytesVector): Vector {
  const dictionary = vector.length >= LEAST_ROWS && encodeDistinct({ ...vector, valid: null }, FEW_ENTRIES);
  if (!dictionary) return vector;
  const { entries, codes } = dictionary;
  const { valid } = vector;
  if (!valid) return dictionaryVector(entries, codes);
  for (let row = 0; row < codes.length; row++) if (!valid[row]) codes[row] = entries.length;
  return dictionaryVector(concatVectors([entries, vectorFromValues(vector.type, [null])]), codes);
}

function numbered(vector: ScalarVector, most: number, trialRows: number): Dictionary | null {
  const { length } = vector;
  const room = Math.min(length, most);
  const [codes, firstRows] = [inTask(Int32Array, length), inTask(Int32Array, room)];
  const bits = 33 - Math.clz32(room);
  const table = scratch(4 * 2 ** bits + 8 * room + 8);
  const rest = [
    length,
    table,
    bits,
    trialRows,
    Math.min(most, MOST_ON_TRIAL),
    most,
    filled(codes),
    filled(firstRows),
  ] as const;
  const inWasm =
    vector.layout === "bytes"
      ? runKernel("numberStrings", vector.offsets, usedBytes(vector), ...rest)
      : widthOf(vector.type) <= 8
        ? runKernel("numberFixed", vector.values, widthOf(vector.type), ...rest)
        : null;
  const size = inWasm ?? numberInTable(vector, most, trialRows, codes, firstRows);
  return size < 0 ? null : { entries: takeVector(vector, firstRows.subarray(0, size)) as ScalarVector, codes };
}

function numberInTable(
  vector: ScalarVector,
  most: number,
  trialRows: number,
  codes: Int32Array,
  firstRows: Int32Array,
) {
  const { length } = vector;
  const table = vector.layout === "fixed" ? new WordTable(widthOf(vector.type) / 4) : new BytesTable();
  for (let start = 0; start < length; start += TRIAL_ROWS) {
    const part = sliceVector(vector, start, Math.min(start + TRIAL_ROWS, length));
    const ids =
      table instanceof WordTable
        ? table.idsOf(wordsOf((part as FixedVector).values), null, part.length, true)
        : table.idsOf(part as BytesVector, true);
    codes.set(ids, start);
    if (table.size > most || (start < trialRows && table.size > MOST_ON_TRIAL)) return -1;
  }
  for (let row = length - 1; row >= 0; row--) firstRows[codes[row]] = row;
  return table.size;
}
