import { allRows } from "../take.js";
import { wordsOf, type BytesVector, type ScalarVector, type Vector } from "../vector.js";
import { hashColumns, SEED, type Hashes } from "./hash-columns.js";

/** Spark's `xxhash64(columns...)` of each row: XXH64, each value seeded with the hash so far. */
export function xxhash64(columns: readonly Vector[], length: number): BigInt64Array {
  const hashes = new XxHash64(new BigUint64Array(length).fill(BigInt(SEED)));
  hashColumns(hashes, columns, length);
  return new BigInt64Array(hashes.state.buffer);
}

/** XXH64 of each value's own bytes, with no seed. A value is a string, or has four or eight bytes. */
export function plainXxhash64(vector: ScalarVector): BigUint64Array {
  const [hashes, slots] = [new XxHash64(new BigUint64Array(vector.length)), allRows(vector.length)];
  if (vector.layout === "bytes") hashes.addBytes(vector, slots);
  else if (vector.values.BYTES_PER_ELEMENT === 4) hashes.addInts(wordsOf(vector.values), slots);
  else hashes.addLongs(new BigInt64Array(vector.values.buffer, vector.values.byteOffset, vector.length), slots);
  return hashes.state;
}

// Every step is cut to 64 bits at once, which lets V8 keep it in a register and allocate no bigint.

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

class XxHash64 implements Hashes {
  constructor(readonly state: BigUint64Array) {}

  addInts(values: Int32Array, slots: Int32Array): void {
    const { state } = this;
    for (let i = 0; i < slots.length; i++) {
      state[slots[i]] = finish(mixInt(BigInt.asUintN(64, state[slots[i]] + PRIME_5 + 4n), BigInt(values[i] >>> 0)));
    }
  }

  addLongs(values: BigInt64Array, slots: Int32Array): void {
    const { state } = this;
    for (let i = 0; i < slots.length; i++) {
      state[slots[i]] = finish(mixLong(BigInt.asUintN(64, state[slots[i]] + PRIME_5 + 8n), values[i]));
    }
  }

  addBytes({ data, offsets }: BytesVector, slots: Int32Array): void {
    const { state } = this;
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    for (let i = 0; i < slots.length; i++)
      state[slots[i]] = hashBytes(view, offsets[i], offsets[i + 1], state[slots[i]]);
  }
}

/** A bigint variable that a loop carries can abort the optimising compiler of Node 20, so the hash is kept in memory. */
const running = new BigUint64Array(1);

function hashBytes(view: DataView, start: number, end: number, seed: bigint): bigint {
  let at = end - ((end - start) % 32);
  if (at > start) hashStripes(view, start, at, seed);
  else running[0] = seed + PRIME_5;
  running[0] += BigInt(end - start);
  for (; at + 8 <= end; at += 8) running[0] = mixLong(running[0], view.getBigUint64(at, true));
  for (; at + 4 <= end; at += 4) running[0] = mixInt(running[0], BigInt(view.getUint32(at, true)));
  for (; at < end; at++) running[0] = mixByte(running[0], BigInt(view.getUint8(at)));
  return finish(running[0]);
}

/** Long input goes through four lanes, 32 bytes at a time. */
function hashStripes(view: DataView, start: number, end: number, seed: bigint): void {
  const lanes = BigUint64Array.of(seed + PRIME_1 + PRIME_2, seed + PRIME_2, seed, seed - PRIME_1);
  for (let at = start, lane = 0; at < end; at += 8, lane = (lane + 1) & 3) {
    lanes[lane] = round(lanes[lane], view.getBigUint64(at, true));
  }
  running[0] = rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n);
  for (const lane of lanes) running[0] = (running[0] ^ round(0n, lane)) * PRIME_1 + PRIME_4;
}

function rotate(value: bigint, bits: bigint): bigint {
  return BigInt.asUintN(64, (value << bits) | (value >> (64n - bits)));
}

function round(lane: bigint, input: bigint): bigint {
  const sum = BigInt.asUintN(64, lane + input * PRIME_2);
  return BigInt.asUintN(64, ((sum << 31n) | (sum >> 33n)) * PRIME_1);
}

function mixLong(hash: bigint, input: bigint): bigint {
  const mixed = BigInt.asUintN(64, hash ^ round(0n, input));
  return BigInt.asUintN(64, ((mixed << 27n) | (mixed >> 37n)) * PRIME_1 + PRIME_4);
}

function mixInt(hash: bigint, input: bigint): bigint {
  const mixed = BigInt.asUintN(64, hash ^ (input * PRIME_1));
  return BigInt.asUintN(64, ((mixed << 23n) | (mixed >> 41n)) * PRIME_2 + PRIME_3);
}

function mixByte(hash: bigint, input: bigint): bigint {
  return BigInt.asUintN(64, rotate(BigInt.asUintN(64, hash ^ (input * PRIME_5)), 11n) * PRIME_1);
}

function finish(state: bigint): bigint {
  const first = BigInt.asUintN(64, (state ^ (state >> 33n)) * PRIME_2);
  const second = BigInt.asUintN(64, (first ^ (first >> 29n)) * PRIME_3);
  return BigInt.asUintN(64, second ^ (second >> 32n));
}
