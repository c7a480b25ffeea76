// A runtime filter: a summary of one side's join keys, by which a scan of the other side drops rows that cannot match.
import { viewOf } from "../../common/arrays.js";
import { isAtomic, isFloating, type SqlType } from "../../types/sql-type.js";
import { filled, runKernel } from "../../wasm/run-kernel.js";
import { dictionaryOf } from "../dictionary.js";
import { extremesOf } from "../extremes.js";
import { bothSet, rowsWhere } from "../flags.js";
import { inShared } from "../share.js";
import { takeValidity, takeVector } from "../take.js";
import { inTask } from "../task-memory.js";
import { elementsPerRow, wordsOf, type BytesVector, type FixedVector, type Vector } from "../vector.js";
import { mixWord } from "./slots.js";
import { rangeOfWords } from "./word-table.js";

/** It is plain data. Integers of any width that are equal pass alike. */
export interface KeyFilter {
  readonly bits: Int32Array;
  /** If set, the filter is exact: bit `i` stands for the integer `least + i`. Otherwise it is a Bloom filter. */
  readonly least: number | null;
  /** At least the number of distinct keys. */
  readonly keyCount: number;
}

/** A bitmap of this many bits stays in the cache. */
const SMALL_RANGE = 2 ** 23;
/** A larger bitmap is used if it spends no more than this on each key. */
const MOST_BITS_PER_KEY = 512;
const LARGEST_RANGE = 2 ** 28;
/** With three bits set in one word, this lets about one stranger in a hundred pass. */
const BLOOM_BITS_PER_KEY = 16;

/** Whether two values of the type are equal just when their bits are, and it has a filter. */
export function hasKeyFilter(type: SqlType): boolean {
  if (type.kind === "string") return type.collation === "UTF8_BINARY";
  return isAtomic(type) && !isFloating(type) && elementsPerRow(type) === 1;
}

/** The keys must not be null. */
export function keyFilterOf(keys: Vector): KeyFilter {
  if (keys.layout === "fixed") {
    const { words, width } = integersOf(keys);
    const { least, most, areNarrow } = rangeOfWords(words, null, width);
    const range = Math.max(0, most - least + 1);
    if (areNarrow && range <= Math.min(LARGEST_RANGE, Math.max(SMALL_RANGE, MOST_BITS_PER_KEY * keys.length))) {
      const bits = inShared(Int32Array, Math.ceil(range / 32));
      return { bits, least, keyCount: setBits(bits, least, words, width) };
    }
  }
  const bits = inShared(Int32Array, 2 ** (32 - Math.clz32((BLOOM_BITS_PER_KEY / 32) * keys.length)));
  const hashes = hashesOf(keys);
  for (let row = 0; row < hashes.length; row++) bits[hashes[row] & (bits.length - 1)] |= bloomMask(hashes[row]);
  return { bits, least: null, keyCount: keys.length };
}

/** Returns how many bits it has set. */
function setBits(bits: Int32Array, least: number, words: Int32Array, width: number): number {
  let count = 0;
  for (let at = 0; at < words.length; at += width) {
    const place = words[at] - least;
    count += (~bits[place >> 5] >> place) & 1;
    bits[place >> 5] |= 1 << place;
  }
  return count;
}

const TRIAL_ROWS = 256;
/** If more of a sample pass than this, filtering costs more than it saves. */
const MOSTLY_PASSING = 0.85;

/** The rows whose keys may be in the filter, or null if those are nearly all. */
export function rowsPassing(filter: KeyFilter, keys: Vector): Int32Array | null {
  if (keys.length >= 16 * TRIAL_ROWS) {
    const rows = new Int32Array(TRIAL_ROWS).map((_, i) => (i * keys.length) / TRIAL_ROWS);
    if (rowsWhere(flagsPassing(filter, takeVector(keys, rows))).length > MOSTLY_PASSING * TRIAL_ROWS) return null;
  }
  return rowsWhere(flagsPassing(filter, keys));
}

