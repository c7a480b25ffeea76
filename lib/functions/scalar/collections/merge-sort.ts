import { allRows } from "../../../columnar/take.js";

/** Compares many pairs of items at once. The pair `a[i]`, `b[i]` is from the list `owners[i]`. */
type BulkComparator = (owners: Int32Array, a: Int32Array, b: Int32Array) => Int32Array;

/** Two adjacent sorted runs, with a cursor into each. */
interface Merge {
  readonly row: number;
  readonly middle: number;
  readonly end: number;
  left: number;
  right: number;
}

/**
 * A stable merge sort of every list, for a vectorised comparator with a high cost per call. All merges of one width,
 * across all lists, advance in lockstep.
 */
export function mergeSortTogether(offsets: Int32Array, compare: BulkComparator): Int32Array {
  let order = allRows(offsets[offsets.length - 1]);
  for (let width = 1; ; width *= 2) {
    const merges = mergesOf(offsets, width);
    if (merges.length === 0) return order;
    order = runMerges(order, merges, compare);
  }
}

function mergesOf(offsets: Int32Array, width: number): Merge[] {
  const merges: Merge[] = [];
  for (let row = 0; row < offsets.length - 1; row++) {
    for (let left = offsets[row]; left + width < offsets[row + 1]; left += 2 * width) {
      const middle = left + width;
      merges.push({ row, middle, end: Math.min(middle + width, offsets[row + 1]), left, right: middle });
    }
  }
  return merges;
}

function runMerges(from: Int32Array, merges: Merge[], compare: BulkComparator): Int32Array {
  // Starting from a copy leaves the tail of a right run in place when its left run ends first.
  const to = from.slice();
  for (let open = merges; open.length > 0;) {
    const [owners, lefts, rights] = [0, 1, 2].map(() => new Int32Array(open.length));
    open.forEach(({ row, left, right }, i) => {
      owners[i] = row;
      lefts[i] = from[left];
      rights[i] = from[right];
    });
    // Pass the later item first, as Java's sort does. The order matters to a lambda that never returns 0.
    const signs = compare(owners, rights, lefts);
    open = open.filter((merge, i) => advance(merge, signs[i] < 0, from, to));
  }
  return to;
}

/** Moves one item. Returns whether the merge needs another comparison. */
function advance(merge: Merge, takesRight: boolean, from: Int32Array, to: Int32Array): boolean {
  const { middle, end } = merge;
  to[merge.left + merge.right - middle] = from[takesRight ? merge.right++ : merge.left++];
  if (merge.right < end) return merge.left < middle;
  for (let left = merge.left; left < middle; left++) to[left + end - middle] = from[left];
  return false;
}
