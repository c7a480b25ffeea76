import { selectColumns, type Batch } from "../../../columnar/batch.js";
import { dictionaryVector } from "../../../columnar/dictionary.js";
import { rowsWhere } from "../../../columnar/flags.js";
import { allRows, takeInts } from "../../../columnar/take.js";
import { inTask, withTaskMemory } from "../../../columnar/task-memory.js";
import type { Vector } from "../../../columnar/vector.js";
import type { Settings } from "../../../common/settings.js";
import { trueFlags } from "../../../functions/kit/arrays.js";
import type { Evaluator } from "../../../functions/rows.js";
import type { ItemRange } from "../fan-out/attempt.js";
import type { Pass } from "./description.js";
import { groupsOf, type JoinTable } from "./join-table.js";
import { narrowSpans, type SpanSearch } from "./sorted-bounds.js";

/** Row numbers of the two sides, in the order of the probe rows. */
export interface Pairs {
  readonly probe: Int32Array;
  readonly build: Int32Array;
}

/** For each probe row, the span of places among the table's grouped rows that holds its candidates, and their number. */
export interface Candidates {
  readonly begins: Int32Array;
  readonly ends: Int32Array;
  readonly counts: Int32Array;
  /** Set if only some places of a span are candidates. */
  readonly search: SpanSearch | null;
}

/** An existence test checks about this many pairs in a round, and then drops the rows that have matched. */
const PAIRS_PER_ROUND = 16_384;

/** Matches one batch of probe rows. A row's candidates are the build rows with its key; the residual filters them. */
export class Matcher {
  private readonly groups: Int32Array;
  private found: Candidates | undefined;

  constructor(
    readonly batch: Batch,
    readonly table: JoinTable,
    private readonly pass: Pass,
    private readonly residual: Evaluator | null,
    private readonly settings: Settings,
  ) {
    this.groups = groupsOf(table, selectColumns(batch, pass.probe.keys));
  }

  get candidates(): Candidates {
    if (this.found) return this.found;
    const { batch, table } = this;
    const [begins, ends, counts] = [0, 1, 2].map(() => inTask(Int32Array, batch.length));
    findSpans(this.groups, table.groups?.starts ?? null, begins, ends);
    const search = table.bounds && narrowSpans(table.bounds, batch, { begins, ends }, this.pass, this.settings);
    for (let row = 0; row < counts.length; row++) counts[row] = search ? 0 : ends[row] - begins[row];
    if (search) for (let row = 0; row < counts.length; row++) search(row, () => ++counts[row] > 0);
    return (this.found = { begins, ends, counts, search });
  }

  /** The matches among this range of each row's candidates. */
  pairs(range: ItemRange): Pairs {
    const { length } = this.batch;
    if (this.table.groups) return this.passing(this.listed(allRows(length, inTask(Int32Array, length)), range));
    const probe = rowsWhere(this.keysFound());
    return this.passing({ probe, build: probe.length === length ? this.groups : takeInts(this.groups, probe) });
  }

  /** Sets `matched` for the rows that have a match among their first `count` candidates. */
  markMatched(count: number, matched: Uint8Array): void {
    const { counts } = this.candidates;
    let rows = rowsWhere(matched, 0);
    for (let from = 0; from < count;) {
      rows = undecided(rows, matched, counts, from);
      if (rows.length === 0) return;
      const to = Math.min(count, from + Math.ceil(PAIRS_PER_ROUND / rows.length));
      // There may be many rounds, so each frees its memory.
      withTaskMemory(() => {
        const { probe } = this.passing(this.listed(rows, { from, to }));
        for (let i = 0; i < probe.length; i++) matched[probe[i]] = 1;
      });
      from = to;
    }
  }

  /** Flags the rows whose key the table has. */
  keysFound(): Uint8Array {
    const { groups } = this;
    const starts = this.table.groups?.starts;
    const flags = inTask(Uint8Array, groups.length);
    for (let row = 0; row < groups.length; row++) flags[row] = ~groups[row] >>> 31;
    // The group of a null key is empty.
    if (starts)
      for (let row = 0; row < groups.length; row++)
        if (flags[row] && starts[groups[row]] === starts[groups[row] + 1]) flags[row] = 0;
    return flags;
  }

  private listed(rows: Int32Array, { from, to }: ItemRange): Pairs {
    const { begins, counts, search } = this.candidates;
    const most = Math.min(to, this.table.largestGroup);
    let total = 0;
    for (let i = 0; i < rows.length; i++) total += Math.min(counts[rows[i]], most) - from;
    const [probe, places] = [inTask(Int32Array, total), inTask(Int32Array, total)];
    for (let i = 0, at = 0; i < rows.length; i++) {
      const row = rows[i];
      const count = Math.min(counts[row], most);
      if (search) listFound(search, row, from, count, places, at);
      else for (let item = from; item < count; item++) places[at + item - from] = begins[row] + item;
      for (let item = from; item < count; item++) probe[at++] = row;
    }
    const members = this.table.groups?.rows;
    return { probe, build: members ? takeInts(members, places) : places };
  }

  private passing(pairs: Pairs): Pairs {
    const { probe, build } = pairs;
    if (!this.residual || probe.length === 0) return pairs;
    const taken: Vector[] = [];
    const column = (position: number) => (taken[position] ??= this.columnOf(pairs, position));
    const kept = rowsWhere(trueFlags(this.residual({ length: probe.length, partition: 0, column })));
    return { probe: takeInts(probe, kept), build: takeInts(build, kept) };
  }

  private columnOf({ probe, build }: Pairs, position: number): Vector {
    const { leftWidth } = this.pass.residual!;
    const [side, column] = position < leftWidth ? ["left", position] : ["right", position - leftWidth];
    return side === this.pass.probeSide
      ? dictionaryVector(this.batch.columns[column], probe)
      : dictionaryVector(this.table.batch.columns[column], build);
  }
}

function findSpans(groups: Int32Array, starts: Int32Array | null, begins: Int32Array, ends: Int32Array): void {
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    begins[row] = group < 0 ? 0 : starts ? starts[group] : group;
    ends[row] = group < 0 ? 0 : starts ? starts[group + 1] : group + 1;
  }
}

/** Keeps, in place, the rows that have not matched and have more than `tested` candidates. */
function undecided(rows: Int32Array, matched: Uint8Array, counts: Int32Array, tested: number): Int32Array {
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (!matched[rows[i]] && counts[rows[i]] > tested) rows[count++] = rows[i];
  return rows.subarray(0, count);
}

function listFound(search: SpanSearch, row: number, from: number, to: number, places: Int32Array, at: number): void {
  let item = 0;
  search(row, (place) => {
    if (item >= from) places[at + item - from] = place;
    return ++item < to;
  });
}
