/** The array, or a longer copy of it if it has fewer than `length` elements. */
export function withRoom<A extends Int32Array | Uint8Array | Float64Array>(array: A, length: number): A {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => A)(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

/** The first number from `low` up to `high` that passes a test which all later ones pass too, or else `high`. */
export function firstWhere(low: number, high: number, passes: (number: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The positions at which flags, each 0 or 1, are `wanted`. */
export function rowsWhere(flags: Uint8Array, wanted: 0 | 1 = 1): Int32Array {
  const rows = new Int32Array(flags.length);
  const flip = wanted ^ 1;
  let count = 0;
  for (let row = 0; row < flags.length; row++) {
    rows[count] = row;
    count += flags[row] ^ flip;
  }
  return rows.subarray(0, count);
}

export function intsAt(ints: Int32Array, rows: Int32Array): Int32Array {
  const taken = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = ints[rows[i]];
  return taken;
}

/** The items that pass the test, and those that do not. */
export function divide<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const sides: [Item[], Item[]] = [[], []];
  for (const item of items) sides[test(item) ? 0 : 1].push(item);
  return sides;
}

/** The parts end to end, always in fresh memory. */
export function concatArrays<A extends Uint8Array | Int32Array>(
  Type: new (length: number) => A,
  parts: readonly ArrayLike<number>[],
): A {
  const joined = new Type(parts.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
