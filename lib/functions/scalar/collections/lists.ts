import { checkOffset } from "../../../columnar/allocator.js";
import { concatVectors } from "../../../columnar/concat.js";
import { sliceVector } from "../../../columnar/slice.js";
import { takeVector } from "../../../columnar/take.js";
import { repeatValue } from "../../../columnar/values.js";
import { listVector, type ListVector, type StructVector, type Vector } from "../../../columnar/vector.js";
import { withRoom } from "../../../common/arrays.js";
import type { SqlType } from "../../../types/sql-type.js";
import { presentFlags } from "../../kit/arrays.js";
import { allValid } from "../../kit/strict.js";

// List functions first compute the indices of the output items, and then gather them with one `takeVector`.

/** The index that selects a null. */
export const NO_ITEM = -1;

/** A growable array of item indices. */
class ItemPicker {
  length = 0;
  private indices = new Int32Array(256);

  add(item: number): void {
    if (this.length === this.indices.length) this.reserve(1);
    this.indices[this.length++] = item;
  }

  addRange(start: number, end: number): void {
    this.reserve(end - start);
    for (let item = start; item < end; item++) this.indices[this.length++] = item;
  }

  addRepeated(item: number, count: number): void {
    if (count <= 0) return;
    this.reserve(count);
    this.indices.fill(item, this.length, (this.length += count));
  }

  finish(): Int32Array {
    return this.indices.subarray(0, this.length);
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.indices.length) return;
    this.indices = withRoom(this.indices, checkOffset(this.length + extra));
  }
}

/** The type, length and validity of a null-intolerant function's result. */
export interface Shape {
  readonly type: SqlType;
  readonly length: number;
  readonly valid: Uint8Array | null;
}

export function shapeOf(type: SqlType, args: readonly Vector[]): Shape {
  return { type, length: args[0].length, valid: allValid(args) };
}

/** Builds lists from the items of `pool`. `pick` is not called for null rows. */
export function pickLists(
  { type, length, valid }: Shape,
  pool: Vector,
  pick: (row: number, picker: ItemPicker) => void,
): ListVector {
  const offsets = new Int32Array(length + 1);
  const picker = new ItemPicker();
  for (let row = 0; row < length; row++) {
    if (!valid || valid[row]) pick(row, picker);
    offsets[row + 1] = picker.length;
  }
  return listVector(type, offsets, takeOrNull(pool, picker.finish()), valid);
}

/** Takes the item that `find` returns for each row. `find` is not called for rows with a null argument. */
export function pickItems(pool: Vector, args: readonly Vector[], find: (row: number) => number): Vector {
  const valid = allValid(args);
  const chosen = new Int32Array(args[0].length);
  for (let row = 0; row < chosen.length; row++) chosen[row] = valid && !valid[row] ? NO_ITEM : find(row);
  return takeOrNull(pool, chosen);
}

export function takeOrNull(pool: Vector, chosen: Int32Array): Vector {
  if (!chosen.includes(NO_ITEM)) return takeVector(pool, chosen);
  const present = chosen.filter((item) => item !== NO_ITEM);
  const withNull = concatVectors([repeatValue(pool.type, null, 1), takeVector(pool, present)]);
  const sources = new Int32Array(chosen.length);
  for (let i = 0, next = 1; i < chosen.length; i++) if (chosen[i] !== NO_ITEM) sources[i] = next++;
  return takeVector(withNull, sources);
}

/** Drops unreferenced items: those before the first row, after the last, or in a null row. */
export function packed(vector: Vector, valid = vector.valid): ListVector {
  const { type, length, offsets, items } = vector as ListVector;
  if (valid?.some((flag, row) => !flag && offsets[row + 1] > offsets[row])) {
    return pickLists({ type, length, valid }, items, (row, picker) => picker.addRange(offsets[row], offsets[row + 1]));
  }
  const [first] = offsets;
  const rebased = first === 0 ? offsets : offsets.map((offset) => offset - first);
  return listVector(type, rebased, sliceVector(items, first, offsets[length]), valid);
}

/** The row of each item of packed lists. */
export function ownersOf({ offsets, length }: Pick<ListVector, "offsets" | "length">): Int32Array {
  const owners = new Int32Array(offsets[length]);
  for (let row = 0; row < length; row++) {
    for (let item = offsets[row]; item < offsets[row + 1]; item++) owners[item] = row;
  }
  return owners;
}

/** Concatenates the lists in each row. */
export function joined(type: SqlType, vectors: readonly Vector[]): ListVector {
  const lists = vectors.map((vector) => packed(vector));
  return pickLists(shapeOf(type, lists), concatVectors(lists.map(({ items }) => items)), (row, picker) => {
    let base = 0;
    for (const { offsets, items } of lists) {
      picker.addRange(base + offsets[row], base + offsets[row + 1]);
      base += items.length;
    }
  });
}

export function keepItems(list: ListVector, type: SqlType, test: (item: number, row: number) => boolean): ListVector {
  const { offsets, items } = list;
  return pickLists({ ...list, type }, items, (row, picker) => {
    for (let item = offsets[row]; item < offsets[row + 1]; item++) if (test(item, row)) picker.add(item);
  });
}

/** Pads each row's lists with nulls to the longest. Returns the shared offsets and each input's items. */
export function zipped(lists: readonly ListVector[]): { offsets: Int32Array; sides: Vector[] } {
  const { length } = lists[0];
  const valid = allValid(lists);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    let longest = 0;
    if (!valid || valid[row]) for (const list of lists) longest = Math.max(longest, sizeAt(list, row));
    offsets[row + 1] = checkOffset(offsets[row] + longest);
  }
  const sides = lists.map((list) => {
    return pickLists({ ...list, valid }, list.items, (row, picker) => {
      picker.addRange(list.offsets[row], list.offsets[row + 1]);
      picker.addRepeated(NO_ITEM, offsets[row + 1] - offsets[row] - sizeAt(list, row));
    }).items;
  });
  return { offsets, sides };
}

export function sizeAt({ offsets }: ListVector, row: number): number {
  return offsets[row + 1] - offsets[row];
}

export function isPresent({ valid }: Vector, row: number): boolean {
  return !valid || valid[row] === 1;
}

/** The keys and the values of maps. */
export function entriesOf({ items }: ListVector): readonly Vector[] {
  return (items as StructVector).fields;
}

/** Packs the lists, and nulls out each list that contains a null. */
export function withoutNullItems(vector: Vector): ListVector {
  const list = packed(vector);
  const present = list.items.valid;
  if (!present?.includes(0)) return list;
  const valid = presentFlags(list).slice();
  ownersOf(list).forEach((row, item) => (valid[row] &= present[item]));
  return packed(list, valid);
}
