// Row `i` belongs to group `ids[i]`. `valid` has a byte for each row, or is 0 if no row is null.

/** Adds one to the count of its group for each row that is not null. */
export function countRows(ids: usize, valid: usize, count: usize, counts: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const at = counts + 8 * load<u32>(ids + 4 * i);
    store<f64>(at, load<f64>(at) + (valid ? <f64>load<u8>(valid + i) : 1));
  }
}

/** Counts and adds up values as doubles. It stops at a row that would take a sum past `limit`, and returns where. */
function sum<T>(
  ids: usize,
  values: usize,
  valid: usize,
  count: usize,
  counts: usize,
  sums: usize,
  limit: f64,
  width: usize = sizeof<T>(),
): usize {
  for (let i: usize = 0; i < count; i++) {
    if (valid && !load<u8>(valid + i)) continue;
    const group = 8 * load<u32>(ids + 4 * i);
    const total = load<f64>(sums + group) + <f64>load<T>(values + i * width);
    if (abs(total) > limit) return i;
    store<f64>(sums + group, total);
    store<f64>(counts + group, load<f64>(counts + group) + 1);
  }
  return count;
}

export function sumInts(
  ids: usize,
  values: usize,
  valid: usize,
  count: usize,
  counts: usize,
  sums: usize,
  limit: f64,
): usize {
  return sum<i32>(ids, values, valid, count, counts, sums, limit);
}

export function sumLongs(
  ids: usize,
  values: usize,
  valid: usize,
  count: usize,
  counts: usize,
  sums: usize,
  limit: f64,
): usize {
  return sum<i64>(ids, values, valid, count, counts, sums, limit);
}

/** It also stops at a value that needs more than 64 of its 128 bits. */
export function sumWideLongs(
  ids: usize,
  values: usize,
  valid: usize,
  count: usize,
  counts: usize,
  sums: usize,
  limit: f64,
): usize {
  let short: usize = 0;
  while (short < count && load<i64>(values + 16 * short, 8) === load<i64>(values + 16 * short) >> 63) short++;
  return sum<i64>(ids, values, valid, short, counts, sums, limit, 16);
}

export function sumDoubles(
  ids: usize,
  values: usize,
  valid: usize,
  count: usize,
  counts: usize,
  sums: usize,
  limit: f64,
): usize {
  return sum<f64>(ids, values, valid, count, counts, sums, limit);
}

/**
 * Looks up integers of one or two words in `known`, which has the id plus one for `range` integers from `least` on.
 * Lists the rows that are null or have no id there in `missed`, and returns how many they are.
 * Until the first of those, a new integer gets the next id, if `size` is the address of the count of ids and not zero.
 */
export function lookUpIds(
  keys: usize,
  width: usize,
  valid: usize,
  count: usize,
  known: usize,
  least: i32,
  range: u32,
  ids: usize,
  missed: usize,
  size: usize,
): u32 {
  let missedCount: u32 = 0;
  for (let i: usize = 0; i < count; i++) {
    const place = <u64>((width === 1 ? <i64>load<i32>(keys + 4 * i) : load<i64>(keys + 8 * i)) - least);
    const isListed = place < <u64>range && (!valid || load<u8>(valid + i) !== 0);
    let id = isListed ? load<i32>(known + 4 * <usize>place) : 0;
    if (id === 0 && isListed && size && missedCount === 0) {
      id = load<i32>(size) + 1;
      store<i32>(size, id);
      store<i32>(known + 4 * <usize>place, id);
    }
    store<i32>(ids + 4 * i, id - 1);
    store<u32>(missed + 4 * missedCount, <u32>i);
    missedCount += <u32>(id === 0);
  }
  return missedCount;
}
