// Each function notes the row of the least of one or more values, and then that of the greatest.
import { headOf, intAt, setInt } from "./bytes";

export function numberExtremes(values: usize, width: usize, isFloating: bool, count: usize, rows: usize): void {
  if (isFloating && width === 4) extremesOf<f32>(values, count, rows);
  else if (isFloating) extremesOf<f64>(values, count, rows);
  else if (width === 4) extremesOf<i32>(values, count, rows);
  else extremesOf<i64>(values, count, rows);
}

/** NaN is the greatest. */
function extremesOf<T>(values: usize, count: usize, rows: usize): void {
  let least = load<T>(values);
  let most = least;
  store<u64>(rows, 0);
  for (let row: usize = 1; row < count; row++) {
    const value = load<T>(values + row * sizeof<T>());
    if (value < least || (least !== least && value === value)) {
      least = value;
      setInt(rows, 0, row);
    }
    if (!(value <= most) && most === most) {
      most = value;
      setInt(rows, 1, row);
    }
  }
}

export function stringExtremes(offsets: usize, data: usize, count: usize, rows: usize): void {
  let leastAt = data;
  let leastLength = intAt(offsets, 1) - intAt(offsets, 0);
  let mostAt = data;
  let mostLength = leastLength;
  let leastHead = bswap(headOf(data, leastLength));
  let mostHead = leastHead;
  store<u64>(rows, 0);
  for (let row: usize = 0; row < count; row++) {
    const length = intAt(offsets, row + 1) - intAt(offsets, row);
    const head = bswap(headOf(data, length));
    if (head <= leastHead && precedes(data, length, leastAt, leastLength)) {
      leastAt = data;
      leastLength = length;
      leastHead = head;
      setInt(rows, 0, row);
    } else if (head >= mostHead && precedes(mostAt, mostLength, data, length)) {
      mostAt = data;
      mostLength = length;
      mostHead = head;
      setInt(rows, 1, row);
    }
    data += length;
  }
}

function precedes(a: usize, aLength: usize, b: usize, bLength: usize): bool {
  const shared = min(aLength, bLength);
  for (let i: usize = 0; i < shared; i += 16) {
    const same = i + ctz(~i8x16.bitmask(i8x16.eq(v128.load(a + i), v128.load(b + i))));
    if (same < min(i + 16, shared)) return load<u8>(a + same) < load<u8>(b + same);
  }
  return aLength < bLength;
}
