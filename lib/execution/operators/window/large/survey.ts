import type { Batch } from "../../../../columnar/batch.js";
import { concatBatches } from "../../../../columnar/concat.js";
import { shareBatch } from "../../../../columnar/share.js";
import { sliceBatch } from "../../../../columnar/slice.js";
import { keysInOrder, rowComparator } from "../../../../columnar/sort/comparator.js";
import { takeBatch } from "../../../../columnar/take.js";
import { fixedVector } from "../../../../columnar/vector.js";
import { Boundaries, type Surroundings } from "../../../../functions/window/boundaries.js";
import { DOUBLE } from "../../../../types/sql-type.js";
import { countedRows } from "../arguments.js";
import { columnsOf, isFrameCall, orderColumnsOf, type BoundWindow, type CompiledCall } from "../bound-window.js";

/** The statistics of one block. */
export interface BlockSurvey {
  /** The sort keys of its first row and its last. */
  readonly batch: Batch;
  readonly rows: number;
  readonly groups: number;
  /** The sizes of its first group of peers and of its last. */
  readonly firstPeers: number;
  readonly lastPeers: number;
  /** For each call, how many rows count towards it. */
  readonly counted: readonly number[];
}

export function surveyBlock(window: BoundWindow, calls: readonly CompiledCall[], block: Batch): BlockSurvey {
  const { length } = block;
  const { peers } = new Boundaries(block, [], columnsOf(window.orderKeys));
  return {
    batch: takeBatch({ length, columns: orderColumnsOf(window, block) }, Int32Array.of(0, length - 1)),
    rows: length,
    groups: peers.length - 1,
    firstPeers: peers[1],
    lastPeers: length - peers[peers.length - 2],
    counted: calls.map((call) => (isFrameCall(call) ? countedRows(call, block).args.length : 0)),
  };
}

interface Facts extends BlockSurvey {
  /** Whether its first row ties with the last row of the block before. */
  readonly continues: boolean;
}

export interface Survey {
  readonly surroundings: readonly Surroundings[];
  /** A row for each block: the sort keys of its last row, and then the place in the partition where it ends. */
  readonly index: Batch;
  /** For each call, how many rows count towards it before each block, and then in all. */
  readonly countedBefore: readonly (readonly number[])[];
}

/** Combines the results of `surveyBlock`. */
export function surveyOf({ orderKeys, calls }: BoundWindow, surveyed: readonly BlockSurvey[]): Survey {
  const keys = keysInOrder(orderKeys);
  const facts = surveyed.map((own, block): Facts => ({
    ...own,
    continues: block > 0 && rowComparator(keys, surveyed[block - 1].batch.columns, own.batch.columns)(1, 0) === 0,
  }));
  const rowsBefore = runningTotals(facts.map(({ rows }) => rows));
  const lastKeys = concatBatches(surveyed.map(({ batch }) => sliceBatch(batch, 1, 2))).columns;
  const ends = fixedVector(DOUBLE, Float64Array.from(rowsBefore.slice(1)));
  return {
    surroundings: surroundingsOf(facts, rowsBefore),
    index: shareBatch({ length: facts.length, columns: [...lastKeys, ends] }),
    countedBefore: calls.map((_, call) => runningTotals(facts.map(({ counted }) => counted[call]))),
  };
}

function surroundingsOf(facts: readonly Facts[], rowsBefore: readonly number[]): Surroundings[] {
  const [peersBefore, peersAfter, groupsBefore] = [0, 1, 2].map(() => facts.map(() => 0));
  for (let block = 1; block < facts.length; block++) {
    const [{ groups, lastPeers }, { continues }] = [facts[block - 1], facts[block]];
    if (continues) peersBefore[block] = lastPeers + (groups === 1 ? peersBefore[block - 1] : 0);
    groupsBefore[block] = groupsBefore[block - 1] + groups - Number(continues);
  }
  for (let block = facts.length - 1; block > 0; block--) {
    const { groups, firstPeers, continues } = facts[block];
    if (continues) peersAfter[block - 1] = firstPeers + (groups === 1 ? peersAfter[block] : 0);
  }
  return facts.map((_, block) => ({
    rowsBefore: rowsBefore[block],
    rowsAfter: rowsBefore[facts.length] - rowsBefore[block + 1],
    peersBefore: peersBefore[block],
    peersAfter: peersAfter[block],
    groupsBefore: groupsBefore[block],
  }));
}

function runningTotals(numbers: readonly number[]): number[] {
  let total = 0;
  return [0, ...numbers.map((number) => (total += number))];
}
