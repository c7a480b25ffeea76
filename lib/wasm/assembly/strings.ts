import { equalBytes, headOf, intAt } from "./bytes";

/**
 * Flags the strings that match a LIKE pattern whose only wildcard is `%`. Its two or more `parts` are what lies around
 * those: a string starts with the first, ends with the last, and has the others in order between.
 */
export function matchParts(
  offsets: usize,
  data: usize,
  count: usize,
  partOffsets: usize,
  parts: usize,
  partCount: usize,
  flags: usize,
): void {
  const firstLength = intAt(partOffsets, 1);
  const last = intAt(partOffsets, partCount - 1);
  const lastLength = intAt(partOffsets, partCount) - last;
  for (let row: usize = 0; row < count; row++) {
    const length = intAt(offsets, row + 1) - intAt(offsets, row);
    const end = data + length - lastLength;
    const fits = length >= firstLength + lastLength;
    let at =
      fits && equalBytes(data, parts, firstLength) && equalBytes(end, parts + last, lastLength)
        ? data + firstLength
        : 0;
    for (let part: usize = 1; at && part < partCount - 1; part++) {
      const start = intAt(partOffsets, part);
      at = endOfFirst(at, end, parts + start, intAt(partOffsets, part + 1) - start);
    }
    store<u8>(flags + row, <u8>(at !== 0));
    data += length;
  }
}

/** Where the first occurrence of a part ends, or 0. It tests 16 places at once for the part's first and last bytes. */
function endOfFirst(at: usize, end: usize, part: usize, length: usize): usize {
  if (length === 0) return at;
  const first = v128.load8_splat(part);
  const last = v128.load8_splat(part + length - 1);
  for (; at + length <= end; at += 16) {
    const both = v128.and(i8x16.eq(v128.load(at), first), i8x16.eq(v128.load(at + length - 1), last));
    for (let places = i8x16.bitmask(both); places; places &= places - 1) {
      const place = at + ctz(places);
      if (place + length > end) return 0;
      if (equalBytes(place, part, length)) return place + length;
    }
  }
  return 0;
}

/** Flips the case of the 26 letters from `firstLetter`, and returns whether all the bytes are ASCII. */
export function flipCase(from: usize, length: usize, firstLetter: u8, to: usize): bool {
  let high = 0;
  for (let i: usize = 0; i < length; i += 16) {
    const bytes = v128.load(from + i);
    const letters = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(<i8>firstLetter)), i8x16.splat(26));
    v128.store(to + i, v128.xor(bytes, v128.and(letters, i8x16.splat(0x20))));
    high |= i8x16.bitmask(bytes) & ((1 << (<i32>min<usize>(length - i, 16))) - 1);
  }
  return high === 0;
}

/** Flags each string that differs from the one before it. */
export function markStringChanges(offsets: usize, data: usize, count: usize, changes: usize): void {
  for (let row: usize = 1; row < count; row++) {
    const before = intAt(offsets, row) - intAt(offsets, row - 1);
    if (intAt(offsets, row + 1) - intAt(offsets, row) !== before || !equalBytes(data, data + before, before))
      store<u8>(changes + row, 1);
    data += before;
  }
}

/** Sets each flag to bit 0, 1 or 2 of `outcomes`, as the left string is less than, equal to or greater than the right. */
export function compareStrings(
  outcomes: u32,
  leftOffsets: usize,
  left: usize,
  rightOffsets: usize,
  right: usize,
  count: usize,
  flags: usize,
): void {
  for (let row: usize = 0; row < count; row++) {
    const leftLength = intAt(leftOffsets, row + 1) - intAt(leftOffsets, row);
    const rightLength = intAt(rightOffsets, row + 1) - intAt(rightOffsets, row);
    const shared = min(leftLength, rightLength);
    let at: usize = 0;
    while (at + 8 < shared && load<u64>(left + at) === load<u64>(right + at)) at += 8;
    const x = headOf(left + at, shared - at);
    const y = headOf(right + at, shared - at);
    // Little-endian words first differ at their lowest unequal byte.
    const place = ctz(x ^ y) & 56;
    const difference =
      x === y ? <i32>(leftLength - rightLength) : <i32>((x >> place) & 0xff) - <i32>((y >> place) & 0xff);
    store<u8>(flags + row, (outcomes >> (<u32>(difference >= 0) + <u32>(difference > 0))) & 1);
    left += leftLength;
    right += rightLength;
  }
}
