// What can be told of a column by comparing its values in one pass.
import { FALLS, RISES, TIES } from "../key-kind";
import { headOf, intAt, setInt } from "./bytes";

/** Notes the row of the least of one or more values, and then that of the greatest. */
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

/** Which steps occur between neighbours. It stops once it has seen both a rise and a fall, as a NaN counts for. */
export function numberSteps(values: usize, width: usize, isFloating: bool, count: usize): i32 {
  if (isFloating) return width === 4 ? stepsOf<f32>(values, count) : stepsOf<f64>(values, count);
  return width === 4 ? stepsOf<i32>(values, count) : stepsOf<i64>(values, count);
}

function stepsOf<T>(values: usize, count: usize): i32 {
  let steps = 0;
  for (let row: usize = 1; row < count && (~steps & (RISES | FALLS)) !== 0; row++, values += sizeof<T>()) {
    const before = load<T>(values);
    const value = load<T>(values, sizeof<T>());
    steps |= <i32>!(before >= value) * RISES + <i32>!(before <= value) * FALLS + <i32>(before === value) * TIES;
  }
  return steps;
}

export function stringSteps(offsets: usize, data: usize, count: usize): i32 {
  let steps = 0;
  for (let row: usize = 1; row < count && (~steps & (RISES | FALLS)) !== 0; row++) {
    const before = intAt(offsets, row) - intAt(offsets, row - 1);
    const length = intAt(offsets, row + 1) - intAt(offsets, row);
    if (inline.always(precedes(data, before, data + before, length))) steps |= RISES;
    else steps |= precedes(data + before, length, data, before) ? FALLS : TIES;
    data += before;
  }
  return steps;
}

function precedes(a: usize, aLength: usize, b: usize, bLength: usize): bool {
  const shared = min(aLength, bLength);
  for (let i: usize = 0; i < shared; i += 16) {
    const same = i + ctz(~i8x16.bitmask(i8x16.eq(v128.load(a + i), v128.load(b + i))));
    if (same < min(i + 16, shared)) return load<u8>(a + same) < load<u8>(b + same);
  }
  return aLength < bLength;
}
