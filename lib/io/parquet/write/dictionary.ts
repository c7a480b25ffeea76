import type { Dictionary } from "../../../columnar/dictionary.js";
import { encodeDistinct } from "../../../columnar/hashing/distinct.js";
import { sliceVector } from "../../../columnar/slice.js";
import type { ScalarVector } from "../../../columnar/vector.js";
import { plainSize } from "./plain.js";

/** A column chunk's distinct values, and each value's code. */
export interface ChunkDictionary extends Dictionary {
  readonly bitWidth: number;
}

const MOST_BYTES = 2 ** 20;
const MOST_ENTRIES = 2 ** 17;
const SAMPLE_VALUES = 4096;

/** Returns null if PLAIN would be smaller. */
export function buildDictionary(
  values: ScalarVector,
  compressedSize: (values: ScalarVector) => number,
): ChunkDictionary | null {
  const { length, type } = values;
  if (length === 0 || type.kind === "boolean" || type.kind === "void") return null;
  const dictionary = encodeDistinct(values, MOST_ENTRIES);
  if (!dictionary) return null;
  const bitWidth = Math.max(1, bitsFor(dictionary.entries.length - 1));
  const size = plainSize(dictionary.entries);
  const [saved, codeBytes] = [plainSize(values) - size, (length * bitWidth) / 8];
  if (size > MOST_BYTES || saved <= codeBytes) return null;
  if (4 * size < saved) return { ...dictionary, bitWidth };
  // A close call: compression shrinks the values that a dictionary saves, but not its codes.
  const sample = sliceVector(values, 0, Math.min(length, SAMPLE_VALUES)) as ScalarVector;
  return (saved * compressedSize(sample)) / plainSize(sample) > codeBytes ? { ...dictionary, bitWidth } : null;
}

export function bitsFor(largest: number): number {
  return 32 - Math.clz32(largest);
}
