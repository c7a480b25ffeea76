// The loops of the hash tables in columnar/hashing, on the same layouts and with the same hashes. The table has room for
// every row. `state` holds its size, the id of null or -1, the
// number of words that its strings use, and the number of slots in use.
import { copyOver, equalBytes, intAt, setInt } from "./bytes";

function firstSlot(tag: u32, shift: u32): usize {
  const product = tag * 0x9e3779b1;
  return (((product ^ (product >> 15)) * 0x2c1b3c6d) >> shift) << 3;
}

function mixWord(hash: u32, word: u32): u32 {
  const product = (hash ^ word) * 0x85ebca6b;
  return product ^ (product >> 15);
}

function idOfNull(state: usize, adding: bool): i32 {
  if (adding && load<i32>(state, 4) < 0) {
    store<i32>(state, load<i32>(state), 4);
    store<i32>(state, load<i32>(state) + 1);
  }
  return load<i32>(state, 4);
}

export function lookUpStrings(
  offsets: usize,
  data: usize,
  valid: usize,
  count: usize,
  slots: usize,
  shift: u32,
  words: usize,
  starts: usize,
  state: usize,
  adding: bool,
  ids: usize,
): void {
  const mask = ((<usize>8) << (32 - shift)) - 1;
  data -= intAt(offsets, 0);
  for (let row: usize = 0; row < count; row++) {
    if (valid && !load<u8>(valid + row)) {
      setInt(ids, row, idOfNull(state, adding));
      continue;
    }
    const from = data + intAt(offsets, row);
    const length = intAt(offsets, row + 1) - intAt(offsets, row);
    const whole = length & ~3;
    const tail = load<u32>(from + whole) & ((1 << (8 * (length & 3))) - 1);
    let hash = mixWord(0, length);
    for (let at: usize = 0; at < whole; at += 4) hash = mixWord(hash, load<u32>(from + at));
    hash = mixWord(hash, tail);

    let slot = firstSlot(hash, shift);
    let id = load<i32>(slots + slot, 4);
    for (; id; id = load<i32>(slots + (slot = (slot + 8) & mask), 4)) {
      if (load<u32>(slots + slot) !== hash) continue;
      const known = words + 4 * intAt(starts, id - 1);
      if (load<u32>(known) === length && equalBytes(known + 4, from, length)) break;
    }
    if (id === 0 && adding) {
      const used = intAt(state, 2);
      setInt(starts, (id = load<i32>(state) + 1) - 1, used);
      store<u32>(words + 4 * used, length);
      inline.always(copyOver(words + 4 * used + 4, from, whole));
      store<u32>(words + 4 * used + whole, tail, 4);
      setInt(state, 0, id);
      setInt(state, 3, intAt(state, 3) + 1);
      setInt(state, 2, used + 2 + (length >> 2));
      store<u32>(slots + slot, hash);
      store<i32>(slots + slot, id, 4);
    }
    setInt(ids, row, id - 1);
  }
}

/** For keys of `width` words. `direct` has the id plus one for `range` integers from `least` on. */
export function lookUpWords(
  rows: usize,
  width: usize,
  valid: usize,
  count: usize,
  slots: usize,
  shift: u32,
  keys: usize,
  direct: usize,
  least: i32,
  range: u32,
  state: usize,
  adding: bool,
  ids: usize,
): void {
  const mask = ((<usize>8) << (32 - shift)) - 1;
  const isLarge = mask >= CACHED_BYTES;
  for (let row: usize = 0; row < count; row++) {
    if (isLarge && row % FETCHED_AHEAD === 0)
      fetchSlots(rows + 4 * width * row, width, min(FETCHED_AHEAD, count - row), slots, shift);
    if (range) {
      row =
        width === 1
          ? lookUpDirect<i32>(rows, valid, row, count, direct, least, range, state, adding, ids)
          : lookUpDirect<i64>(rows, valid, row, count, direct, least, range, state, adding, ids);
      if (row === count) return;
    }
    if (valid && !load<u8>(valid + row)) {
      setInt(ids, row, idOfNull(state, adding));
      continue;
    }
    const key = rows + 4 * width * row;
    const isNarrow = inline.always(fitsOneWord(key, width));
    const tag = inline.always(tagOf(key, width));
    let slot = firstSlot(tag, shift);
    let held = load<i32>(slots + slot, 4);
    for (; held; held = load<i32>(slots + (slot = (slot + 8) & mask), 4)) {
      if (load<u32>(slots + slot) !== tag || held > 0 !== isNarrow) continue;
      if (isNarrow || equalBytes(keys + 4 * width * ~held, key, 4 * width)) break;
    }
    if (held === 0 && adding) {
      const size = load<i32>(state) + 1;
      store<i32>(state, size);
      setInt(state, 3, intAt(state, 3) + 1);
      store<u32>(slots + slot, tag);
      store<i32>(slots + slot, (held = isNarrow ? size : -size), 4);
      if (!isNarrow) inline.always(copyOver(keys + 4 * width * (size - 1), key, 4 * width));
    }
    setInt(ids, row, abs(held) - 1);
  }
}

