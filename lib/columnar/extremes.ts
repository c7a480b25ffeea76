import { BINARY, isFloating } from "../types/sql-type.js";
import { filled, runKernel } from "../wasm/run-kernel.js";
import { compacted, smallDictionaryOf } from "./dictionary.js";
import { valueComparator } from "./sort/comparator.js";
import { takeVector } from "./take.js";
import { usedBytes, widthOf, type ScalarVector } from "./vector.js";

/** The least and the greatest of one or more values, none of them null, as two rows. Strings compare as bytes. */
export function extremesOf(given: ScalarVector): ScalarVector {
  const dictionary = smallDictionaryOf(given);
  const vector = dictionary ? compacted(dictionary).entries : given;
  const rows = new Int32Array(2);
  if (findInWasm(vector, rows) === null) {
    const plain = vector.layout === "bytes" ? { ...vector, type: BINARY } : vector;
    const compare = valueComparator(plain, plain);
    for (let row = 1; row < vector.length; row++) {
      if (compare(row, rows[0]) < 0) rows[0] = row;
      else if (compare(row, rows[1]) > 0) rows[1] = row;
    }
  }
  return takeVector(vector, rows) as ScalarVector;
}

function findInWasm(vector: ScalarVector, rows: Int32Array): number | null {
  const { type, length } = vector;
  if (vector.layout === "bytes")
    return runKernel("stringExtremes", vector.offsets, usedBytes(vector), length, filled(rows));
  const width = widthOf(type);
  if (width !== 4 && width !== 8) return null;
  return runKernel("numberExtremes", vector.values, width, Number(isFloating(type)), length, filled(rows));
}
