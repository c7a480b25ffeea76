import { BINARY, type Collation } from "../../types/sql-type.js";
import { BytesBuilder } from "../bytes-builder.js";
import { decodeUtf8 } from "../utf8.js";
import type { BytesVector } from "../vector.js";

function collationOf({ type }: BytesVector): Collation {
  return type.kind === "string" ? type.collation : "UTF8_BINARY";
}

/** Bytes whose plain order is the order of the values, or null for a Unicode collation: `Intl` gives no such keys. */
export function byteOrderedKeys(vector: BytesVector): BytesVector | null {
  const collation = collationOf(vector);
  if (collation === "UTF8_BINARY") return vector;
  return collation === "UTF8_LCASE" ? lowerCaseKeys(vector) : null;
}

const lowered = new WeakMap<BytesVector, BytesVector>();

function lowerCaseKeys(vector: BytesVector): BytesVector {
  let keys = lowered.get(vector);
  if (!keys) {
    const { data, offsets, length } = vector;
    const builder = new BytesBuilder(length, offsets[length] - offsets[0]);
    for (let row = 0; row < length; row++) {
      // Spark lowers each code point by itself, so both forms of sigma are one letter.
      builder.appendText(
        decodeUtf8(data, offsets[row], offsets[row + 1])
          .toLowerCase()
          .replaceAll("ς", "σ"),
      );
      builder.endRow();
    }
    lowered.set(vector, (keys = builder.finish(BINARY, vector.valid)));
  }
  return keys;
}

const collators = new Map<Collation, Intl.Collator>();

export function unicodeCollator(collation: Collation): Intl.Collator {
  let collator = collators.get(collation);
  if (!collator) {
    // English has ICU's root order, which is Spark's UNICODE.
    collator = new Intl.Collator("en", { sensitivity: collation === "UNICODE_CI" ? "accent" : "variant" });
    collators.set(collation, collator);
  }
  return collator;
}

export function unicodeComparator(a: BytesVector, b: BytesVector): (i: number, j: number) => number {
  const { compare } = unicodeCollator(collationOf(a));
  const left = decodeOnce(a);
  const right = a === b ? left : decodeOnce(b);
  return (i, j) => compare(left(i), right(j));
}

function decodeOnce({ data, offsets, length }: BytesVector): (row: number) => string {
  const texts = new Array<string | undefined>(length);
  return (row) => (texts[row] ??= decodeUtf8(data, offsets[row], offsets[row + 1]));
}
