import type { Batch } from "../../../columnar/batch.js";
import { concatVectors } from "../../../columnar/concat.js";
import { KeyTable } from "../../../columnar/hashing/key-table.js";
import { sliceVector } from "../../../columnar/slice.js";
import type { SortKey } from "../../../columnar/sort/comparator.js";
import { sortedRows } from "../../../columnar/sort/sort-rows.js";
import { takeVector } from "../../../columnar/take.js";
import { vectorFromValues } from "../../../columnar/values.js";
import { fixedVector, listVector, type ListVector, type StructVector, type Vector } from "../../../columnar/vector.js";
import { concatArrays, withRoom } from "../../../common/arrays.js";
import { arrayOf, DOUBLE, INT, type SqlType } from "../../../types/sql-type.js";
import { doublesOf, intsOf } from "../../kit/arrays.js";
import type { Accumulator } from "../definition.js";
import { keepRows, tupleOf } from "./numbers.js";

/** A list of rows for each group: those of group `i` are from `offsets[i]` up to `offsets[i + 1]`. */
export interface Lists {
  readonly offsets: Int32Array;
  readonly columns: readonly Vector[];
}

/** Buffers input rows until they are grouped into lists. */
interface Bag {
  add(groupIds: Int32Array, columns: readonly Vector[]): void;
  contents(): [groupIds: Int32Array, columns: readonly Vector[]];
}

export interface ListRule {
  readonly bag: Bag;
  /** Returns a filter on the input rows, and the columns to buffer. */
  select(args: readonly Vector[]): [flags: Uint8Array | null, columns: readonly Vector[]];
  /** Shrinks the lists before they are emitted as a partial aggregate. */
  shorten?(lists: Lists): Lists;
  finish(lists: Lists): Vector;
}

/** An accumulator that buffers its input rows in order. */
export function listAccumulator({ bag, select, shorten, finish }: ListRule): Accumulator {
  let count = 0;
  const lists = () => intoLists(...bag.contents(), count);
  return {
    resize: (groupCount) => void (count = groupCount),
    update(groupIds, args) {
      const [flags, columns] = select(args);
      bag.add(...keepRows(flags, groupIds, columns));
    },
    merge(groupIds, state) {
      const { offsets, items, length } = state as ListVector;
      bag.add(idPerItem(offsets, groupIds), (sliceVector(items, offsets[0], offsets[length]) as StructVector).fields);
    },
    state() {
      const { offsets, columns } = shorten?.(lists()) ?? lists();
      const items = tupleOf(columns);
      return listVector(arrayOf(items.type), offsets, items);
    },
    finish: () => finish(lists()),
  };
}

export function everyRow(types: readonly SqlType[]): Bag {
  const ids: Int32Array[] = [];
  const parts: (readonly Vector[])[] = [types.map((type) => vectorFromValues(type, []))];
  return {
    add(groupIds, columns) {
      ids.push(groupIds.slice());
      parts.push(columns);
    },
    contents: () => [concatArrays(Int32Array, ids), types.map((_, i) => concatVectors(parts.map((part) => part[i])))],
  };
}

/** Buffers distinct values with their total weights. A row's weight is its second column, or 1 without one. */
export function weightedValues(type: SqlType): Bag {
  const table = new KeyTable([INT, type]);
  let totals = new Float64Array(0);
  return {
    add(groupIds, [values, weightColumn]) {
      const entries = table.add([fixedVector(INT, groupIds), values], groupIds.length);
      const weights = weightColumn ? doublesOf(weightColumn) : null;
      totals = withRoom(totals, table.size);
      for (let row = 0; row < entries.length; row++) totals[entries[row]] += weights === null ? 1 : weights[row];
    },
    contents() {
      const [groupIds, values] = table.keys();
      return [intsOf(groupIds), [values, fixedVector(DOUBLE, totals.subarray(0, table.size))]];
    },
  };
}

/** A counting sort by group. */
function intoLists(groupIds: Int32Array, columns: readonly Vector[], groupCount: number): Lists {
  const offsets = new Int32Array(groupCount + 1);
  for (let row = 0; row < groupIds.length; row++) offsets[groupIds[row] + 1]++;
  for (let group = 0; group < groupCount; group++) offsets[group + 1] += offsets[group];
  const next = offsets.slice();
  const rows = new Int32Array(groupIds.length);
  for (let row = 0; row < groupIds.length; row++) rows[next[groupIds[row]]++] = row;
  return { offsets, columns: columns.map((column) => takeVector(column, rows)) };
}

/** The id of each list, once for each of its items. */
function idPerItem(offsets: Int32Array, ids: Int32Array | null): Int32Array {
  const repeated = new Int32Array(offsets[offsets.length - 1] - offsets[0]);
  for (let list = 0, at = 0; list < offsets.length - 1; list++) {
    for (let item = offsets[list]; item < offsets[list + 1]; item++) repeated[at++] = ids === null ? list : ids[list];
  }
  return repeated;
}

/** Sorts each list. Ties keep their order. */
export function sortedLists({ offsets, columns }: Lists, order: readonly SortKey[]): Lists {
  const groups = fixedVector(INT, idPerItem(offsets, null));
  const byGroup = { column: columns.length, ascending: true, nullsFirst: true };
  const rows = sortedRows({ length: groups.length, columns: [...columns, groups] }, [byGroup, ...order]);
  return { offsets, columns: columns.map((column) => takeVector(column, rows)) };
}

/** The validity of a result that is null for a group with no rows. */
export function validWhereFilled({ offsets }: Lists): Uint8Array {
  return Uint8Array.from(offsets.subarray(1), (end, group) => (end > offsets[group] ? 1 : 0));
}

export function firstOfEach({ offsets, columns }: Lists, count: number): Lists {
  const kept = new Int32Array(offsets.length);
  const rows: number[] = [];
  for (let group = 0; group < offsets.length - 1; group++) {
    for (let row = offsets[group]; row < Math.min(offsets[group] + count, offsets[group + 1]); row++) rows.push(row);
    kept[group + 1] = rows.length;
  }
  return { offsets: kept, columns: columns.map((column) => takeVector(column, Int32Array.from(rows))) };
}

/** Steps on partial aggregates whose `column` holds lists. */
export type ListStateStep =
  /** A row for each item, with the first `keyCount` columns and then the item's fields. */
  | { readonly kind: "unnestState"; readonly column: number; readonly keyCount: number }
  | { readonly kind: "emptyState"; readonly column: number };

export function applyListStateStep({ length, columns }: Batch, step: ListStateStep): Batch {
  const { type, offsets, items } = columns[step.column] as ListVector;
  if (step.kind === "emptyState")
    return {
      length,
      columns: columns.with(step.column, listVector(type, new Int32Array(length + 1), sliceVector(items, 0, 0))),
    };
  const owners = idPerItem(offsets, null);
  const { fields } = sliceVector(items, offsets[0], offsets[length]) as StructVector;
  return {
    length: owners.length,
    columns: [...columns.slice(0, step.keyCount).map((key) => takeVector(key, owners)), ...fields],
  };
}
