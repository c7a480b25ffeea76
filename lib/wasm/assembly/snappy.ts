// The Snappy block format. Every element starts with a tag, whose low two bits say whether it is a literal or a copy.
import { copyOver } from "./bytes";

/** For the tag of a copy with a short distance: its length, and above that the high bits of the distance. Otherwise 255. */
const COPIES = memory.data(4 * 256, 16);
for (let tag: u32 = 0; tag < 256; tag++) {
  const nearCopy = (((tag >> 2) & 7) + 4) | ((tag >> 5) << 16);
  store<u32>(COPIES + 4 * tag, (tag & 3) === 1 ? nearCopy : (tag & 3) === 2 ? (tag >> 2) + 1 : 255);
}

/** Decodes the elements that follow the length. Returns whether they are sound and fill `size` bytes exactly. */
export function snappyDecode(from: usize, length: usize, to: usize, size: usize): bool {
  const fromEnd = from + length;
  const toEnd = to + size;
  let write = to;
  while (from < fromEnd) {
    // Away from the ends, a short literal and a short copy take one move each, and need few checks.
    while (from + 48 < fromEnd && write + 48 < toEnd) {
      let word = load<u32>(from);
      if ((word & 3) === 0) {
        const count = ((word & 0xff) >> 2) + 1;
        if (count > 16) break;
        v128.store(write, v128.load(from, 1));
        write += count;
        word = load<u32>((from += count + 1));
      }
      const copy = load<u32>(COPIES + 4 * (word & 0xff));
      const distance = ((word >> 8) & (0xffff >> (8 * (word & 1)))) | (copy >> 8);
      if ((copy & 0xff) > min<u32>(distance, 16) || distance > <u32>(write - to)) break;
      v128.store(write, v128.load(write - distance));
      write += copy & 0xff;
      from += (word & 3) + 1;
    }
    const tag = <u32>load<u8>(from);
    const kind = tag & 3;
    let count = (tag >> 2) + 1;
    const next = load<u32>(++from);
    if (kind === 0) {
      if (count > 60) {
        from += count - 60;
        count = (next & (u32.MAX_VALUE >> (8 * (64 - count)))) + 1;
        if (from > fromEnd) return false;
      }
      if (count - 1 >= min<u32>(fromEnd - from, toEnd - write)) return false;
      if (count <= 128) inline.always(copyOver(write, from, count));
      else memory.copy(write, from, count);
      from += count;
    } else {
      const distance = select<u32>(((tag >> 5) << 8) | (next & 0xff), kind === 3 ? next : next & 0xffff, kind === 1);
      count = select<u32>(((tag >> 2) & 7) + 4, count, kind === 1);
      from += 1 << (kind - 1);
      if (distance - 1 >= <u32>(write - to) || count > <u32>(toEnd - write)) return false;
      if (distance >= 16 || distance >= count) inline.always(copyOver(write, write - distance, count));
      else repeat(write, distance, count);
    }
    write += count;
  }
  return from === fromEnd && write === toEnd;
}

/** A copy that overlaps its source repeats it. Each step doubles the pattern, until it is a word long. */
function repeat(write: usize, distance: usize, count: usize): void {
  const end = write + count;
  let read = write - distance;
  for (; write - read < 8; write += write - read) store<u64>(write, load<u64>(read));
  for (; write < end; write += 8, read += 8) store<u64>(write, load<u64>(read));
}

const TABLE_BITS: u32 = 15;
/** For each hash of four bytes, the low 16 bits of where they last were. So matches are sought within 64 KiB. */
const TABLE = memory.data(2 << TABLE_BITS, 16);

/** Encodes the elements that follow the length, and returns their size: at most 32 and a sixth more than the input's. */
export function snappyEncode(start: usize, length: usize, to: usize): usize {
  const end = start + length;
  const bits = min<u32>(TABLE_BITS, 33 - clz<u32>(length));
  memory.fill(TABLE, 0, 2 << bits);
  let write = to;
  let pending = start;
  // The longer it has found no match, the more bytes it skips.
  for (let at = start + 1, misses: usize = 32; at + 8 <= end;) {
    const word = load<u32>(at);
    const slot = slotOf(word, bits);
    let match = at - ((at - start - load<u16>(slot)) & 0xffff);
    store<u16>(slot, <u16>(at - start));
    if (load<u32>(match) !== word || match === at) {
      at += min<usize>(misses++ >> 5, 256);
      continue;
    }
    const matchEnd = endOfMatch(at + 4, match + 4, end);
    for (; at > pending && match > start && load<u8>(at - 1) === load<u8>(match - 1); at--) match--;
    if (at > pending) write = inline.always(putLiteral(write, pending, at - pending));
    write = inline.always(putCopy(write, at - match, matchEnd - at));
    store<u16>(slotOf(load<u32>(at + 1), bits), <u16>(at + 1 - start));
    store<u16>(slotOf(load<u32>(matchEnd - 1), bits), <u16>(matchEnd - 1 - start));
    at = pending = matchEnd;
    misses = 32;
  }
  return (pending < end ? putLiteral(write, pending, end - pending) : write) - to;
}

function slotOf(word: u32, bits: u32): usize {
  return TABLE + 2 * ((word * 0x9e3779b1) >> (32 - bits));
}

function endOfMatch(at: usize, match: usize, end: usize): usize {
  let difference = load<u64>(at) ^ load<u64>(match);
  while (difference === 0 && at < end) difference = load<u64>((at += 8)) ^ load<u64>((match += 8));
  return min(at + <usize>(ctz(difference) >> 3), end);
}

function putLiteral(write: usize, from: usize, count: usize): usize {
  if (count <= 60) {
    store<u8>(write, <u8>((count - 1) << 2));
    copyOver(write + 1, from, count);
    return write + 1 + count;
  }
  const lengthBytes = (<usize>(39 - clz<u32>(count - 1))) >> 3;
  store<u8>(write, <u8>((59 + lengthBytes) << 2));
  store<u32>(write, count - 1, 1);
  memory.copy(write + 1 + lengthBytes, from, count);
  return write + 1 + lengthBytes + count;
}

function putCopy(write: usize, distance: usize, count: usize): usize {
  // The last copy must have at least four bytes.
  for (; count > 64; write += 3) {
    const part: usize = count >= 68 ? 64 : 60;
    store<u32>(write, <u32>(2 | ((part - 1) << 2) | (distance << 8)));
    count -= part;
  }
  const isShort = (<usize>(count < 12)) & (<usize>(distance < 2048));
  const tag = select<usize>(1 | ((count - 4) << 2) | ((distance >> 8) << 5), 2 | ((count - 1) << 2), isShort);
  store<u32>(write, <u32>(tag | (distance << 8)));
  return write + 3 - isShort;
}
