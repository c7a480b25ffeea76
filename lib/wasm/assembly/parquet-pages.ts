// The loops of Parquet's encodings. io/parquet has the plain version of each.
import { copyOver, intAt, setInt } from "./bytes";

/**
 * Decodes the RLE/bit-packing hybrid into elements of `width` 1 or 4. Returns false if the bytes end early, or if a
 * number is not under `limit`.
 */
export function unpackHybrid(
  from: usize,
  length: usize,
  bits: u32,
  limit: u32,
  to: usize,
  width: usize,
  count: u32,
): bool {
  return width === 1
    ? unpackAs<u8>(from, from + length, bits, limit, to, count)
    : unpackAs<u32>(from, from + length, bits, limit, to, count);
}

function unpackAs<T>(from: usize, end: usize, bits: u32, limit: u32, to: usize, count: u32): bool {
  const mask = ((<u64>1) << bits) - 1;
  while (count > 0) {
    let header: u32 = 0;
    for (let shift: u32 = 0, byte: u32 = 0x80; byte & 0x80; shift += 7) {
      if (from >= end || shift > 28) return false;
      header |= ((byte = load<u8>(from++)) & 0x7f) << shift;
    }
    const isPacked = header & 1;
    const run = <u32>min<u64>((<u64>(header >> 1)) << (3 * isPacked), count);
    const stop = to + run * sizeof<T>();
    const size = isPacked ? (<u64>run * bits + 7) >> 3 : <u64>((bits + 7) >> 3);
    if (size > <u64>(end - from)) return false;
    let largest: u32 = 0;
    if (isPacked) {
      let at = from;
      if (sizeof<T>() === 4 && bits <= 25) {
        const groups = run >> 3;
        largest = unpackGroups(from, bits, groups, to);
        at += groups * bits;
        to += 32 * groups;
      }
      for (let bit: u64 = 0; to < stop; to += sizeof<T>(), bit += bits) {
        const value = <u32>((load<u64>(at + <usize>(bit >> 3)) >> (bit & 7)) & mask);
        largest = max(largest, value);
        store<T>(to, <T>value);
      }
    } else {
      largest = <u32>(load<u64>(from) & (((<u64>1) << (8 * size)) - 1));
      const repeated = sizeof<T>() === 1 ? i8x16.splat(<i8>largest) : i32x4.splat(largest);
      for (; to < stop; to += 16) v128.store(to, repeated);
      to = stop;
    }
    if (largest >= limit && run > 0) return false;
    from += <usize>size;
    count -= run;
  }
  return true;
}

/**
 * Unpacks groups of eight numbers of up to 25 bits, and returns the largest. A swizzle brings each number's four bytes
 * to its lane, and a product, which stands in for a shift by lane, moves it to the top.
 */
function unpackGroups(from: usize, bits: u32, groups: u32, to: usize): u32 {
  const starts = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(bits));
  const laterStarts = i32x4.add(starts, i32x4.splat((4 * bits) & 7));
  const bytes = bytesAt(starts);
  const laterBytes = bytesAt(laterStarts);
  const factors = factorsFor(starts, bits);
  const laterFactors = factorsFor(laterStarts, bits);
  let largest = i32x4.splat(0);
  for (const end = to + 32 * groups; to < end; from += bits, to += 32) {
    const first = i32x4.shr_u(i32x4.mul(i8x16.swizzle(v128.load(from), bytes), factors), 32 - bits);
    const later = i8x16.swizzle(v128.load(from + (bits >> 1)), laterBytes);
    const second = i32x4.shr_u(i32x4.mul(later, laterFactors), 32 - bits);
    v128.store(to, first);
    v128.store(to, second, 16);
    largest = i32x4.max_u(largest, i32x4.max_u(first, second));
  }
  const low = max<u32>(i32x4.extract_lane(largest, 0), i32x4.extract_lane(largest, 1));
  return max<u32>(low, max<u32>(i32x4.extract_lane(largest, 2), i32x4.extract_lane(largest, 3)));
}

