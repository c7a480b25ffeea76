import {
  elementsPerRow,
  type BytesVector,
  type FixedVector,
  type ListVector,
  type StructVector,
  type Vector,
} from "../vector.js";
import { byteOrderedKeys, unicodeComparator } from "./collation.js";

/** One key of a sort: a column of the batch, and its direction. */
export interface SortKey {
  readonly column: number;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

export const ascendingKey = (column: number): SortKey => ({ column, ascending: true, nullsFirst: true });

/** Compares row `i` of one input with row `j` of another: negative if it comes first, zero if they tie. */
export type Comparator = (i: number, j: number) => number;

/** The definition of order. Every faster way of sorting must agree with it. */
export function rowComparator(keys: readonly SortKey[], a: readonly Vector[], b: readonly Vector[] = a): Comparator {
  return firstDifference(keys.map((key) => keyComparator(a[key.column], b[key.column], key.ascending, key.nullsFirst)));
}

function firstDifference(comparators: readonly Comparator[]): Comparator {
  if (comparators.length === 1) return comparators[0];
  return (i, j) => {
    for (const compare of comparators) {
      const order = compare(i, j);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** The direction and the place of nulls apply to a key as a whole. Inside an array or a struct, null is smallest. */
export function keyComparator(a: Vector, b: Vector, ascending = true, nullsFirst = true): Comparator {
  const compare = valueComparator(a, b);
  if (ascending && !a.valid && !b.valid) return compare;
  return (i, j) => {
    const left = a.valid?.[i] ?? 1;
    const right = b.valid?.[j] ?? 1;
    if (left && right) return ascending ? compare(i, j) : 0 - compare(i, j);
    return nullsFirst ? left - right : right - left;
  };
}

/** Ascending order of values that are not null, in two vectors of one type. */
export function valueComparator(a: Vector, b: Vector): Comparator {
  switch (a.layout) {
    case "fixed":
      return elementsPerRow(a.type) === 1 ? numberComparator(a, b as FixedVector) : wideComparator(a, b as FixedVector);
    case "bytes": {
      const [left, right] = [byteOrderedKeys(a), byteOrderedKeys(b as BytesVector)];
      return left && right ? bytesComparator(left, right) : unicodeComparator(a, b as BytesVector);
    }
    case "list":
      return listComparator(a, b as ListVector);
    case "struct":
      return firstDifference(a.fields.map((field, at) => keyComparator(field, (b as StructVector).fields[at])));
  }
}

/** NaN equals itself and is above everything else; -0.0 equals 0.0. */
function numberComparator({ values: a }: FixedVector, { values: b }: FixedVector): Comparator {
  return (i, j) => (a[i] < b[j] ? -1 : a[i] > b[j] ? 1 : Number(a[i] !== a[i]) - Number(b[j] !== b[j]));
}

/** A 128-bit decimal is a signed high half, then an unsigned low half. */
function wideComparator(left: FixedVector, right: FixedVector): Comparator {
  const [a, b] = [left.values as BigInt64Array, right.values as BigInt64Array];
  return (i, j) => Number(a[2 * i + 1] - b[2 * j + 1] || BigInt.asUintN(64, a[2 * i]) - BigInt.asUintN(64, b[2 * j]));
}

/** Unsigned bytes, which for UTF-8 is the order of code points and not JavaScript's order of UTF-16 units. */
function bytesComparator(
  { data: a, offsets: aOffsets }: BytesVector,
  { data: b, offsets: bOffsets }: BytesVector,
): Comparator {
  return (i, j) => {
    const leftEnd = aOffsets[i + 1];
    const rightEnd = bOffsets[j + 1];
    let left = aOffsets[i];
    let right = bOffsets[j];
    for (; left < leftEnd && right < rightEnd; left++, right++) if (a[left] !== b[right]) return a[left] - b[right];
    return leftEnd - left - (rightEnd - right);
  };
}

/** Element by element; an array that is a prefix of another comes first. */
function listComparator(a: ListVector, b: ListVector): Comparator {
  const compareItems = keyComparator(a.items, b.items);
  return (i, j) => {
    const [leftEnd, rightEnd] = [a.offsets[i + 1], b.offsets[j + 1]];
    let left = a.offsets[i];
    let right = b.offsets[j];
    for (; left < leftEnd && right < rightEnd; left++, right++) {
      const order = compareItems(left, right);
      if (order !== 0) return order;
    }
    return leftEnd - left - (rightEnd - right);
  };
}

/** The same keys, for a batch that has only the key columns. */
export function keysInOrder(keys: readonly SortKey[]): SortKey[] {
  return keys.map((key, column) => ({ ...key, column }));
}