export function flagsPassing(filter: KeyFilter, keys: Vector): Uint8Array {
  const dictionary = dictionaryOf(keys);
  if (dictionary && dictionary.entries.length <= keys.length)
    return takeValidity(flagsPassing(filter, dictionary.entries), dictionary.codes)!;
  const flags = inTask(Uint8Array, keys.length);
  if (filter.least === null) testBloom(filter.bits, hashesOf(keys), flags);
  else testBitmap(filter.bits, filter.least, keys as FixedVector, flags);
  return keys.valid ? bothSet(flags, keys.valid) : flags;
}

interface Integers {
  readonly words: Int32Array;
  readonly width: 1 | 2;
}

function integersOf({ values }: FixedVector): Integers {
  if (values instanceof BigInt64Array) return { words: wordsOf(values), width: 2 };
  return { words: values instanceof Int32Array ? values : new Int32Array(values), width: 1 };
}

/** The kernel needs a copy of the bitmap, or of the part that these keys span, which pays if it is no larger than they are. */
function testBitmap(bits: Int32Array, least: number, keys: FixedVector, flags: Uint8Array): void {
  const { words, width } = integersOf(keys);
  if (bits.length > keys.length && keys.length >= TRIAL_ROWS) {
    const ends = Array.from<number | bigint>((extremesOf({ ...keys, valid: null }) as FixedVector).values);
    const [first, last] = ends.map((end) => Math.min(bits.length, Math.max(0, Math.floor((Number(end) - least) / 32))));
    [bits, least] = [bits.subarray(first, last + 1), least + 32 * first];
  }
  const pays = bits.length <= 2 * keys.length;
  if (
    !pays ||
    runKernel("testBitmap", bits, least, 32 * bits.length, words, width, flags.length, filled(flags)) === null
  )
    testEach(bits, least, { words, width }, flags);
}

function testEach(bits: Int32Array, least: number, { words, width }: Integers, flags: Uint8Array): void {
  const range = 32 * bits.length;
  for (let row = 0; row < flags.length; row++) {
    const key = words[width * row];
    const place = key - least;
    const isWithin = place >= 0 && place < range && (width === 1 || words[2 * row + 1] === key >> 31);
    flags[row] = isWithin ? (bits[place >> 5] >> place) & 1 : 0;
  }
}

function testBloom(bits: Int32Array, hashes: Int32Array, flags: Uint8Array): void {
  for (let row = 0; row < flags.length; row++) {
    const mask = bloomMask(hashes[row]);
    flags[row] = +((bits[hashes[row] & (bits.length - 1)] & mask) === mask);
  }
}

function bloomMask(hash: number): number {
  const other = Math.imul(hash, 0x9e3779b1);
  return (1 << (other >>> 27)) | (1 << (other >>> 22)) | (1 << (other >>> 17));
}

function hashesOf(keys: Vector): Int32Array {
  const hashes = inTask(Int32Array, keys.length);
  if (keys.layout === "fixed") hashIntegers(integersOf(keys), hashes);
  else hashStrings(keys as BytesVector, hashes);
  return hashes;
}

function hashIntegers({ words, width }: Integers, hashes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    const low = words[width * row];
    hashes[row] = mixWord(mixWord(0, low), width === 1 ? low >> 31 : words[2 * row + 1]);
  }
}

function hashStrings({ data, offsets }: BytesVector, hashes: Int32Array): void {
  const view = viewOf(data);
  for (let row = 0; row < hashes.length; row++) {
    const end = offsets[row + 1];
    let at = offsets[row];
    let hash = end - at;
    for (; at + 4 <= end; at += 4) hash = mixWord(hash, view.getInt32(at, true));
    for (; at < end; at++) hash = mixWord(hash, data[at]);
    hashes[row] = mixWord(hash, 0);
  }
}
