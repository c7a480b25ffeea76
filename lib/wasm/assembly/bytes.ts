// Helpers for short strings. They work 8 or 16 bytes at a time, and so read and write a little past the end.

/** What this copies too much, the next string overwrites. */
export function copyOver(to: usize, from: usize, length: usize): void {
  v128.store(to, v128.load(from));
  for (let i: usize = 16; i < length; i += 16) v128.store(to + i, v128.load(from + i));
}

/** The first eight bytes, with zeros for those past `length`. */
export function headOf(at: usize, length: usize): u64 {
  return load<u64>(at) & select<u64>(-1, ((<u64>1) << (8 * length)) - 1, length >= 8);
}

export const GOLDEN: u64 = 0x9e3779b97f4a7c15;

/** The high bits are the good ones. */
export function hashBytes(at: usize, length: usize): u32 {
  let hash = <u64>length * GOLDEN;
  for (; length > 8; at += 8, length -= 8) hash = rotl<u64>((hash ^ load<u64>(at)) * GOLDEN, 29);
  return <u32>(((hash ^ headOf(at, length)) * GOLDEN) >> 32);
}

export function equalBytes(a: usize, b: usize, length: usize): bool {
  for (; length > 8; a += 8, b += 8, length -= 8) if (load<u64>(a) !== load<u64>(b)) return false;
  return headOf(a, length) === headOf(b, length);
}

/** Element `i` of an array of 32-bit numbers. */
export function intAt(array: usize, i: usize): usize {
  return load<u32>(array + 4 * i);
}

export function setInt(array: usize, i: usize, value: usize): void {
  store<u32>(array + 4 * i, <u32>value);
}
