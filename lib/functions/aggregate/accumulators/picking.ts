import { concatVectors } from "../../../columnar/concat.js";
import { takeVector } from "../../../columnar/take.js";
import { repeatValue } from "../../../columnar/values.js";
import type { StructVector, Vector } from "../../../columnar/vector.js";
import { concatArrays, withRoom } from "../../../common/arrays.js";
import type { SqlType } from "../../../types/sql-type.js";
import type { Accumulator } from "../definition.js";
import { tupleOf } from "./numbers.js";

interface PickingRule {
  /** The types of the leading arguments, which are kept. The first is the result. */
  readonly types: readonly SqlType[];
  /** The rows that may be picked, or null for all. */
  eligible(args: readonly Vector[]): Uint8Array | null;
  /** Returns a predicate: whether `row` replaces the row that was picked earlier. */
  replaces(args: readonly Vector[]): (row: number, earlier: number) => boolean;
}

/** Picks one row per group, of any type. Keeps each batch's best rows, and reduces those candidates at the end. */
export class PickingAccumulator implements Accumulator {
  private groupCount = 0;
  private candidates: { readonly groupIds: Int32Array; readonly columns: readonly Vector[] }[] = [];
  /** For each group, 1 + its index among the current batch's candidates. All zeros between batches. */
  private places = new Int32Array(0);

  constructor(private readonly rule: PickingRule) {}

  resize(groupCount: number): void {
    this.groupCount = groupCount;
    this.places = withRoom(this.places, groupCount);
  }

  update(groupIds: Int32Array, args: readonly Vector[]): void {
    this.pick(groupIds, args.slice(0, this.rule.types.length), this.rule.eligible(args));
  }

  merge(groupIds: Int32Array, state: Vector): void {
    this.pick(groupIds, (state as StructVector).fields, state.valid);
  }

  state(): StructVector {
    if (this.candidates.length > 1) this.reduceCandidates();
    const { groupCount } = this;
    const valid = new Uint8Array(groupCount);
    const nulls = () => this.rule.types.map((type) => repeatValue(type, null, groupCount));
    if (this.candidates.length === 0) return tupleOf(nulls(), valid);
    const [{ groupIds, columns }] = this.candidates;
    // A group without a candidate points at an extra row of nulls.
    const rows = new Int32Array(groupCount).fill(groupIds.length);
    for (let row = 0; row < groupIds.length; row++) {
      rows[groupIds[row]] = row;
      valid[groupIds[row]] = 1;
    }
    if (groupIds.length === groupCount) return tupleOf(columns.map((column) => takeVector(column, rows)));
    const padded = columns.map((column) => concatVectors([column, repeatValue(column.type, null, 1)]));
    const picked = padded.map((column) => takeVector(column, rows));
    return tupleOf(picked, valid);
  }

  finish(): Vector {
    return this.state().fields[0];
  }

  private reduceCandidates(): void {
    const batches = this.candidates.splice(0);
    const columns = this.rule.types.map((_, i) => concatVectors(batches.map((batch) => batch.columns[i])));
    const ids = batches.map(({ groupIds }) => groupIds);
    this.pick(concatArrays(Int32Array, ids), columns, null);
  }

  private pick(groupIds: Int32Array, columns: readonly Vector[], eligible: Uint8Array | null): void {
    const { places } = this;
    const replaces = this.rule.replaces(columns);
    const best = new Int32Array(Math.min(groupIds.length, this.groupCount));
    let count = 0;
    for (let row = 0; row < groupIds.length; row++) {
      if (eligible !== null && eligible[row] === 0) continue;
      const place = places[groupIds[row]];
      if (place === 0) {
        best[count++] = row;
        places[groupIds[row]] = count;
      } else if (replaces(row, best[place - 1])) best[place - 1] = row;
    }
    if (count === 0) return;
    const rows = best.subarray(0, count);
    const pickedIds = new Int32Array(count);
    for (let i = 0; i < count; i++) places[(pickedIds[i] = groupIds[rows[i]])] = 0;
    this.candidates.push({ groupIds: pickedIds, columns: columns.map((column) => takeVector(column, rows)) });
  }
}
