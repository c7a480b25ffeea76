// These fill and read the arrays of `Records`, in io/csv/read/records.ts.
import { intAt, setInt } from "./bytes";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE: u8 = 0x20;
const CRLF = 0x0a0d;

/**
 * Adds records from a position in a text that is followed by a zero, and returns their new count. It stops before a line
 * that is blank or a comment, has a quoted field that needs care, has more than `mostFields`, or does not fit the arrays.
 * `ending` is the one or two bytes that end a line, or 0 for CR, LF or both.
 */
export function splitRecords(
  text: usize,
  from: usize,
  length: usize,
  separator: i32,
  quote: i32,
  escape: i32,
  comment: i32,
  ending: i32,
  emptyStart: i32,
  emptyEnd: i32,
  mostFields: usize,
  bounds: usize,
  boundsRoom: usize,
  firstBounds: usize,
  spans: usize,
  count: usize,
  room: usize,
): usize {
  const end = text + length;
  let used = intAt(firstBounds, count);
  let most = min(boundsRoom, used + 2 * mostFields);
  let recordStart = text + from;
  let start = recordStart;
  let isInQuotes = false;
  let closing: usize = 0;
  let block = start - 64;
  let stops: u64 = 0;
  let separators: u64 = 0;
  while (count < room) {
    while (stops === 0) {
      block += 64;
      separators = bytesEqual(block, separator);
      stops = separators | otherStops(block, quote, escape);
    }
    if (!isInQuotes && !closing && used + 128 <= most) {
      // The separators before the next stop of another kind need no test.
      const others = stops & ~separators;
      let plain = stops & (others - 1) & ~others;
      for (stops ^= plain; plain; plain &= plain - 1, used += 2) {
        const next = block + <usize>ctz(plain);
        store<i32>(bounds + 4 * used, select<i32>(-1, <i32>(start - text), next === start));
        store<i32>(bounds + 4 * used, <i32>(next - text), 4);
        start = next + 1;
      }
      if (stops === 0) continue;
    }
    const at = block + <usize>ctz(stops);
    const byte = <i32>load<u8>(at);
    stops &= stops - 1;
    if (byte !== separator || isInQuotes) {
      const endsLine = byte === LINE_FEED || byte === CARRIAGE_RETURN;
      if (at >= end) break;
      if (isInQuotes) {
        if (byte === quote) {
          isInQuotes = false;
          closing = at;
        } else if (byte === escape || endsLine) break;
        continue;
      }
      isInQuotes = byte === quote && at === start;
      if (!endsLine || at < start) continue;
    }
    if (used + 2 > most || (closing && closing + 1 !== at)) break;
    if (closing) {
      const isEmpty = closing === start + 1;
      setInt(bounds, used, isEmpty ? emptyStart : start + 1 - text);
      setInt(bounds, used + 1, isEmpty ? emptyEnd : closing - text);
      closing = 0;
    } else {
      setInt(bounds, used, select<usize>(-1, start - text, at === start));
      setInt(bounds, used + 1, at - text);
    }
    used += 2;
    start = at + 1;
    if (byte === separator) continue;
    const found = load<u16>(at) === CRLF && ending !== CARRIAGE_RETURN ? CRLF : byte;
    if ((ending && found !== ending) || load<u8>(recordStart) === comment || isBlank(recordStart, at)) break;
    setInt(spans, 2 * count, recordStart - text);
    setInt(spans, 2 * count + 1, at - text);
    setInt(firstBounds, ++count, used);
    recordStart = start += <usize>(found === CRLF);
    most = min(boundsRoom, used + 2 * mostFields);
  }
  return count;
}

function isBlank(at: usize, end: usize): bool {
  while (at < end && load<u8>(at) <= SPACE) at++;
  return at === end;
}

/** A bit for each of 64 bytes. */
function bytesEqual(block: usize, byte: i32): u64 {
  const wanted = i8x16.splat(<i8>byte);
  let bits: u64 = 0;
  for (let i: usize = 0; i < 64; i += 16) bits |= (<u64>i8x16.bitmask(i8x16.eq(v128.load(block + i), wanted))) << i;
  return bits;
}

/** A bit for each of 64 bytes that is the quote or the escape, or is no greater than CR. */
function otherStops(block: usize, quote: i32, escape: i32): u64 {
  const quotes = i8x16.splat(<i8>quote);
  const escapes = i8x16.splat(<i8>escape);
  const returns = i8x16.splat(<i8>CARRIAGE_RETURN);
  let bits: u64 = 0;
  for (let i: usize = 0; i < 64; i += 16) {
    const bytes = v128.load(block + i);
    const marks = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, escapes));
    bits |= (<u64>i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, returns)))) << i;
  }
  return bits;
}

/** The bounds of this many records stay in the first-level cache while each field is taken from them. */
const TILE_ROWS: usize = 64;

/**
 * The spans of some fields in every record, one field after another. A span is null if its field is,
 * or if the record is too short.
 */
export function fieldSpans(
  bounds: usize,
  firstBounds: usize,
  count: usize,
  fields: usize,
  fieldCount: usize,
  starts: usize,
  ends: usize,
  states: usize,
): void {
  for (let first: usize = 0; first < count; first += TILE_ROWS) {
    for (let i: usize = 0; i < fieldCount; i++) {
      const field = 2 * intAt(fields, i);
      for (let row = first, to = i * count + first, end = min(first + TILE_ROWS, count); row < end; row++, to++) {
        const bound = intAt(firstBounds, row) + field;
        const start = load<i32>(bounds + 4 * bound);
        setInt(starts, to, start);
        setInt(ends, to, intAt(bounds, bound + 1));
        store<u8>(states + to, (<u8>(bound < intAt(firstBounds, row + 1))) & (<u8>(start >= 0)));
      }
    }
  }
}
