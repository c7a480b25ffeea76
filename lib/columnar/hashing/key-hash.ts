import { smallDictionaryOf } from "../dictionary.js";
import { byteOrderedKeys } from "../sort/collation.js";
import { valueComparator } from "../sort/comparator.js";
import { allRows, takeInts, takeVector } from "../take.js";
import type { ListVector, StructVector, Vector } from "../vector.js";
import { murmur3 } from "./murmur3.js";
import { primaryKeys } from "./primary-keys.js";

/** The partitioning hash: Spark's `hash`, over collation keys and with the entries of maps sorted. */
export function keyHashes(keys: readonly Vector[], length: number): Int32Array {
  const dictionary = keys.length === 1 && smallDictionaryOf(keys[0]);
  if (dictionary) return takeInts(keyHashes([dictionary.entries], dictionary.entries.length), dictionary.codes);
  return murmur3(keys.map(normalised), length);
}

function normalised(vector: Vector): Vector {
  switch (vector.layout) {
    case "fixed":
      return vector;
    case "bytes":
      return byteOrderedKeys(vector) ?? primaryKeys(vector);
    case "list":
      return { ...vector, items: normalised(vector.type.kind === "map" ? entriesByKey(vector) : vector.items) };
    case "struct":
      return { ...vector, fields: vector.fields.map(normalised) };
  }
}

function entriesByKey({ items, offsets, length }: ListVector): Vector {
  const [keys] = (items as StructVector).fields;
  const compare = valueComparator(keys, keys);
  const order = allRows(items.length);
  for (let row = 0; row < length; row++) order.subarray(offsets[row], offsets[row + 1]).sort(compare);
  return takeVector(items, order);
}
