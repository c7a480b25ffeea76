// The cells of CSV and JSON, on their way out.
import {
  DONE,
  LEFT,
  NEEDS_CALLER,
  NEEDS_CALLER_FIRST,
  NEEDS_ESCAPE,
  NEEDS_QUOTES,
  NEEDS_QUOTES_FIRST,
  STARTS_COMMENT,
} from "../text-codes";
import { copyOver, intAt, setInt } from "./bytes";

const SPACE: u8 = 0x20;

/**
 * Trims, quotes and escapes each row whose state is DONE, by the meaning that `marks` gives each byte. Sets the state of
 * those that need the caller, and returns how many they are.
 */
export function quoteCells(
  offsets: usize,
  data: usize,
  count: usize,
  states: usize,
  marks: usize,
  trimsLeading: bool,
  trimsTrailing: bool,
  quote: u8,
  escape: u8,
  escapeEscape: u8,
  empty: usize,
  emptyLength: usize,
  toOffsets: usize,
  toData: usize,
): i32 {
  let left = 0;
  let to = toData;
  data -= intAt(offsets, 0);
  for (let row: usize = 0; row < count; row++) {
    setInt(toOffsets, row, to - toData);
    if (load<u8>(states + row) !== DONE) continue;
    let start = data + intAt(offsets, row);
    let end = data + intAt(offsets, row + 1);
    let found = load<u8>(marks + load<u8>(start)) & STARTS_COMMENT;
    if (trimsLeading) while (start < end && load<u8>(start) <= SPACE) start++;
    let within = 0;
    for (let at = start; at < end; at++) within |= load<u8>(marks + load<u8>(at));
    found |= within & (NEEDS_QUOTES | NEEDS_ESCAPE | NEEDS_CALLER);
    found |= load<u8>(marks + load<u8>(start)) & (NEEDS_QUOTES_FIRST | NEEDS_CALLER_FIRST);
    if (trimsTrailing) while (end > start && load<u8>(end - 1) <= SPACE) end--;
    if (start === end) {
      inline.always(copyOver(to, empty, emptyLength));
      to += emptyLength;
    } else if (found & (NEEDS_CALLER | NEEDS_CALLER_FIRST)) {
      store<u8>(states + row, <u8>LEFT);
      left++;
    } else {
      const quotes = <usize>((found & (NEEDS_QUOTES | NEEDS_QUOTES_FIRST | STARTS_COMMENT)) !== 0);
      store<u8>(to, quote);
      to += quotes;
      if (found & NEEDS_ESCAPE && quotes) to = copyEscaped(to, start, end, quote, escape, escapeEscape);
      else {
        inline.always(copyOver(to, start, end - start));
        to += end - start;
      }
      store<u8>(to, quote);
      to += quotes;
    }
  }
  setInt(toOffsets, count, to - toData);
  return left;
}

function copyEscaped(to: usize, at: usize, end: usize, quote: u8, escape: u8, escapeEscape: u8): usize {
  for (; at < end; at++) {
    const byte = load<u8>(at);
    if (byte === quote || byte === escape) store<u8>(to++, byte === quote ? escape : escapeEscape);
    store<u8>(to++, byte);
  }
  return to;
}

/** One column of cells, as `joinCells` in io/text/write/cells.ts lays it out. */
@unmanaged
class CellColumn {
  offsets: usize;
  data: usize;
  valid: usize;
  prefix: usize;
  prefixLength: usize;
  forNull: usize;
  forNullLength: usize;
}

/** Makes a record of each row's cells. An `opener` takes the place of its first byte. With none, it may not be empty. */
export function joinCells(
  columns: usize,
  columnCount: usize,
  count: usize,
  opener: u8,
  ending: usize,
  endingLength: usize,
  offsets: usize,
  data: usize,
): void {
  const columnsEnd = columns + columnCount * offsetof<CellColumn>();
  let to = data;
  for (let row: usize = 0; row < count; row++) {
    const start = to;
    setInt(offsets, row, start - data);
    for (let at = columns; at < columnsEnd; at += offsetof<CellColumn>()) {
      const column = changetype<CellColumn>(at);
      if (column.valid && !load<u8>(column.valid + row)) {
        copyOver(to, column.forNull, column.forNullLength);
        to += column.forNullLength;
        continue;
      }
      const first = intAt(column.offsets, row);
      const length = intAt(column.offsets, row + 1) - first;
      copyOver(to, column.prefix, column.prefixLength);
      to += column.prefixLength;
      copyOver(to, column.data + first, length);
      to += length;
    }
    if (opener) {
      store<u8>(start, opener);
      to = max(to, start + 1);
    }
    if (to === start) continue;
    inline.always(copyOver(to, ending, endingLength));
    to += endingLength;
  }
  setInt(offsets, count, to - data);
}
