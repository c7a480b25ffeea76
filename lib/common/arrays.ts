/** Returns the array if it holds `length` elements, or else a copy that is at least twice as long. */
export function withRoom<A extends Int32Array | Uint8Array | Float64Array>(array: A, length: number): A {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => A)(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

/** Binary search: the first integer in [low, high) that passes a monotonic test, or `high` if none does. */
export function firstWhere(low: number, high: number, passes: (number: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Splits items into those that pass the test and those that fail it. */
export function divide<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const sides: [Item[], Item[]] = [[], []];
  for (const item of items) sides[test(item) ? 0 : 1].push(item);
  return sides;
}

/** Always allocates, even for a single part. */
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

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
