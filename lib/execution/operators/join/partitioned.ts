import { byPartition, expectedRows, totalOf, type Morsel, type Morsels } from "../../runtime/morsel.js";
import type { OperatorContext } from "../../runtime/operator-context.js";
import { Lease, type Multiplication } from "../fan-out/multiply.js";
import { scatter } from "../materialise.js";
import { BlockJoiner } from "./block-joiner.js";
import { otherSide, passesOf, type Join, type SideName } from "./description.js";

type Sides<T> = Readonly<Record<SideName, T>>;

/** A piece that kept more than this share of its rows is skewed by one key, which no hash can split. */
const HEAVY_SHARE = 0.75;
/** Only the first partitioning uses this estimate. An oversized piece is repartitioned by its actual size. */
const GUESSED_COLUMN_BYTES = 10;

/** Grace hash join: both sides are hash-partitioned by their keys, and joined piece by piece. */
export function partitionedJoin(
  join: Join,
  inputs: Sides<Morsels>,
  context: OperatorContext,
): AsyncGenerator<Multiplication> {
  const joiner = new BlockJoiner(context);

  async function* cutAndJoin(sides: Sides<Morsels>, bytes: number, counts: number[]): AsyncGenerator<Multiplication> {
    const count = freshPrime(Math.min(context.sizes.fanOut, Math.ceil(bytes / context.sizes.pieceBytes)), counts);
    const piecesOf = async (side: SideName) => {
      const scattered = await scatter(sides[side], { kind: "hash", columns: join[side].keys, count }, context);
      const pieces = new Map(byPartition(scattered).map((piece) => [piece[0].partition, piece]));
      return { pieces, rows: totalOf(scattered, "rows") };
    };
    const cut = { right: await piecesOf("right"), left: await piecesOf("left") };
    for (let bucket = 0; bucket < count; bucket++) {
      const piece = { left: cut.left.pieces.get(bucket) ?? [], right: cut.right.pieces.get(bucket) ?? [] };
      const isCuttable = (side: SideName) =>
        counts.length === 0 || totalOf(piece[side], "rows") <= HEAVY_SHARE * cut[side].rows;
      yield* joinPiece(piece, isCuttable, [...counts, count]);
    }
  }

  async function* joinPiece(piece: Sides<Morsel[]>, isCuttable: (side: SideName) => boolean, counts: number[]) {
    const bytesOf = (side: SideName) => totalOf(piece[side], "bytes");
    const smaller = bytesOf("left") < bytesOf("right") ? "left" : "right";
    const passes = passesOf(join, smaller).filter(({ probeSide }) => piece[probeSide].length > 0);
    const oversized = passes
      .map(({ probeSide }) => otherSide(probeSide))
      .filter((side) => bytesOf(side) > joiner.blockBytes && isCuttable(side));
    if (oversized.length > 0) return yield* cutAndJoin(piece, Math.max(...oversized.map(bytesOf)), counts);

    const lease = new Lease([...piece.left, ...piece.right]);
    for (const pass of passes) yield* joiner.jobs(pass, piece[pass.probeSide], piece[otherSide(pass.probeSide)], lease);
    lease.letGo();
  }

  const guess = (side: SideName) => expectedRows(inputs[side]) * join[side].types.length * GUESSED_COLUMN_BYTES;
  return cutAndJoin(inputs, Math.max(guess("left"), guess("right")), []);
}

/** The rows of a piece agree on their hash modulo each count so far. They still differ modulo another prime. */
function freshPrime(least: number, used: readonly number[]): number {
  for (let candidate = Math.max(2, least); ; candidate++) {
    let divisor = 2;
    while (candidate % divisor !== 0) divisor++;
    if (divisor === candidate && !used.includes(candidate)) return candidate;
  }
}
