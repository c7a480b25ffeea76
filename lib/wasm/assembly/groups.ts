// Row `i` belongs to group `ids[i]`. `valid` has a byte for each row, or is 0 if no row is null.

/** Adds one to the count of its group for each row that is not null. */
export function countRows(ids: usize, valid: usize, count: usize, counts: usize): void {
  const end = ids + 4 * count;
  if (valid) for (; ids < end; ids += 4) add(counts, load<u32>(ids), <f64>load<u8>(valid++));
  for (; ids + 16 <= end; ids += 16) {
    add(counts, load<u32>(ids), 1);
    add(counts, load<u32>(ids, 4), 1);
    add(counts, load<u32>(ids, 8), 1);
    add(counts, load<u32>(ids, 12), 1);
  }
  for (; ids < end; ids += 4) add(counts, load<u32>(ids), 1);
}

function add(totals: usize, group: usize, amount: f64): void {
  store<f64>(totals + 8 * group, load<f64>(totals + 8 * group) + amount);
}

/**
 * Counts and adds up values as doubles, in their order. They are integers if `width` is 4. A group's count and sum lie
 * side by side in `pairs`, so a row touches one cache line.
 */
export function sumDoubles(ids: usize, values: usize, width: usize, valid: usize, count: usize, pairs: usize): void {
  if (width === 4) sumAs<i32>(ids, values, valid, count, pairs);
  else sumAs<f64>(ids, values, valid, count, pairs);
}

function sumAs<T>(ids: usize, values: usize, valid: usize, count: usize, pairs: usize): void {
  const end = ids + 4 * count;
  // A null adds zeros, which costs less than a branch that cannot be predicted.
  if (valid) {
    for (; ids < end; ids += 4, values += sizeof<T>())
      addPair(pairs, load<u32>(ids), v128.and(pairOf<T>(values), i64x2.splat(-(<i64>load<u8>(valid++)))));
  }
  for (; ids + 8 <= end; ids += 8, values += 2 * sizeof<T>()) {
    addPair(pairs, load<u32>(ids), pairOf<T>(values));
    addPair(pairs, load<u32>(ids, 4), pairOf<T>(values + sizeof<T>()));
  }
  if (ids < end) addPair(pairs, load<u32>(ids), pairOf<T>(values));
}

function pairOf<T>(value: usize): v128 {
  return f64x2.replace_lane(f64x2.splat(1), 1, <f64>load<T>(value));
}

function addPair(pairs: usize, group: usize, pair: v128): void {
  v128.store(pairs + 16 * group, f64x2.add(v128.load(pairs + 16 * group), pair));
}

/** Adds each count and sum to its group's pair. */
export function mergePairs(ids: usize, counts: usize, sums: usize, count: usize, pairs: usize): void {
  for (let i: usize = 0; i < count; i++)
    addPair(pairs, load<u32>(ids + 4 * i), v128.load64_lane(sums + 8 * i, v128.load64_zero(counts + 8 * i), 1));
}

export function splitPairs(pairs: usize, count: usize, counts: usize, sums: usize): void {
  for (let i: usize = 0; i < count; i++) {
    store<f64>(counts + 8 * i, load<f64>(pairs + 16 * i));
    store<f64>(sums + 8 * i, load<f64>(pairs + 16 * i, 8));
  }
}

/**
 * Counts and adds up integers of 4, 8 or 16 bytes, in two limbs of which `highs` counts units of 2^32. It takes
 * `totals` for 16 bytes for each group. It stops at a value of over 57 bits, or if a limb may grow too large, and returns where.
 */
export function sumIntegers(
  ids: usize,
  values: usize,
  width: usize,
  valid: usize,
  count: usize,
  groupCount: usize,
  totals: usize,
  counts: usize,
  lows: usize,
  highs: usize,
): usize {
  for (let at: usize = 0; at < 8 * groupCount; at += 8) if (abs(load<f64>(highs + at)) > LARGEST_HIGH) return 0;
  memory.fill(totals, 0, 16 * groupCount);
  count = min(count, MOST_ROWS);
  if (width === 4) count = addUp<i32>(ids, values, 4, valid, count, totals);
  else
    count =
      width === 8
        ? addUp<i64>(ids, values, 8, valid, count, totals)
        : addUp<i64>(ids, values, 16, valid, count, totals);
  for (let at: usize = 0; at < 8 * groupCount; at += 8, totals += 16) {
    const counted = load<i64>(totals, 8);
    let low = <i64>load<f64>(lows + at) + load<i64>(totals);
    let high = <i64>load<f64>(highs + at) + (counted >> COUNT_BITS);
    // A sum that is exact in one limb stays there.
    if (abs(high) < 1 << 19 && abs(low) < 1 << 51) {
      low += high << 32;
      high = 0;
    } else {
      high += low >> 32;
      low &= 0xffffffff;
    }
    store<f64>(counts + at, load<f64>(counts + at) + <f64>(counted & ((1 << COUNT_BITS) - 1)));
    store<f64>(lows + at, <f64>low);
    store<f64>(highs + at, <f64>high);
  }
  return count;
}

/** A group's second total has its count in the low bits, under the sum of the values' high parts. */
const COUNT_BITS: i64 = 19;
const MOST_ROWS: usize = (1 << 19) - 1;
const LARGEST_HIGH: f64 = 2 ** 51;

function addUp<T>(ids: usize, values: usize, width: usize, valid: usize, count: usize, totals: usize): usize {
  for (let i: usize = 0; i < count; i++, values += width) {
    if (valid && !load<u8>(valid + i)) continue;
    const value = <i64>load<T>(values);
    if (width === 16 && load<i64>(values, 8) !== value >> 63) return i;
    // The high part of a value of up to 57 bits has 25, and so many of those fit above the count.
    if (sizeof<T>() === 8 && (<u64>(value + (1 << 56))) >> 57) return i;
    const total = totals + 16 * load<u32>(ids + 4 * i);
    store<i64>(total, load<i64>(total) + (value & 0xffffffff));
    store<i64>(total, load<i64>(total, 8) + ((value >> 32) << COUNT_BITS) + 1, 8);
  }
  return count;
}

/** Appends a digit to numbers in a mixed radix. */
export function appendDigits(numbers: usize, radix: i32, digits: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16)
    v128.store(numbers + at, i32x4.add(i32x4.mul(v128.load(numbers + at), i32x4.splat(radix)), v128.load(digits + at)));
}

export function addDoubles(ids: usize, values: usize, count: usize, totals: usize): void {
  for (let i: usize = 0; i < count; i++) add(totals, load<u32>(ids + 4 * i), load<f64>(values + 8 * i));
}

/** Keeps each group's least or greatest 64-bit integer. `seen` flags the groups that have one. */
export function keepExtremes(
  ids: usize,
  values: usize,
  valid: usize,
  count: usize,
  greatest: bool,
  seen: usize,
  kept: usize,
): void {
  const flip = greatest ? <i64>-1 : 0;
  for (let i: usize = 0; i < count; i++) {
    if (valid && !load<u8>(valid + i)) continue;
    const group = load<u32>(ids + 4 * i);
    const value = load<i64>(values + 8 * i);
    if (load<u8>(seen + group) && (value ^ flip) >= (load<i64>(kept + 8 * group) ^ flip)) continue;
    store<i64>(kept + 8 * group, value);
    store<u8>(seen + group, 1);
  }
}

/** Divides each sum by its count. */
export function divideSums(sums: usize, counts: usize, count: usize): void {
  for (let at: usize = 0; at < 8 * count; at += 8) store<f64>(sums + at, load<f64>(sums + at) / load<f64>(counts + at));
}