function bytesAt(starts: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(starts, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

/** Each lane's 2^(32 - bits - its start within its byte), through the exponent of a float. Zero if `bits` is. */
function factorsFor(starts: v128, bits: u32): v128 {
  const exponents = i32x4.sub(i32x4.splat(127 + 32 - bits), v128.and(starts, i32x4.splat(7)));
  return bits === 0 ? i32x4.splat(0) : i32x4.trunc_sat_f32x4_u(i32x4.shl(exponents, 23));
}

/** Encodes elements of `width` 1 or 4 as the hybrid, and returns its size. */
export function packHybrid(from: usize, width: usize, count: usize, bits: u32, to: usize): usize {
  return (width === 1 ? packAs<u8>(from, count, bits, to) : packAs<u32>(from, count, bits, to)) - to;
}

function packAs<T>(from: usize, count: usize, bits: u32, to: usize): usize {
  // A shorter run would not pay for its header, and for that of the packed groups after it.
  const leastRun = max<usize>(8, 32 / bits);
  let packedFrom: usize = 0;
  for (let i: usize = 0; i < count;) {
    const value = load<T>(from + i * sizeof<T>());
    let end = i + 1;
    if (value === load<T>(from + (i + 7) * sizeof<T>()))
      while (end < count && load<T>(from + end * sizeof<T>()) === value) end++;
    if (end - i < leastRun) {
      i += 8;
      continue;
    }
    to = putVarInt(packGroups<T>(from + packedFrom * sizeof<T>(), i - packedFrom, bits, to), (end - i) << 1);
    store<u32>(to, <u32>value);
    to += (bits + 7) >> 3;
    packedFrom = i = end;
  }
  return packGroups<T>(from + packedFrom * sizeof<T>(), count - packedFrom, bits, to);
}

/** The last group of eight is padded with zeros. */
function packGroups<T>(from: usize, count: usize, bits: u32, to: usize): usize {
  if (count === 0) return to;
  const groups = (count + 7) >> 3;
  to = putVarInt(to, (groups << 1) | 1);
  const end = to + groups * bits;
  let held: u64 = 0;
  for (let i: usize = 0, heldBits: u32 = 0; i < count; i++) {
    held |= (<u64>load<T>(from + i * sizeof<T>())) << heldBits;
    store<u64>(to, held);
    heldBits += bits;
    to += heldBits >> 3;
    held >>= heldBits & ~7;
    heldBits &= 7;
  }
  for (to++; to < end; to++) store<u8>(to, 0);
  return end;
}

function putVarInt(to: usize, value: usize): usize {
  for (; value >= 0x80; value >>= 7) store<u8>(to++, <u8>(value | 0x80));
  store<u8>(to, <u8>value);
  return to + 1;
}

/** Takes the lengths out of PLAIN byte arrays. Returns the size of what is left, or -1 if a value passes the end. */
export function splitByteArrays(from: usize, length: usize, count: usize, offsets: usize, data: usize): i32 {
  const end = from + length;
  let total: usize = 0;
  for (let i: usize = 0; i < count; i++) {
    const size = <usize>load<u32>(from);
    from += 4;
    if (from > end || size > end - from) return -1;
    setInt(offsets, i, total);
    inline.always(copyOver(data + total, from, size));
    from += size;
    total += size;
  }
  setInt(offsets, count, total);
  return <i32>total;
}

export function joinByteArrays(offsets: usize, data: usize, count: usize, to: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const size = intAt(offsets, i + 1) - intAt(offsets, i);
    store<u32>(to, <u32>size);
    inline.always(copyOver(to + 4, data, size));
    to += 4 + size;
    data += size;
  }
}

/** For each slot, how many before it have a value. A null slot gets `nullRow` instead, unless that is negative. */
export function rankSlots(valid: usize, count: usize, nullRow: i32, rows: usize): void {
  for (let slot: usize = 0, next = 0; slot < count; slot++) {
    const isValid = <i32>load<u8>(valid + slot);
    store<i32>(rows + 4 * slot, select<i32>(next, nullRow, isValid | (<i32>(nullRow < 0))));
    next += isValid;
  }
}

export function countLevel(levels: usize, count: usize, level: u8): usize {
  let found: usize = 0;
  for (let i: usize = 0; i < count; i += 16) {
    const equal = i8x16.bitmask(i8x16.eq(v128.load(levels + i), i8x16.splat(level)));
    found += popcnt(equal & ((1 << (<i32>min<usize>(count - i, 16))) - 1));
  }
  return found;
}

/**
 * Converts INT96 (the nanoseconds of the day, and the Julian day) to microseconds. Returns false at a time that needs
 * care: one before 1900, far in the future, or finer than a microsecond.
 */
export function readInt96(from: usize, count: usize, to: usize): bool {
  for (let i: usize = 0; i < count; i++, from += 12) {
    const nanos = load<i64>(from);
    const days = <i64>load<i32>(from, 8) - 2_440_588;
    if (nanos < 0 || nanos % 1000 !== 0 || days < -25_567 || days > 3_000_000) return false;
    store<i64>(to + 8 * i, days * 86_400_000_000 + nanos / 1000);
  }
  return true;
}
