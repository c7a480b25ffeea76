import { selectColumns, type Batch } from "../../../columnar/batch.js";
import { takeVector } from "../../../columnar/take.js";
import type { FixedVector, Vector } from "../../../columnar/vector.js";
import { rowsOf, type Evaluator } from "../../../functions/rows.js";
import type { ItemRange } from "../fan-out/attempt.js";
import type { Pass } from "./description.js";
import type { JoinTable } from "./join-table.js";

/** Row numbers of the two sides, in the order of the probe rows. */
export interface Pairs {
  readonly probe: Int32Array;
  readonly build: Int32Array;
}

/** An existence test checks about this many pairs in a round, and then drops the rows that have matched. */
const PAIRS_PER_ROUND = 16_384;

/** Matches one batch of probe rows. A row's candidates are the build rows with its key; the residual filters them. */
export class Matcher {
  readonly groups: Int32Array;

  constructor(
    readonly batch: Batch,
    readonly table: JoinTable,
    private readonly pass: Pass,
    private readonly residual: Evaluator | null,
  ) {
    this.groups = table.groupsOf(selectColumns(batch, pass.probe.keys));
  }

  /** The matches among this range of each row's candidates. */
  pairs(rows: Int32Array, range: ItemRange): Pairs {
    const isSingle = this.table.isUnique && range.from === 0;
    return this.passing(isSingle ? this.onlyCandidates(rows) : this.candidates(rows, range));
  }

  /** Sets `matched` for those of the rows that have a match among their first `count` candidates. */
  markMatched(rows: Int32Array, count: number, matched: Uint8Array): void {
    const { groups } = this;
    const { starts } = this.table;
    for (let from = 0; from < count;) {
      rows = rows.filter((row) => !matched[row] && starts[groups[row]] + from < starts[groups[row] + 1]);
      if (rows.length === 0) return;
      const to = Math.min(count, from + Math.ceil(PAIRS_PER_ROUND / rows.length));
      const { probe } = this.pairs(rows, { from, to });
      for (let i = 0; i < probe.length; i++) matched[probe[i]] = 1;
      from = to;
    }
  }

  /** Sets `matched` for the rows that have any candidate. */
  markKeysFound(matched: Uint8Array): void {
    const { groups } = this;
    const { starts } = this.table;
    for (let row = 0; row < groups.length; row++) if (starts[groups[row]] < starts[groups[row] + 1]) matched[row] = 1;
  }

  private onlyCandidates(rows: Int32Array): Pairs {
    const { groups } = this;
    const { starts, rows: members } = this.table;
    const [probe, build] = [new Int32Array(rows.length), new Int32Array(rows.length)];
    let count = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const group = groups[row];
      const start = starts[group];
      if (start === starts[group + 1]) continue;
      probe[count] = row;
      build[count++] = members[start];
    }
    return { probe: probe.subarray(0, count), build: build.subarray(0, count) };
  }

  private candidates(rows: Int32Array, { from, to }: ItemRange): Pairs {
    const { groups } = this;
    const { starts, rows: members } = this.table;
    const most = Math.min(to, members.length);
    let total = 0;
    for (let i = 0; i < rows.length; i++) {
      const group = groups[rows[i]];
      total += Math.min(starts[group + 1] - starts[group], most) - from;
    }
    const [probe, build] = [new Int32Array(total), new Int32Array(total)];
    for (let i = 0, count = 0; i < rows.length; i++) {
      const row = rows[i];
      const start = starts[groups[row]];
      const end = Math.min(starts[groups[row] + 1], start + most);
      for (let at = start + from; at < end; at++) {
        probe[count] = row;
        build[count++] = members[at];
      }
    }
    return { probe, build };
  }

  private passing(pairs: Pairs): Pairs {
    const { probe, build } = pairs;
    if (!this.residual || probe.length === 0) return pairs;
    const taken: Vector[] = [];
    const column = (position: number) => (taken[position] ??= this.columnOf(pairs, position));
    const rows = { ...rowsOf({ length: probe.length, columns: [] }, 0), column };
    const { values, valid } = this.residual(rows) as FixedVector<Uint8Array>;
    const present = valid ?? values;
    let count = 0;
    for (let i = 0; i < probe.length; i++) {
      probe[count] = probe[i];
      build[count] = build[i];
      count += values[i] & present[i];
    }
    return { probe: probe.subarray(0, count), build: build.subarray(0, count) };
  }

  private columnOf({ probe, build }: Pairs, position: number): Vector {
    const { leftWidth } = this.pass.residual!;
    const [side, column] = position < leftWidth ? ["left", position] : ["right", position - leftWidth];
    return side === this.pass.probeSide
      ? takeVector(this.batch.columns[column], probe)
      : takeVector(this.table.batch.columns[column], build);
  }
}
