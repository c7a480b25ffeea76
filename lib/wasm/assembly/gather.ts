import { copyOver, intAt, setInt } from "./bytes";

/** Copies the elements at these rows. An element has `width` bytes. */
export function gather(from: usize, width: usize, rows: usize, count: usize, to: usize): void {
  if (width === 8) gatherAs<u64>(from, rows, count, to);
  else if (width === 4) gatherAs<u32>(from, rows, count, to);
  else if (width === 1) gatherAs<u8>(from, rows, count, to);
  else if (width === 2) gatherAs<u16>(from, rows, count, to);
  else gatherAs<v128>(from, rows, count, to);
}

function gatherAs<T>(from: usize, rows: usize, count: usize, to: usize): void {
  const end = rows + 4 * count;
  for (; rows + 16 <= end; rows += 16, to += 4 * sizeof<T>()) {
    store<T>(to, load<T>(from + load<u32>(rows) * sizeof<T>()));
    store<T>(to, load<T>(from + load<u32>(rows, 4) * sizeof<T>()), sizeof<T>());
    store<T>(to, load<T>(from + load<u32>(rows, 8) * sizeof<T>()), 2 * sizeof<T>());
    store<T>(to, load<T>(from + load<u32>(rows, 12) * sizeof<T>()), 3 * sizeof<T>());
  }
  for (; rows < end; rows += 4, to += sizeof<T>()) store<T>(to, load<T>(from + load<u32>(rows) * sizeof<T>()));
}

/** Finds where the strings at these rows start, and their offsets once gathered. Returns their total length. */
export function gatherOffsets(offsets: usize, rows: usize, count: usize, starts: usize, toOffsets: usize): f64 {
  let total: u64 = 0;
  for (let i: usize = 0; i < count; i++) {
    const entry = offsets + 4 * intAt(rows, i);
    const start = load<u32>(entry);
    setInt(starts, i, start);
    setInt(toOffsets, i, <u32>total);
    total += load<u32>(entry, 4) - start;
  }
  setInt(toOffsets, count, <u32>total);
  return <f64>total;
}

export function gatherStrings(data: usize, starts: usize, toOffsets: usize, count: usize, toData: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const write = intAt(toOffsets, i);
    inline.always(copyOver(toData + write, data + intAt(starts, i), intAt(toOffsets, i + 1) - write));
  }
}

/** The total length of the strings at these rows. */
export function sumLengths(offsets: usize, rows: usize, count: usize): f64 {
  let total: u64 = 0;
  for (let i: usize = 0; i < count; i++) {
    const entry = offsets + 4 * intAt(rows, i);
    total += load<u32>(entry, 4) - load<u32>(entry);
  }
  return <f64>total;
}

/** Renumbers codes in the order of their first use, and lists the old code of each. Returns how many there are. */
export function compactCodes(
  codes: usize,
  count: usize,
  entries: usize,
  renumbered: usize,
  newCodes: usize,
  used: usize,
): usize {
  memory.fill(renumbered, 0, 4 * entries);
  let usedCount: usize = 0;
  for (let i: usize = 0; i < count; i++) {
    const code = intAt(codes, i);
    let number = intAt(renumbered, code);
    if (number === 0) {
      setInt(used, usedCount, code);
      setInt(renumbered, code, (number = ++usedCount));
    }
    setInt(newCodes, i, number - 1);
  }
  return usedCount;
}

/** Adds `shift` to each of some offsets or codes. */
export function shiftInts(ints: usize, count: usize, shift: i32): void {
  const end = ints + 4 * count;
  for (; ints + 16 <= end; ints += 16) v128.store(ints, i32x4.add(v128.load(ints), i32x4.splat(shift)));
  for (; ints < end; ints += 4) store<i32>(ints, load<i32>(ints) + shift);
}

/** Widens integers of 1, 4 or 8 bytes to 4, 8 or 16. */
export function widenIntegers(from: usize, fromWidth: usize, count: usize, to: usize, toWidth: usize): void {
  const end = to + count * toWidth;
  if (fromWidth === 1 && toWidth === 4) {
    for (; to < end; from += 4, to += 16) v128.store(to, i32x4.extend_low_i16x8_s(v128.load8x8_s(from)));
  }
  for (; to < end; from += fromWidth, to += toWidth) {
    const value = fromWidth === 4 ? <i64>load<i32>(from) : load<i64>(from);
    store<i64>(to, value);
    if (toWidth === 16) store<i64>(to, value >> 63, 8);
  }
}
