import { selectColumns, type Batch } from "../../columnar/batch.js";
import { asOneBatch } from "../../columnar/concat.js";
import { rowBytes } from "../../columnar/size.js";
import { sliceVector } from "../../columnar/slice.js";
import { takeBatch, takeOrNull } from "../../columnar/take.js";
import { fixedVector, type ListVector } from "../../columnar/vector.js";
import type { Settings } from "../../common/settings.js";
import { INT } from "../../types/sql-type.js";
import { expectedRows, type Morsels } from "../runtime/morsel.js";
import { sizesFor, type Sizes } from "../runtime/sizes.js";
import { Shared, type Combiner } from "../runtime/task-input.js";
import {
  ALL_ITEMS,
  attempt,
  loadOf,
  type Attempt,
  type FanOut,
  type ItemRange,
  type ItemRequest,
} from "./fan-out/attempt.js";
import { multiply, type Multiplication } from "./fan-out/multiply.js";
import type { Execute } from "./operator.js";

export function explode(description: ExplodeWork): Execute {
  async function* jobs(morsels: Morsels): AsyncGenerator<Multiplication> {
    const work = new Shared(description);
    for await (const morsel of morsels) {
      yield {
        morsel,
        taskInputFor: (taskInput, detail) => ({ kind: "combine", work, inputs: [[taskInput]], detail }),
      };
    }
  }
  return ([{ partitionCount, morsels }], context) => ({
    partitionCount,
    morsels: multiply(expectedRows(morsels), jobs(morsels), context),
    cheap: false,
  });
}

export interface ExplodeWork {
  readonly kind: "explode";
  readonly collection: number;
  /** The columns that are repeated for each item. */
  readonly repeated: readonly number[];
  readonly outer: boolean;
}

export function compileExplodeWork(work: ExplodeWork, settings: Settings): Combiner<Batch | Attempt> {
  const sizes = sizesFor(settings.memoryLimit);
  return ([parts], detail) => {
    const request = detail as ItemRequest;
    const input = asOneBatch(parts);
    const [repeated, lists] = [selectColumns(input, work.repeated), input.columns[work.collection] as ListVector];
    if (request !== "attempt") return explodeBatch(repeated, lists, work.outer, request);
    return attempt(input, fanOutOf(repeated, lists, sizes), () => explodeBatch(repeated, lists, work.outer, ALL_ITEMS));
  };
}

function itemCounts({ offsets, valid, length }: ListVector, { from, to }: ItemRange): Int32Array {
  const counts = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    if (!valid || valid[row]) counts[row] = Math.min(offsets[row + 1] - offsets[row], to) - from;
  }
  return counts;
}

function fanOutOf(repeated: Batch, lists: ListVector, sizes: Sizes): FanOut {
  const counts = itemCounts(lists, ALL_ITEMS);
  const [repeatedBytes, listBytes] = [rowBytes(repeated.columns, lists.length), rowBytes([lists], lists.length)];
  const loads = new Float64Array(lists.length);
  for (let row = 0; row < loads.length; row++) {
    const rows = Math.max(counts[row], 1);
    loads[row] = loadOf(rows, rows * repeatedBytes[row] + listBytes[row], sizes);
  }
  return { counts, loads };
}

function explodeBatch(repeated: Batch, lists: ListVector, outer: boolean, range: ItemRange): Batch {
  const counts = itemCounts(lists, range);
  const length = counts.reduce((total, count) => total + (count || Number(outer)), 0);
  const [rows, items, positions] = [new Int32Array(length), new Int32Array(length), new Int32Array(length)];
  const present = outer ? new Uint8Array(length).fill(1) : null;
  const [first, end] = [lists.offsets[0], lists.offsets[lists.length]];
  for (let row = 0, at = 0; row < counts.length; row++) {
    for (let position = range.from; position < range.from + counts[row]; position++, at++) {
      rows[at] = row;
      positions[at] = position;
      items[at] = lists.offsets[row] - first + position;
    }
    if (!present || counts[row] > 0) continue;
    rows[at] = row;
    items[at] = -1;
    present[at++] = 0;
  }
  const added = [fixedVector(INT, positions, present), ...takeOrNull([sliceVector(lists.items, first, end)], items)];
  return { length, columns: [...takeBatch(repeated, rows).columns, ...added] };
}
