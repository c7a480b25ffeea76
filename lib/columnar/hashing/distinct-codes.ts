import { runKernel, updated } from "../../wasm/run-kernel.js";
import { dictionaryOf, renumbered } from "../dictionary.js";
import { takeVector } from "../take.js";
import { inTask } from "../task-memory.js";
import type { Vector } from "../vector.js";

/** Hashing a string costs several times what renumbering a code does, so even a large dictionary is worth using. */
const MOST_STRINGS_PER_ROW = 32;

/**
 * For dictionary vectors with few combinations of entries: the combinations that occur, in the order in which they
 * first do, and each row's number among them.
 */
export function distinctCodes(keys: readonly Vector[], length: number): { keys: Vector[]; codes: Int32Array } | null {
  const dictionaries = keys.flatMap((key) => dictionaryOf(key) ?? []);
  if (keys.length === 0 || dictionaries.length < keys.length) return null;
  // Columns from one side of a join share their codes, and so count once.
  const radixes = new Map(dictionaries.map(({ codes, entries }) => [codes, entries.length]));
  const combinations = [...radixes.values()].reduce((product, radix) => product * radix);
  const hasStrings = keys.some(({ layout }) => layout === "bytes");
  if (combinations > length * (hasStrings ? MOST_STRINGS_PER_ROW : 1 / 2)) return null;
  const { codes, used } = renumbered(mixedRadix(radixes), combinations);
  const digits = new Map<Int32Array, Int32Array>();
  let unit = combinations;
  for (const [own, radix] of radixes) {
    unit /= radix;
    digits.set(own, radixes.size === 1 ? used : used.map((combination) => Math.floor(combination / unit) % radix));
  }
  return { keys: dictionaries.map((own) => takeVector(own.entries, digits.get(own.codes)!)), codes };
}

function mixedRadix(radixes: ReadonlyMap<Int32Array, number>): Int32Array {
  const [[first], ...others] = radixes;
  if (others.length === 0) return first;
  const numbers = inTask(Int32Array, first.length);
  numbers.set(first);
  for (const [digits, radix] of others) {
    if (runKernel("appendDigits", updated(numbers), radix, digits, digits.length) === null)
      digits.forEach((digit, row) => (numbers[row] = numbers[row] * radix + digit));
  }
  return numbers;
}
