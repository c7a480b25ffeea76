import { runKernel, updated } from "../../wasm/run-kernel.js";
import { inTask } from "../task-memory.js";
import { usedBytes, wordsOf, type BytesVector, type Vector } from "../vector.js";
import { hashColumns, SEED, type Hashes } from "./hash-columns.js";

/** Spark's `hash(columns...)` of each row: 32-bit Murmur3, each value seeded with the hash so far. */
export function murmur3(columns: readonly Vector[], length: number): Int32Array {
  const hashes = new Murmur3(inTask(Int32Array, length).fill(SEED));
  hashColumns(hashes, columns, length);
  return hashes.state;
}

export function murmur3OfLong(low: number, high: number, seed: number): number {
  return finish(mix(mix(seed, low), high), 8);
}

class Murmur3 implements Hashes {
  constructor(readonly state: Int32Array) {}

  addInts(values: Int32Array, slots: Int32Array): void {
    const { state } = this;
    if (runKernel("murmurIntegers", values, 4, slots, slots.length, updated(state)) !== null) return;
    for (let i = 0; i < slots.length; i++) state[slots[i]] = finish(mix(state[slots[i]], values[i]), 4);
  }

  addLongs(values: BigInt64Array, slots: Int32Array): void {
    const { state } = this;
    if (runKernel("murmurIntegers", values, 8, slots, slots.length, updated(state)) !== null) return;
    const words = wordsOf(values);
    for (let i = 0; i < slots.length; i++)
      state[slots[i]] = murmur3OfLong(words[2 * i], words[2 * i + 1], state[slots[i]]);
  }

  addBytes(vector: BytesVector, slots: Int32Array): void {
    const [{ state }, { data, offsets }] = [this, vector];
    if (runKernel("murmurBytes", offsets, usedBytes(vector), slots, slots.length, updated(state)) !== null) return;
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    for (let i = 0; i < slots.length; i++) {
      const end = offsets[i + 1];
      let hash = state[slots[i]];
      let at = offsets[i];
      for (; at + 4 <= end; at += 4) hash = mix(hash, view.getInt32(at, true));
      // Unlike standard Murmur3, Spark mixes each trailing byte as a signed word of its own.
      for (; at < end; at++) hash = mix(hash, view.getInt8(at));
      state[slots[i]] = finish(hash, end - offsets[i]);
    }
  }
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finish(state: number, byteCount: number): number {
  let hash = state ^ byteCount;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
