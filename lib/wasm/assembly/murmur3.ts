// Spark's Murmur3, as columnar/hashing/murmur3.ts defines it. Each function folds value `i` into the hash at `slots[i]`.
import { intAt } from "./bytes";

function mix(hash: u32, word: u32): u32 {
  return rotl<u32>(hash ^ (rotl<u32>(word * 0xcc9e2d51, 15) * 0x1b873593), 13) * 5 + 0xe6546b64;
}

function finish(hash: u32, byteCount: u32): u32 {
  hash ^= byteCount;
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  return hash ^ (hash >> 16);
}

/** For integers of 4 or 8 bytes. */
export function murmurIntegers(values: usize, width: usize, slots: usize, count: usize, hashes: usize): void {
  for (let i: usize = 0; i < count; i++, values += width) {
    const at = hashes + 4 * intAt(slots, i);
    const hash = mix(load<u32>(at), load<u32>(values));
    store<u32>(at, finish(width === 8 ? mix(hash, load<u32>(values, 4)) : hash, width));
  }
}

export function murmurBytes(offsets: usize, data: usize, slots: usize, count: usize, hashes: usize): void {
  for (let i: usize = 0; i < count; i++) {
    const at = hashes + 4 * intAt(slots, i);
    const length = intAt(offsets, i + 1) - intAt(offsets, i);
    const end = data + length;
    let hash = load<u32>(at);
    for (; data + 4 <= end; data += 4) hash = mix(hash, load<u32>(data));
    for (; data < end; data++) hash = mix(hash, <u32>(<i32>load<i8>(data)));
    store<u32>(at, finish(hash, length));
  }
}
