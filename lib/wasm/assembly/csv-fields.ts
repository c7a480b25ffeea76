const LINE_FEED: u8 = 0x0a;
const CARRIAGE_RETURN: u8 = 0x0d;
const SPACE: u8 = 0x20;

/**
 * Fills the arrays of `Records` (io/csv/read/records.ts) from text that is followed by a line feed, and returns the
 * record count. Returns -1 at a quoted field that needs unescaping, or at a record of more than `mostFields`.
 */
export function splitRecords(
  text: usize,
  length: usize,
  separator: u8,
  quote: u8,
  escape: u8,
  mostFields: usize,
  bounds: usize,
  firstBounds: usize,
  spans: usize,
): i32 {
  const end = text + length;
  let count: usize = 0;
  let used: usize = 0;
  store<u32>(firstBounds, 0);
  for (let at = text; at < end; at++) {
    const recordStart = at;
    while (load<u8>(at) <= SPACE && !endsLine(load<u8>(at))) at++;
    if (endsLine(load<u8>(at))) continue;
    const most = used + 2 * mostFields;
    for (at = recordStart; ; at++) {
      if (used === most) return -1;
      const isQuoted = load<u8>(at) === quote;
      const start = isQuoted ? at + 1 : at;
      at = isQuoted ? nextStop(start, quote, escape) : nextStop(start, separator, separator);
      store<i32>(bounds + 4 * used, at === start ? -1 : <i32>(start - text));
      store<i32>(bounds + 4 * used, <i32>(at - text), 4);
      used += 2;
      if (isQuoted && load<u8>(at++) !== quote) return -1;
      if (load<u8>(at) !== separator) break;
    }
    if (!endsLine(load<u8>(at))) return -1;
    store<u32>(spans + 8 * count, recordStart - text);
    store<u32>(spans + 8 * count, at - text, 4);
    store<u32>(firstBounds + 4 * ++count, used);
  }
  return <i32>count;
}

function endsLine(byte: u8): bool {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

/** Finds the next line ending or either of two bytes, sixteen bytes at a time. */
function nextStop(at: usize, one: u8, other: u8): usize {
  let found = 0;
  for (; found === 0; at += 16) {
    const bytes = v128.load(at);
    const endings = v128.or(i8x16.eq(bytes, i8x16.splat(LINE_FEED)), i8x16.eq(bytes, i8x16.splat(CARRIAGE_RETURN)));
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(one)), i8x16.eq(bytes, i8x16.splat(other)));
    found = i8x16.bitmask(v128.or(endings, marks));
  }
  return at - 16 + ctz(found);
}