function fitsOneWord(key: usize, width: usize): bool {
  return width === 1 || (width === 2 && load<i64>(key) === <i64>load<i32>(key));
}

function tagOf(key: usize, width: usize): u32 {
  if (inline.always(fitsOneWord(key, width))) return load<u32>(key);
  let hash: u32 = 0;
  for (let i: usize = 0; i < width; i++) hash = mixWord(hash, intAt(key, i));
  return hash;
}

const CACHED_BYTES: usize = 1 << 19;
const FETCHED_AHEAD: usize = 64;
/** Takes the sum of what was fetched, so that the loads are not optimised away. */
const FETCHED = memory.data(4);

/** WebAssembly has no prefetch. Loads that no branch waits for do as well: they miss the cache side by side. */
function fetchSlots(keys: usize, width: usize, count: usize, slots: usize, shift: u32): void {
  let sum: u32 = 0;
  for (; count > 0; count--, keys += 4 * width)
    sum += load<u32>(slots + firstSlot(inline.always(tagOf(keys, width)), shift));
  store<u32>(FETCHED, sum);
}

/** Stops at a row that is null or out of the range, and returns where. */
function lookUpDirect<T>(
  keys: usize,
  valid: usize,
  row: usize,
  count: usize,
  direct: usize,
  least: i64,
  range: u64,
  state: usize,
  adding: bool,
  ids: usize,
): usize {
  let size = load<i32>(state);
  for (; row < count; row++) {
    // Four keys at a time, while all of them are known.
    for (; !valid && sizeof<T>() === 4 && row + 4 < count; row += 4) {
      const places = i32x4.sub(v128.load(keys + 4 * row), i32x4.splat(<i32>least));
      if (!i32x4.all_true(i32x4.lt_u(places, i32x4.splat(<i32>range)))) break;
      const at = i32x4.add(i32x4.shl(places, 2), i32x4.splat(<i32>direct));
      let found = v128.load32_zero(i32x4.extract_lane(at, 0));
      found = v128.load32_lane(i32x4.extract_lane(at, 1), found, 1);
      found = v128.load32_lane(i32x4.extract_lane(at, 2), found, 2);
      found = v128.load32_lane(i32x4.extract_lane(at, 3), found, 3);
      if (adding && !i32x4.all_true(found)) break;
      v128.store(ids + 4 * row, i32x4.sub(found, i32x4.splat(1)));
    }
    const place = <u64>(<i64>load<T>(keys + sizeof<T>() * row) - least);
    if (place >= range || (valid && !load<u8>(valid + row))) break;
    let id = load<i32>(direct + 4 * <usize>place);
    if (id === 0 && adding) store<i32>(direct + 4 * <usize>place, (id = ++size));
    setInt(ids, row, id - 1);
  }
  store<i32>(state, size);
  return row;
}

/** Gives the least and the greatest first word of some keys, and then 0 if each key is that word's integer. */
export function rangeOfWords(words: usize, width: usize, valid: usize, count: usize, found: usize): void {
  let least = i32.MAX_VALUE;
  let most = i32.MIN_VALUE;
  let excess = 0;
  for (let row: usize = 0; row < count; row++, words += 4 * width) {
    if (valid && !load<u8>(valid + row)) continue;
    const word = load<i32>(words);
    least = min(least, word);
    most = max(most, word);
    excess |= load<i32>(words, 4) ^ (word >> 31);
  }
  store<i32>(found, least);
  store<i32>(found, most, 4);
  store<i32>(found, width === 2 ? excess : 0, 8);
}

/** Copies a column of `width` words into rows of `stride`. A null leaves zeros, and sets `flag` in the word at `flags`. */
export function packColumn(
  words: usize,
  width: usize,
  valid: usize,
  count: usize,
  rows: usize,
  stride: usize,
  position: usize,
  flags: usize,
  flag: u32,
): void {
  for (let row: usize = 0; row < count; row++, rows += 4 * stride, words += 4 * width) {
    const kept = valid ? -(<i32>load<u8>(valid + row)) : -1;
    store<i32>(rows + 4 * position, load<i32>(words) & kept);
    for (let i: usize = 1; i < width; i++) store<i32>(rows + 4 * (position + i), load<i32>(words + 4 * i) & kept);
    if (valid) setInt(rows, flags, intAt(rows, flags) | (flag & ~kept));
  }
}

/** Lists the row at which each of `count` ids from `first` on first appears. They appear in order. */
export function findFirstRows(ids: usize, first: usize, count: usize, rows: usize): void {
  for (let row: usize = 0, found: usize = 0; found < count; row++) {
    setInt(rows, found, row);
    found += <usize>(intAt(ids, row) === first + found);
  }
}
