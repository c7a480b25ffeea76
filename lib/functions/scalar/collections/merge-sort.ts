import { allRows } from "../../../columnar/take.js";

/** Compares many pairs of items at once. The pair `a[i]`, `b[i]` is from the list `owners[i]`. */
type BulkComparator = (owners: Int32Array, a: Int32Array, b: Int32Array) => Int32Array;

/** Two sorted runs that lie side by side, with the next item of each. */
interface Merge {
  readonly row: number;
  readonly middle: number;
  readonly end: number;
  left: number;
  right: number;
}

/**
 * A stable sort of the items of every list, for a comparison that is costly to call but takes any number of pairs.
 * All the merges of one width, in all the lists, advance together.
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
  // What is left of a right run when its left run ends is then already in place.
  const to = from.slice();
  for (let open = merges; open.length > 0;) {
    const [owners, lefts, rights] = [0, 1, 2].map(() => new Int32Array(open.length));
    open.forEach(({ row, left, right }, i) => {
      owners[i] = row;
      lefts[i] = from[left];
      rights[i] = from[right];
    });
    // The later item is given first, as Java's sort gives it: a lambda that never answers 0 can tell.
    const signs = compare(owners, rights, lefts);
    open = open.filter((merge, i) => advance(merge, signs[i] < 0, from, to));
  }
  return to;
}

/** Moves one item, and tells whether the merge needs another comparison. */
function advance(merge: Merge, takesRight: boolean, from: Int32Array, to: Int32Array): boolean {
  const { middle, end } = merge;
  to[merge.left + merge.right - middle] = from[takesRight ? merge.right++ : merge.left++];
  if (merge.right < end) return merge.left < middle;
  for (let left = merge.left; left < middle; left++) to[left + end - middle] = from[left];
  return false;
}
