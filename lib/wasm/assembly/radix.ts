import { ENTRY, wordOf } from "./entry";

/** Up to here, insertion beats clearing and summing a histogram. */
const INSERTION_MOST: usize = 16 * ENTRY;
/** Writing to more places than 2,048 at once would miss the first-level cache. */
const DIGIT_BITS_MOST: u32 = 11;
const TWO_DIGITS_LEAST: usize = 512 * ENTRY;

/**
 * Sorts entries by their words, most significant digit first, over only the range in which the words differ.
 * `spare` has room for as many entries and 64 KiB more.
 */
export function sortEntries(start: usize, end: usize, spare: usize): void {
  if (end - start <= INSERTION_MOST) return insertionSort(start, end);
  let least = wordOf(start);
  let most = least;
  let at = start + ENTRY;
  for (; at < end && wordOf(at) >= most; at += ENTRY) most = wordOf(at);
  if (at === end) return;
  for (; at < end; at += ENTRY) {
    least = min(least, wordOf(at));
    most = max(most, wordOf(at));
  }

  const width = <u32>(32 - clz(most - least));
  if (end - start >= TWO_DIGITS_LEAST && width > DIGIT_BITS_MOST)
    return sortByTwoDigits(start, end, least, width, spare);
  const digitBits = min(width, min(DIGIT_BITS_MOST, 33 - clz(<u32>((end - start) / ENTRY))));
  const shift = width - digitBits;
  const ends = spare;
  const rest = spare + (4 << digitBits);
  const largest = distribute(start, end, least, shift, ends, rest);
  if (shift === 0) return;
  if (largest <= INSERTION_MOST) return insertionSort(start, end);
  for (let counter = ends, first = start; first < end; counter += 4) {
    const last = start + load<u32>(counter);
    if (last - first > ENTRY) sortEntries(first, last, rest);
    first = last;
  }
}

/**
 * Sorts by the two leading digits, the lower one first. They have many more values than there are entries, so few
 * entries tie on both, and hardly a branch is mispredicted.
 */
function sortByTwoDigits(start: usize, end: usize, least: u32, width: u32, spare: usize): void {
  const bits = min(DIGIT_BITS_MOST, (min(width, 38 - clz(<u32>((end - start) / ENTRY))) + 1) >> 1);
  const shift = max(width, 2 * bits) - 2 * bits;
  const mask: u32 = (1 << bits) - 1;
  const highs = spare + (4 << bits);
  const copy = highs + (4 << bits);
  memory.fill(spare, 0, copy - spare);
  for (let at = start; at < end; at += ENTRY) {
    const digits = (wordOf(at) - least) >> shift;
    inline.always(increment(spare + 4 * (digits & mask)));
    inline.always(increment(highs + 4 * (digits >> bits)));
  }
  accumulate(spare, highs);
  accumulate(highs, copy);
  for (let at = start; at < end; at += ENTRY)
    store<u64>(copy + inline.always(increment(spare + 4 * (((wordOf(at) - least) >> shift) & mask))), load<u64>(at));
  for (let at = copy, copyEnd = copy + end - start; at < copyEnd; at += ENTRY)
    store<u64>(start + inline.always(increment(highs + 4 * ((wordOf(at) - least) >> (shift + bits)))), load<u64>(at));
  if (shift === 0) return;
  for (let first = start; first + ENTRY < end; first += ENTRY) {
    if (wordOf(first) <= wordOf(first + ENTRY)) continue;
    const digits = (wordOf(first) - least) >> shift;
    let last = first + ENTRY;
    while (first > start && (wordOf(first - ENTRY) - least) >> shift === digits) first -= ENTRY;
    while (last < end && (wordOf(last) - least) >> shift === digits) last += ENTRY;
    sortEntries(first, last, spare);
    first = last - ENTRY;
  }
}

/** Adds an entry to a counter, and returns what it was. */
function increment(counter: usize): u32 {
  const before = load<u32>(counter);
  store<u32>(counter, before + <u32>ENTRY);
  return before;
}

/** Turns sizes into starts, and returns the largest size. */
function accumulate(counters: usize, end: usize): u32 {
  let largest: u32 = 0;
  for (let counter = counters, total: u32 = 0; counter < end; counter += 4) {
    const size = load<u32>(counter);
    store<u32>(counter, total);
    total += size;
    largest = max(largest, size);
  }
  return largest;
}

/**
 * A stable counting sort by one digit, through the memory at `copy`. The counters lie from `counters` up to `copy`,
 * and are left as where each digit's entries end. Returns the size of the largest group.
 */
function distribute(start: usize, end: usize, least: u32, shift: u32, counters: usize, copy: usize): usize {
  memory.fill(counters, 0, copy - counters);
  for (let at = start; at < end; at += ENTRY) inline.always(increment(counters + 4 * ((wordOf(at) - least) >> shift)));
  const largest = accumulate(counters, copy);
  for (let at = start; at < end; at += ENTRY)
    store<u64>(copy + inline.always(increment(counters + 4 * ((wordOf(at) - least) >> shift))), load<u64>(at));
  memory.copy(start, copy, end - start);
  return largest;
}

function insertionSort(start: usize, end: usize): void {
  for (let next = start + ENTRY; next < end; next += ENTRY) {
    const entry = load<u64>(next);
    let at = next;
    for (; at > start && load<u64>(at - ENTRY) > entry; at -= ENTRY) store<u64>(at, load<u64>(at - ENTRY));
    store<u64>(at, entry);
  }
}
