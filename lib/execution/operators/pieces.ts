// Range-partitions rows into pieces that fit the cache, for sorts and windows.
import type { SortKey } from "../../columnar/sort/comparator.js";
import { buildRanges } from "../partitioning/range-tree.js";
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
import { materialise, replayable, sampleKeys, scatter } from "./materialise.js";

/** The rows of one range of keys, in their original order. */
export interface Piece {
  readonly morsels: readonly Morsel[];
  readonly singleKey: boolean;
}

const SAMPLE_PER_PIECE = 32;
/** How many morsels of a file scan stand for all of it. */
const HEAD_MORSELS = 4;

/**
 * Consumes a whole input as one partition, and gives pieces of any size. A large file scan is cut by a sample of its
 * head, which saves storing all of it just to sample it. If the head misleads, a piece is large and is cut again.
 */
export async function cutStream(
  input: MorselStream,
  keys: readonly SortKey[],
  context: OperatorContext,
): Promise<Piece[]> {
  const morsels = packed(input.morsels, context.sizes);
  if (input.cheap || keys.length === 0)
    return [{ morsels: await replayable({ ...input, morsels }, context), singleKey: false }];
  const cursor = new MorselCursor(morsels);
  const taken: Morsel[] = [];
  const isOfHead = (morsel: Morsel) => morsel.share !== undefined && taken.length < HEAD_MORSELS;
  for await (const morsel of cursor.takeWhile(isOfHead)) taken.push(morsel);
  const following = (first: readonly Morsel[], rows: number) =>
    streamOf(
      rows,
      (async function* () {
        yield* first;
        yield* cursor.takeWhile(() => true);
      })(),
    );
  const share = totalOf(taken, "share");
  if (!(share > 0 && share < 1 / 3))
    return [{ morsels: await materialise(following(taken, expectedRows(morsels)), context), singleKey: false }];
  const head = await materialise(taken, context);
  const [bytes, restRows] = [totalOf(head, "bytes") / share, expectedRows(morsels) * (1 - share)];
  const pieces =
    bytes > context.sizes.largestPieceBytes && (await cut(following(head, restRows), head, bytes, keys, context));
  return pieces || [{ morsels: [...head, ...(await materialise(following([], restRows), context))], singleKey: false }];
}

/** Cuts pieces again, recursively, until each fits one task or has a single key. */
export async function* cutToFit(
  pieces: readonly Piece[],
  keys: readonly SortKey[],
  context: OperatorContext,
): AsyncGenerator<Piece> {
  for (const { morsels, singleKey } of pieces) {
    if (totalOf(morsels, "rows") === 0) continue;
    if (singleKey || keys.length === 0) yield { morsels, singleKey: true };
    else if (fitsOneTask(morsels, context)) yield { morsels, singleKey };
    else {
      const smaller = await cut(morsels, morsels, totalOf(morsels, "bytes"), keys, context);
      // A selective filter can leave the sample empty. Materialising gives the true row count.
      yield* cutToFit(smaller ?? [{ morsels: await materialise(morsels, context), singleKey }], keys, context);
    }
  }
}

/** Scatters about `bytes` of rows by a sample of the `sampled` morsels. Returns null if that sample is empty. */
async function cut(
  morsels: Morsels,
  sampled: readonly Morsel[],
  bytes: number,
  keys: readonly SortKey[],
  context: OperatorContext,
): Promise<Piece[] | null> {
  const { pieceBytes, fanOut } = context.sizes;
  const count = Math.min(fanOut, Math.ceil(bytes / pieceBytes));
  const sample = await sampleKeys(sampled, keys, SAMPLE_PER_PIECE * count, context);
  if (!sample) return null;
  const { tree, singleKey } = buildRanges(sample.batch, sample.keys, count);
  const scattered = await scatter(morsels, { kind: "tree", keys, tree, count: singleKey.length }, context);
  return byPartition(scattered).map((piece) => ({ morsels: piece, singleKey: singleKey[piece[0].partition] }));
}

export function fitsOneTask(morsels: readonly Morsel[], { sizes }: OperatorContext): boolean {
  return totalOf(morsels, "rows") === 1 || totalOf(morsels, "bytes") <= sizes.largestPieceBytes;
}

export function rowsIn(pieces: readonly Piece[]): number {
  return pieces.reduce((total, { morsels }) => total + totalOf(morsels, "rows"), 0);
}
