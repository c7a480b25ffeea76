import { firstWhere } from "../common/arrays.js";
import { areAlike, isClose, type Likeness, type Tolerance } from "./likeness.js";

/** The positions of the rows that have no partner on the other side. */
export interface Unmatched {
  readonly actual: readonly number[];
  readonly expected: readonly number[];
}

type Rows = readonly Likeness[];

/** Pairs each row with the one at its own position. */
export function matchInOrder(actual: Rows, expected: Rows, tolerance: Tolerance): Unmatched {
  const differs = (at: number) => !actual[at] || !expected[at] || !areAlike(actual[at], expected[at], tolerance);
  return { actual: [...actual.keys()].filter(differs), expected: [...expected.keys()].filter(differs) };
}

/**
 * Pairs as many rows as can be. Sorting both sides pairs nearly all of them. But closeness is not transitive, and
 * rounding can reorder rows, so each row that is left may take a partner from one that can find another.
 */
export function matchInAnyOrder(actual: Rows, expected: Rows, tolerance: Tolerance): Unmatched {
  const [actualOrder, expectedOrder] = [sortedPositions(actual), sortedPositions(expected)];
  const pairing = new Pairing(
    actualOrder.map((at) => actual[at]),
    expectedOrder.map((at) => expected[at]),
    tolerance,
  );
  const unpaired = (order: number[], partners: Map<number, number>) =>
    order.filter((_, rank) => !partners.has(rank)).sort((a, b) => a - b);
  return { actual: unpaired(actualOrder, pairing.ofActual), expected: unpaired(expectedOrder, pairing.ofExpected) };
}

function sortedPositions(rows: Rows): number[] {
  return [...rows.keys()].sort((a, b) => compare(rows[a], rows[b]));
}

function compare(a: Likeness, b: Likeness): number {
  if (a.exact !== b.exact) return a.exact < b.exact ? -1 : 1;
  const at = a.floats.findIndex((value, at) => value !== b.floats[at]);
  return at < 0 ? 0 : a.floats[at] - b.floats[at];
}

/** A maximum matching between two sorted lists of rows. */
class Pairing {
  readonly ofActual = new Map<number, number>();
  readonly ofExpected = new Map<number, number>();

  constructor(
    private readonly actual: Rows,
    private readonly expected: Rows,
    private readonly tolerance: Tolerance,
  ) {
    for (let row = 0, other = 0; row < actual.length && other < expected.length;) {
      if (areAlike(actual[row], expected[other], tolerance)) this.pair(row++, other++);
      else if (compare(actual[row], expected[other]) < 0) row++;
      else other++;
    }
    // What a failed search has seen leads nowhere for the next either.
    let reachedFrom = new Map<number, number>();
    for (const [row, { floats }] of actual.entries()) {
      if (floats.length === 0 || this.ofActual.has(row) || this.ofExpected.size === expected.length) continue;
      if (this.findPartner(row, reachedFrom)) reachedFrom = new Map();
    }
  }

  private pair(row: number, other: number): void {
    this.ofActual.set(row, other);
    this.ofExpected.set(other, row);
  }

  /** Searches, breadth first, for a chain of swaps that ends at a free expected row. */
  private findPartner(start: number, reachedFrom: Map<number, number>): boolean {
    const queue = [start];
    for (const row of queue) {
      for (const other of this.neighbours(this.actual[row])) {
        if (reachedFrom.has(other) || !areAlike(this.actual[row], this.expected[other], this.tolerance)) continue;
        reachedFrom.set(other, row);
        const rival = this.ofExpected.get(other);
        if (rival === undefined) return (this.swapAlong(other, reachedFrom), true);
        queue.push(rival);
      }
    }
    return false;
  }

  private swapAlong(end: number, reachedFrom: Map<number, number>): void {
    for (let other: number | undefined = end; other !== undefined;) {
      const row: number = reachedFrom.get(other)!;
      const former = this.ofActual.get(row);
      this.pair(row, other);
      other = former;
    }
  }

  /** The expected rows whose first number is close to the row's. They lie around the place where it would sort. */
  private *neighbours(row: Likeness): Generator<number> {
    const { expected, tolerance } = this;
    const low = firstWhere(0, expected.length, (at) => compare(expected[at], row) >= 0);
    const isNear = (at: number) =>
      expected[at]?.exact === row.exact && isClose(row.floats[0], expected[at].floats[0], tolerance);
    for (let at = low; isNear(at); at++) yield at;
    for (let at = low - 1; isNear(at); at--) yield at;
  }
}
