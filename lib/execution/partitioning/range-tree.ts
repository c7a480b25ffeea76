import type { Batch } from "../../columnar/batch.js";
import type { SortKey } from "../../columnar/sort/comparator.js";
import { ENTRY, FIRST_PLACE, KeyWords, type Place } from "../../columnar/sort/key-words.js";
import { sortedRows } from "../../columnar/sort/sort-rows.js";
import { takeBatch } from "../../columnar/take.js";
import type { FixedVector } from "../../columnar/vector.js";
import { firstWhere } from "../../common/arrays.js";
import { chooseBounds } from "./bounds.js";

/**
 * Cuts the space of keys into ordered buckets, one word of the normalised key at a time. A word that too many rows
 * share (a popular value, a common prefix, "not null") gets a subtree of its own, which cuts by the next word.
 */
export type RangeTree = WordNode | ComparatorNode;

export interface WordNode {
  readonly kind: "words";
  readonly place: Place;
  /** Slot `i` takes the words from `starts[i]` up to the next start. The first start is the least word of all. */
  readonly starts: Uint32Array;
  /** For each slot its bucket, or the bitwise NOT of its position among the `children`. */
  readonly targets: Int32Array;
  readonly children: readonly RangeTree[];
}

/** Two buckets for each bound, for the keys below it and those equal to it, then one for the keys above them all. */
export interface ComparatorNode {
  readonly kind: "comparator";
  readonly firstBucket: number;
  readonly bounds: Batch;
}

interface Ranges {
  readonly tree: RangeTree;
  /** For each bucket, whether it can hold only one key, so that it needs no sorting however large it is. */
  readonly singleKey: readonly boolean[];
}

const GREATEST_WORD = 2 ** 32 - 1;
/** Past this many shared words, the comparator skips a common prefix faster than more levels would. */
const DEEPEST = 64;
/** A partition with fewer rows than this many ranges is not cut. */
const UNCUT_BUCKETS = 3;

/** Ranges that each hold about a `count`-th of the sample, which has at least one row. */
export function buildRanges(sample: Batch, keys: readonly SortKey[], count: number): Ranges {
  const sorted = takeBatch(sample, sortedRows(sample, keys));
  const builder = new TreeBuilder(sorted, keys, Math.max(1, Math.floor(sample.length / count)));
  const tree = KeyWords.use(sorted, keys, (keyWords) => builder.build(keyWords, 0, sorted.length, FIRST_PLACE, 0));
  return { tree: tree ?? builder.comparatorNode(0, sorted.length), singleKey: builder.singleKey };
}

/**
 * The same for keys whose first is a partition's number, with no range that spans two partitions. Returns null if the
 * kernels cannot be used.
 */
export function buildRangesWithin(
  partitions: number,
  sample: Batch,
  keys: readonly SortKey[],
  count: number,
): (Ranges & { readonly partitionOf: readonly number[] }) | null {
  const sorted = takeBatch(sample, sortedRows(sample, keys));
  const { values: numbers } = sorted.columns[keys[0].column] as FixedVector<Int32Array>;
  const rowsPerBucket = Math.max(1, Math.floor(sample.length / count));
  const builder = new TreeBuilder(sorted, keys, rowsPerBucket);
  const { singleKey } = builder;
  return KeyWords.use(sorted, keys, (keyWords) => {
    const [children, partitionOf]: [RangeTree[], number[]] = [[], []];
    const targets = Int32Array.from({ length: partitions }, (_, partition) => {
      const [start, end] = [partition, partition + 1].map((least) =>
        firstWhere(0, sorted.length, (row) => numbers[row] >= least),
      );
      const isSmall = end - start < UNCUT_BUCKETS * rowsPerBucket;
      const target = isSmall
        ? builder.newBucket(false)
        : ~(children.push(builder.build(keyWords, start, end, { column: 1, position: 0 }, 1)) - 1);
      while (partitionOf.length < singleKey.length) partitionOf.push(partition);
      return target;
    });
    // The word of an integer has its sign bit flipped.
    const starts = Uint32Array.from(targets, (_, partition) => partition && partition + 2 ** 31);
    return {
      tree: { kind: "words", place: { column: 0, position: 1 }, starts, targets, children },
      singleKey,
      partitionOf,
    };
  });
}

class TreeBuilder {
  readonly singleKey: boolean[] = [];

  constructor(
    private readonly sorted: Batch,
    private readonly keys: readonly SortKey[],
    private readonly rowsPerBucket: number,
  ) {}

  /** The tree for the rows from `start` up to `end`, which tie on every word before `place`. */
  build(keyWords: KeyWords, start: number, end: number, place: Place, depth: number): RangeTree {
    if (depth > DEEPEST || keyWords.needsComparator(place)) return this.comparatorNode(start, end);
    const { rowsPerBucket } = this;
    const entryOf = (row: number) => keyWords.start + ENTRY * row;
    keyWords.fill(place, entryOf(start), entryOf(end));
    const starts: number[] = [];
    const targets: number[] = [];
    const children: RangeTree[] = [];
    const openSlot = (word: number, target: number) => void (starts.push(word), targets.push(target));

    openSlot(0, this.newBucket(false));
    for (let first = start, filled = 0; first < end;) {
      const word = keyWords.wordAt(entryOf(first));
      let last = first + 1;
      while (last < end && keyWords.wordAt(entryOf(last)) === word) last++;
      if (last - first >= rowsPerBucket) {
        const next = keyWords.after(place, word);
        if (keyWords.isEnd(next)) openSlot(word, this.newBucket(true));
        else openSlot(word, ~(children.push(this.build(keyWords, first, last, next, depth + 1)) - 1));
        if (word < GREATEST_WORD) openSlot(word + 1, this.newBucket(false));
        filled = 0;
      } else if (filled >= rowsPerBucket) {
        openSlot(word, this.newBucket(false));
        filled = last - first;
      } else {
        filled += last - first;
      }
      first = last;
    }
    return { kind: "words", place, starts: Uint32Array.from(starts), targets: Int32Array.from(targets), children };
  }

  comparatorNode(start: number, end: number): ComparatorNode {
    // One bound at least, even from one row, or a bucket of equal keys would be split again for ever.
    const rows =
      end - start > 1 ? Int32Array.from({ length: end - start }, (_, i) => start + i) : Int32Array.of(start, start);
    const bounds = chooseBounds(this.sorted, rows, this.keys, 1 + Math.ceil((end - start) / this.rowsPerBucket));
    const firstBucket = this.singleKey.length;
    for (let i = 0; i <= 2 * bounds.length; i++) this.newBucket(i % 2 === 1);
    return { kind: "comparator", firstBucket, bounds };
  }

  newBucket(singleKey: boolean): number {
    return this.singleKey.push(singleKey) - 1;
  }
}
