import { keyComparator, type Comparator } from "../../../columnar/sort/comparator.js";
import { allRows } from "../../../columnar/take.js";
import type { Vector } from "../../../columnar/vector.js";
import { isFloating } from "../../../types/sql-type.js";
import { doublesOf, narrowed } from "../../kit/arrays.js";

/** Up to this many items, comparing pairs is faster than sorting. */
const FEW = 16;

/** For each item of packed lists, the index of the first equal item in its list. Nulls are equal to each other. */
export function firstEquals(offsets: Int32Array, items: Vector): Int32Array {
  const compare = keyComparator(items, items);
  const firsts = allRows(items.length);
  for (let row = 0; row < offsets.length - 1; row++) {
    const [start, end] = [offsets[row], offsets[row + 1]];
    if (end - start <= FEW) matchPairs(firsts, start, end, compare);
    else matchSorted(firsts, start, end, compare);
  }
  return firsts;
}

function matchPairs(firsts: Int32Array, start: number, end: number, compare: Comparator): void {
  for (let item = start + 1; item < end; item++) {
    let first = start;
    while (first < item && compare(first, item) !== 0) first++;
    firsts[item] = first;
  }
}

function matchSorted(firsts: Int32Array, start: number, end: number, compare: Comparator): void {
  const sorted = firsts.slice(start, end).sort(compare);
  for (let i = 1; i < sorted.length; i++) {
    if (compare(sorted[i - 1], sorted[i]) === 0) firsts[sorted[i]] = firsts[sorted[i - 1]];
  }
}

/** Normalises -0.0 to 0.0, as set elements and map keys require. */
export function withoutNegativeZero(vector: Vector): Vector {
  if (vector.layout === "list") return { ...vector, items: withoutNegativeZero(vector.items) };
  if (vector.layout === "struct") return { ...vector, fields: vector.fields.map(withoutNegativeZero) };
  if (!isFloating(vector.type)) return vector;
  const normalised = doublesOf(vector).map((value) => value + 0);
  return narrowed(vector.type, normalised, vector.valid);
}

/** A stable, in-place sort of the indices from `start` to `end`. */
export function sortRange(order: Int32Array, start: number, end: number, compare: Comparator): void {
  if (end - start > FEW) {
    order.subarray(start, end).sort(compare);
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const item = order[next];
    let at = next;
    for (; at > start && compare(order[at - 1], item) > 0; at--) order[at] = order[at - 1];
    order[at] = item;
  }
}
