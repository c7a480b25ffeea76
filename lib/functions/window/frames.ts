import type { Comparator } from "../../columnar/sort/comparator.js";

/** Row `i` has the frame from `starts[i]` up to `ends[i]`. Neither list ever falls, and no end is before its start. */
export interface Frames {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Where a frame starts, or where it has ended. */
export type Bound =
  /** So many rows after the current one. It is infinite if unbounded. */
  | { readonly kind: "offset"; readonly offset: number }
  /** At the first row that is not before the current row's values in these columns, or that is `past` them. */
  | { readonly kind: "value"; readonly columns: readonly number[]; readonly past: boolean };

/** The bound of each row, kept inside its partition. `edges` are where the partitions start, and where the last ends. */
export function offsetPositions(edges: Int32Array, offset: number): Int32Array {
  const length = edges[edges.length - 1];
  const positions = new Int32Array(length);
  const step = Math.max(-length, Math.min(length, offset)) | 0;
  for (let partition = 1; partition < edges.length; partition++) {
    const first = edges[partition - 1];
    const end = edges[partition];
    for (let row = first; row < end; row++) positions[row] = Math.max(first, Math.min(end, row + step));
  }
  return positions;
}

/**
 * Finds the bounds of the rows from `firstRow` up to `endRow` among the candidates from `first` up to `end`, in one
 * sweep. `compare` takes a candidate and a row.
 */
export function sweep(
  compare: Comparator,
  past: boolean,
  [first, end]: readonly [number, number],
  [firstRow, endRow]: readonly [number, number],
  positions: Int32Array,
): void {
  const least = Number(past);
  for (let row = firstRow, at = first; row < endRow; row++) {
    while (at < end && compare(at, row) < least) at++;
    positions[row] = at;
  }
}

/** Makes a frame that ends before it starts an empty one. It changes `ends`. */
export function framesOf(starts: Int32Array, ends: Int32Array): Frames {
  for (let row = 0; row < starts.length; row++) if (ends[row] < starts[row]) ends[row] = starts[row];
  return { starts, ends };
}

/** 1 for each frame that has a row, or null if all have. */
export function occupied({ starts, ends }: Frames): Uint8Array | null {
  const valid = new Uint8Array(starts.length);
  for (let row = 0; row < valid.length; row++) valid[row] = starts[row] < ends[row] ? 1 : 0;
  return valid.includes(0) ? valid : null;
}

export function wholeFrame(length: number): Frames {
  return { starts: Int32Array.of(0), ends: Int32Array.of(length) };
}

/** The frames without repeats, and which of those each row has. */
export function distinctFrames({ starts, ends }: Frames): { frames: Frames; frameOf: Int32Array } {
  const [keptStarts, keptEnds, frameOf] = [0, 1, 2].map(() => new Int32Array(starts.length));
  let count = 0;
  for (let row = 0; row < starts.length; row++) {
    if (row === 0 || starts[row] !== starts[row - 1] || ends[row] !== ends[row - 1]) {
      keptStarts[count] = starts[row];
      keptEnds[count++] = ends[row];
    }
    frameOf[row] = count - 1;
  }
  return { frames: { starts: keptStarts.subarray(0, count), ends: keptEnds.subarray(0, count) }, frameOf };
}

export function totalLength(starts: Int32Array, ends: Int32Array): number {
  let total = 0;
  for (let i = 0; i < starts.length; i++) total += ends[i] - starts[i];
  return total;
}
