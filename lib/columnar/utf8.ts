import { builtin } from "../platform/platform.js";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Below this length, a loop over ASCII beats the fixed cost of calling the runtime's codec. */
const SHORT = 24;

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Writes text at a position with room for three bytes a UTF-16 unit, and returns where it ends. */
export function writeUtf8(text: string, target: Uint8Array, start: number): number {
  if (text.length < SHORT) {
    let i = 0;
    for (; i < text.length && text.charCodeAt(i) < 0x80; i++) target[start + i] = text.charCodeAt(i);
    if (i === text.length) return start + i;
  }
  return start + encoder.encodeInto(text, target.subarray(start)).written;
}

export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start < SHORT) {
    const codes = new Array<number>(end - start);
    let bits = 0;
    for (let i = start; i < end; i++) bits |= codes[i - start] = bytes[i];
    if (bits < 0x80) return String.fromCharCode(...codes);
  }
  // Browsers refuse to decode shared memory.
  return decoder.decode(bytes.buffer instanceof ArrayBuffer ? bytes.subarray(start, end) : bytes.slice(start, end));
}

/** A string that is cut from another keeps it alive, so this also bounds what one kept value can hold on to. */
const WINDOW_BYTES = 8192;

/**
 * Decodes the strings of a vector. While rows are read in order, it decodes a window of ASCII at once and cuts them from
 * that, which is several times cheaper than `decode` for each.
 */
export function stringReader(
  { data, offsets }: { readonly data: Uint8Array; readonly offsets: Int32Array },
  decode: (bytes: Uint8Array, start: number, end: number) => string,
): (row: number) => string {
  let window: string | null = null;
  let [windowStart, windowEnd, lastEnd, inOrder] = [0, 0, 0, 0];
  return (row) => {
    const start = offsets[row];
    const end = offsets[row + 1];
    inOrder = start >= lastEnd && start - lastEnd < WINDOW_BYTES / 16 ? inOrder + 1 : 0;
    lastEnd = end;
    if (start < windowStart || end > windowEnd) {
      if (inOrder < 4 || end - start > WINDOW_BYTES / 4) return decode(data, start, end);
      windowStart = start;
      windowEnd = Math.min(start + WINDOW_BYTES, offsets[offsets.length - 1]);
      window = decodeUtf8(data, windowStart, windowEnd);
      if (window.length < windowEnd - windowStart || window.includes("\uFFFD")) window = null;
    }
    return window === null ? decode(data, start, end) : window.slice(start - windowStart, end - windowStart);
  };
}

// A STRING may hold bytes that are not UTF-8. So that its `Value` loses none, each such byte is held as a lone
// surrogate from U+DC80 to U+DCFF, as Python does for file names. Text from outside never has a lone surrogate.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** The `Value` of a STRING. `decodeUtf8` gives what users see, with U+FFFD for invalid bytes. */
export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  const repaired = decodeUtf8(bytes, start, end);
  if (!repaired.includes("\uFFFD")) return repaired;
  let text = "";
  for (let at = start; at < end;) {
    const flaw = firstFlaw(bytes, at, end);
    text += decodeUtf8(bytes, at, flaw < 0 ? end : flaw);
    if (flaw < 0) break;
    text += String.fromCharCode(ESCAPE_BASE + bytes[flaw]);
    at = flaw + 1;
  }
  return text;
}

/** Undoes `decodeText`, at a position with room for three bytes a UTF-16 unit. Returns where the bytes end. */
export function writeText(text: string, target: Uint8Array, start: number): number {
  let end = writeUtf8(text, target, start);
  if (end - start === text.length || !ESCAPED_BYTE.test(text)) return end;
  end = start;
  text.split(ESCAPED_BYTE).forEach((part, i) => {
    if (i % 2 === 1) target[end++] = part.charCodeAt(0) - ESCAPE_BASE;
    else end = writeUtf8(part, target, end);
  });
  return end;
}

/** The bytes of a STRING's `Value`. */
export function encodeText(text: string): Uint8Array {
  const bytes = new Uint8Array(3 * text.length);
  return bytes.subarray(0, writeText(text, bytes, 0));
}

/** A STRING's `Value` as users see it. */
export function repairedText(text: string): string {
  return ESCAPED_BYTE.test(text) ? decodeUtf8(encodeText(text)) : text;
}

/** Whether bytes are well-formed UTF-8: no stray or missing continuation, overlong form or surrogate. */
export function isValidUtf8(bytes: Uint8Array, start = 0, end = bytes.length): boolean {
  return firstFlaw(bytes, start, end) < 0;
}

/** Where the first sequence that is not UTF-8 starts, or -1. */
function firstFlaw(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end;) {
    const first = at++;
    const lead = bytes[first];
    if (lead < 0x80) continue;
    const next = at + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    if (lead < 0xc2 || lead > 0xf4 || next > end) return first;
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[at] < least || bytes[at] > most) return first;
    while (++at < next) if ((bytes[at] & 0xc0) !== 0x80) return first;
  }
  return -1;
}

/** Where a long text stops being UTF-8, or -1. The runtime's own check is many times as fast as a loop. */
export function firstInvalidUtf8(bytes: Uint8Array): number {
  return builtin("node:buffer")?.isUtf8(bytes) ? -1 : firstFlaw(bytes, 0, bytes.length);
}
