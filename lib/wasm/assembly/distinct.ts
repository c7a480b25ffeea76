// Numbers the distinct values of a column, in the order in which they first appear, in a table of `1 << bits` slots.
// Each function lists the first row of each value, and returns how many there are. It gives up, and returns -1, once
// they are more than `most`, or more than `mostOnTrial` among the first `trialRows`.
import { equalBytes, GOLDEN, hashBytes, intAt, setInt } from "./bytes";

export function numberFixed(
  values: usize,
  width: usize,
  count: usize,
  table: usize,
  bits: u32,
  trialRows: usize,
  mostOnTrial: usize,
  most: usize,
  codes: usize,
  firstRows: usize,
): i32 {
  return width === 4
    ? numberAs<u32>(values, count, table, bits, trialRows, mostOnTrial, most, codes, firstRows)
    : numberAs<u64>(values, count, table, bits, trialRows, mostOnTrial, most, codes, firstRows);
}

/** A slot holds a code plus one. The values of the codes follow the slots. */
function numberAs<T>(
  values: usize,
  count: usize,
  table: usize,
  bits: u32,
  trialRows: usize,
  mostOnTrial: usize,
  most: usize,
  codes: usize,
  firstRows: usize,
): i32 {
  const mask = ((<usize>1) << bits) - 1;
  const keys = table + (4 << bits);
  memory.fill(table, 0, 4 << bits);
  let size: usize = 0;
  for (let row: usize = 0; row < count; row++) {
    const value = load<T>(values + row * sizeof<T>());
    let slot = <usize>((((<u64>value) ^ ((<u64>value) >> 32)) * GOLDEN) >> (64 - bits));
    let code = intAt(table, slot);
    while (code && load<T>(keys + code * sizeof<T>()) !== value) code = intAt(table, (slot = (slot + 1) & mask));
    if (code === 0) {
      if (size === (row < trialRows ? mostOnTrial : most)) return -1;
      setInt(firstRows, size, row);
      setInt(table, slot, (code = ++size));
      store<T>(keys + code * sizeof<T>(), value);
    }
    setInt(codes, row, code - 1);
  }
  return <i32>size;
}

/** A slot holds a code plus one. The start and the length of each code's string follow the slots. */
export function numberStrings(
  offsets: usize,
  data: usize,
  count: usize,
  table: usize,
  bits: u32,
  trialRows: usize,
  mostOnTrial: usize,
  most: usize,
  codes: usize,
  firstRows: usize,
): i32 {
  const mask = ((<usize>1) << bits) - 1;
  const keys = table + (4 << bits);
  memory.fill(table, 0, 4 << bits);
  let size: usize = 0;
  for (let row: usize = 0; row < count; row++) {
    const length = intAt(offsets, row + 1) - intAt(offsets, row);
    let slot = <usize>(hashBytes(data, length) >> (32 - bits));
    let code = intAt(table, slot);
    while (code && !(intAt(keys, 2 * code + 1) === length && equalBytes(intAt(keys, 2 * code), data, length)))
      code = intAt(table, (slot = (slot + 1) & mask));
    if (code === 0) {
      if (size === (row < trialRows ? mostOnTrial : most)) return -1;
      setInt(firstRows, size, row);
      setInt(table, slot, (code = ++size));
      setInt(keys, 2 * code, data);
      setInt(keys, 2 * code + 1, length);
    }
    setInt(codes, row, code - 1);
    data += length;
  }
  return <i32>size;
}
