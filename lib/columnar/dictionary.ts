import type { SqlType } from "../types/sql-type.js";
import { runKernel, filled, scratch } from "../wasm/run-kernel.js";
import { takeInts, takeValidity, takeVector } from "./take.js";
import { inTask, memoryOfNow, shortened } from "./task-memory.js";
import { structVector, type FixedArray, type ScalarVector, type Vector } from "./vector.js";

/**
 * Row `i` of a dictionary vector is row `codes[i]` of its `entries`, null or not. Entries may repeat, or be unused. A
 * filter's selection is the same thing, with the unfiltered column for entries.
 */
export interface Dictionary {
  readonly entries: ScalarVector;
  readonly codes: Int32Array;
}

/** Columns that come from one side of a join share their codes, and so can share them after a selection too. */
export type CodeCache = Map<Int32Array, { readonly rows: Int32Array; readonly codes: Int32Array }>;

/** The same rows as `takeVector` gives, but not copied until something reads them. */
export function dictionaryVector(entries: Vector, codes: Int32Array, cache?: CodeCache): Vector {
  const inner = dictionaryOf(entries);
  if (inner) {
    const known = cache?.get(inner.codes);
    const taken = known?.rows === codes ? known.codes : takeInts(inner.codes, codes);
    cache?.set(inner.codes, { rows: codes, codes: taken });
    return dictionaryVector(inner.entries, taken);
  }
  if (entries.layout === "list") return takeVector(entries, codes);
  if (entries.layout !== "struct") return new DictionaryVector({ entries, codes }) as unknown as Vector;
  const fields = entries.fields.map((field) => dictionaryVector(field, codes, cache));
  return structVector(entries.type, codes.length, fields, takeValidity(entries.valid, codes));
}

/** For a kernel that can work on the encoding. Any other reads the vector's arrays as usual. */
export function dictionaryOf(vector: Vector): Dictionary | undefined {
  return vector instanceof DictionaryVector ? vector.dictionary : undefined;
}

/** The vector's dictionary, if its entries repeat enough to make it worth working on them in place of the rows. */
export function smallDictionaryOf(vector: Vector): Dictionary | undefined {
  const dictionary = dictionaryOf(vector);
  return dictionary && 2 * dictionary.entries.length <= vector.length ? dictionary : undefined;
}

/** Keeps only the entries that some row uses, in the order of their first use. */
export function compacted({ entries, codes }: Dictionary): Dictionary {
  const { used, codes: newCodes } = renumbered(codes, entries.length);
  return { entries: takeVector(entries, used) as ScalarVector, codes: newCodes };
}

/** Renumbers codes that are under `limit` in the order of their first use. `used` has the old code of each. */
export function renumbered(old: Int32Array, limit: number): { codes: Int32Array; used: Int32Array } {
  const [codes, used] = [inTask(Int32Array, old.length), inTask(Int32Array, limit)];
  const count =
    runKernel("compactCodes", old, old.length, limit, scratch(used.byteLength), filled(codes), filled(used)) ??
    compactCodes(old, codes, used);
  return { codes, used: shortened(used, count) };
}

function compactCodes(codes: Int32Array, newCodes: Int32Array, used: Int32Array): number {
  const numbers = new Int32Array(used.length).fill(-1);
  let count = 0;
  codes.forEach((code, row) => {
    if (numbers[code] < 0) used[(numbers[code] = count++)] = code;
    newCodes[row] = numbers[code];
  });
  return count;
}

/** Lifts a function of each row, so that it runs once for each entry that a small dictionary's rows use. */
export function perEntry(compute: (vector: Vector) => Vector): (vector: Vector) => Vector {
  return (vector) => {
    const dictionary = smallDictionaryOf(vector);
    if (!dictionary) return compute(vector);
    const { entries, codes } = compacted(dictionary);
    return dictionaryVector(compute(entries), codes);
  };
}

/** Its arrays are getters that decode it once. They are its own properties, so a copy of it is a flat vector. */
class DictionaryVector {
  readonly layout: ScalarVector["layout"];
  readonly type: SqlType;
  readonly length: number;
  readonly valid: Uint8Array | null;
  readonly #dictionary: Dictionary;
  readonly #withMemory = memoryOfNow();
  #flat: Vector | undefined;

  static readonly #arrays = {
    fixed: { values: DictionaryVector.#getter("values") },
    bytes: { offsets: DictionaryVector.#getter("offsets"), data: DictionaryVector.#getter("data") },
  };

  constructor(dictionary: Dictionary) {
    const { entries, codes } = (this.#dictionary = dictionary);
    [this.layout, this.type, this.length] = [entries.layout, entries.type, codes.length];
    this.valid = takeValidity(entries.valid, codes);
    Object.defineProperties(this, DictionaryVector.#arrays[entries.layout]);
  }

  /** A selection that has been copied out is of no further use. */
  get dictionary(): Dictionary | undefined {
    return this.#flat && this.#dictionary.entries.length >= this.length ? undefined : this.#dictionary;
  }

  static #getter(name: "values" | "offsets" | "data"): PropertyDescriptor {
    return {
      enumerable: true,
      get(this: DictionaryVector) {
        const { entries, codes } = this.#dictionary;
        this.#flat ??= this.#withMemory(() => takeVector({ ...entries, valid: null }, codes));
        return (this.#flat as unknown as Record<typeof name, FixedArray>)[name];
      },
    };
  }
}
