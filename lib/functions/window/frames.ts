import type { Comparator } from "../../columnar/sort/comparator.js";

/** Row `i`'s frame is [`starts[i]`, `ends[i]`). Both arrays are non-decreasing, and no end precedes its start. */
export interface Frames {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** A frame's inclusive start or exclusive end. */
export type Bound =
  /** An offset in rows from the current row. Infinite if unbounded. */
  | { readonly kind: "offset"; readonly offset: number }
  /** The first row that sorts at or after (if `past`, strictly after) the current row's values in these columns. */
  | { readonly kind: "value"; readonly columns: readonly number[]; readonly past: boolean };

/** Each row's bound, clamped to its partition. `edges` holds the partition starts, and then the last end. */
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
 * Finds the value bounds of rows [`firstRow`, `endRow`) among candidates [`first`, `end`), in one merge-like pass.
 * `compare` takes a candidate and a row.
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

/** Clamps `ends` in place, so that a frame that ends before it starts is empty. */
export function framesOf(starts: Int32Array, ends: Int32Array): Frames {
  for (let row = 0; row < starts.length; row++) if (ends[row] < starts[row]) ends[row] = starts[row];
  return { starts, ends };
}

/** The validity of a result that is null for an empty frame. */
export function validWhereNonEmpty({ starts, ends }: Frames): Uint8Array | null {
  const valid = new Uint8Array(starts.length);
  for (let row = 0; row < valid.length; row++) valid[row] = starts[row] < ends[row] ? 1 : 0;
  return valid.includes(0) ? valid : null;
}

export function wholeFrame(length: number): Frames {
  return { starts: Int32Array.of(0), ends: Int32Array.of(length) };
}

/** Deduplicates consecutive frames. `frameOf` maps each row to its frame. */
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
