// Range-partitions rows into pieces that fit the cache, for sorts and windows.
import { ascendingKey, type SortKey } from "../../columnar/sort/comparator.js";
import { withBucketKey, type KeyPartitioner } from "../partitioning/partitioner.js";
import { buildRanges, buildRangesWithin } from "../partitioning/range-tree.js";
import {
  byPartition,
  expectedRows,
  MorselCursor,
  packed,
  streamOf,
  totalOf,
  type Morsel,
  type Morsels,
  type MorselStream,
} from "../runtime/morsel.js";
import type { OperatorContext } from "../runtime/operator-context.js";
import { pieceBytesFor } from "../runtime/sizes.js";
import { materialise, replayable, sampleKeys, scatter, type KeySample } from "./materialise.js";

/** The rows of one range of keys, in their original order. */
export interface Piece {
  readonly partition: number;
  readonly morsels: readonly Morsel[];
  readonly singleKey: boolean;
}

const SAMPLE_PER_PIECE = 32;
/** How many morsels of a file scan stand for all of it. */
const HEAD_MORSELS = 4;

/** With more partitions than this, few need cutting. */
const MOST_PARTITIONS = 1024;

/** Each partition as one piece. */
export function partitionPieces(morsels: readonly Morsel[]): Piece[] {
  return byPartition(morsels).map((own) => ({ partition: own[0].partition, morsels: own, singleKey: false }));
}

/**
 * Consumes a whole input, and gives pieces of any size, in the partitions of `outer` or else in one. A large file scan is
 * cut by a sample of its head, which saves storing all of it just to sample it. If the head misleads, a piece is large
 * and is cut again.
 */
export async function cutStream(
  input: MorselStream,
  keys: readonly SortKey[],
  context: OperatorContext,
  outer?: KeyPartitioner,
): Promise<Piece[]> {
  const morsels = packed(input.morsels, context.sizes);
  const isLarge = (bytes: number) => keys.length > 0 && bytes > context.sizes.largestPieceBytes;
  const uncut = async (rest: Morsels) => partitionPieces(await scatter(rest, outer ?? null, context));
  if (input.cheap && !outer) return partitionPieces(await replayable({ ...input, morsels }, context));
  if (input.cheap && !("expectedRows" in morsels)) {
    const bytes = totalOf(morsels, "bytes");
    return (isLarge(bytes) && (await cut(morsels, morsels, bytes, keys, context, outer))) || uncut(morsels);
  }

  const cursor = new MorselCursor(morsels);
  async function* after(first: readonly Morsel[]) {
    yield* first;
    yield* cursor.takeWhile(() => true);
  }
  const taken: Morsel[] = [];
  for await (const morsel of cursor.takeWhile(({ share }) => share !== undefined && taken.length < HEAD_MORSELS))
    taken.push(morsel);
  const share = totalOf(taken, "share");
  if (!(share > 0 && share < 1 / 3)) return uncut(streamOf(expectedRows(morsels), after(taken)));
  const head = await materialise(taken, context);
  const [all, bytes] = [streamOf(expectedRows(morsels) * (1 - share), after(head)), totalOf(head, "bytes") / share];
  return (isLarge(bytes) && (await cut(all, head, bytes, keys, context, outer))) || uncut(all);
}

/** Cuts pieces again, recursively, until each fits one task or has a single key. */
export async function* cutToFit(
  pieces: readonly Piece[],
  keys: readonly SortKey[],
  context: OperatorContext,
): AsyncGenerator<Piece> {
  for (const piece of pieces) {
    const { partition, morsels } = piece;
    if (totalOf(morsels, "rows") === 0) continue;
    if (piece.singleKey || keys.length === 0) yield { ...piece, singleKey: true };
    else if (fitsOneTask(morsels, context)) yield piece;
    else {
      // A selective filter can leave the sample empty. Materialising gives the true row count.
      const smaller = (await cut(morsels, morsels, totalOf(morsels, "bytes"), keys, context)) ?? [
        { ...piece, morsels: await materialise(morsels, context) },
      ];
      yield* cutToFit(
        smaller.map((part) => ({ ...part, partition })),
        keys,
        context,
      );
    }
  }
}

/** Scatters about `bytes` of rows by a sample of the `sampled` morsels. Returns null if that shows no way to cut them. */
async function cut(
  morsels: Morsels,
  sampled: readonly Morsel[],
  bytes: number,
  keys: readonly SortKey[],
  context: OperatorContext,
  outer?: KeyPartitioner,
): Promise<Piece[] | null> {
  if (outer && outer.count > MOST_PARTITIONS) return null;
  const { sizes } = context;
  const pieceBytes = pieceBytesFor(totalOf(sampled, "bytes") / totalOf(sampled, "rows"), sizes);
  const count = Math.min(sizes.fanOut, Math.ceil(bytes / pieceBytes));
  const outerKeys = !outer ? [] : outer.kind === "hash" ? outer.columns.map(ascendingKey) : outer.keys;
  const sample = await sampleKeys(sampled, [...outerKeys, ...keys], SAMPLE_PER_PIECE * count, context);
  const ranges =
    sample &&
    (outer
      ? rangesWithin(outer, sample, outerKeys.length, count)
      : { ...buildRanges(sample.batch, sample.keys, count), partitionOf: null });
  if (!ranges) return null;
  const { tree, singleKey, partitionOf } = ranges;
  const scattered = await scatter(morsels, { kind: "tree", keys, tree, count: singleKey.length, outer }, context);
  return partitionPieces(scattered).map(({ partition: bucket, morsels: own }) => {
    return { partition: partitionOf?.[bucket] ?? 0, morsels: own, singleKey: singleKey[bucket] };
  });
}

/** The sample's first `width` keys are those of `outer`. Returns null if no partition needs cutting. */
function rangesWithin(outer: KeyPartitioner, { batch, keys }: KeySample, width: number, count: number) {
  const own = keys.slice(0, width);
  const ofSample =
    outer.kind === "hash" ? { ...outer, columns: own.map(({ column }) => column) } : { ...outer, keys: own };
  const keyed = withBucketKey(batch, keys.slice(width), ofSample);
  const ranges = buildRangesWithin(outer.count, keyed.batch, keyed.keys, count);
  return ranges && ranges.singleKey.length > outer.count ? ranges : null;
}

export function fitsOneTask(morsels: readonly Morsel[], { sizes }: OperatorContext): boolean {
  return totalOf(morsels, "rows") === 1 || totalOf(morsels, "bytes") <= sizes.largestPieceBytes;
}

export function rowsIn(pieces: readonly Piece[]): number {
  return pieces.reduce((total, { morsels }) => total + totalOf(morsels, "rows"), 0);
}
