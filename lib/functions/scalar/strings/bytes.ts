function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function isAscii(data: Uint8Array, start: number, end: number): boolean {
  let bits = 0;
  for (let at = start; at < end; at++) bits |= data[at];
  return bits < 0x80;
}

export function countCodePoints(data: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) count += +!isContinuation(data[at]);
  return count;
}

/** The position `count` code points after `start`, or `end` if there are fewer. */
export function skipCodePoints(data: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    do at++;
    while (at < end && isContinuation(data[at]));
  }
  return at;
}

/** Searches the bytes from `start` to `end` for `part`. In UTF-8, a byte match is also a code point match. */
export type Search = (data: Uint8Array, start: number, end: number, part: Uint8Array) => boolean;

function occursAt(data: Uint8Array, at: number, part: Uint8Array): boolean {
  for (let i = 0; i < part.length; i++) if (data[at + i] !== part[i]) return false;
  return true;
}

export const equals: Search = (data, start, end, part) => end - start === part.length && occursAt(data, start, part);

export const startsWith: Search = (data, start, end, part) => end - start >= part.length && occursAt(data, start, part);

export const endsWith: Search = (data, start, end, part) =>
  end - start >= part.length && occursAt(data, end - part.length, part);

export const contains: Search = (data, start, end, part) => {
  for (let at = start; at <= end - part.length; at++) if (occursAt(data, at, part)) return true;
  return false;
};

// Spark counts code points, and JavaScript UTF-16 units. They differ only in text that has surrogates.
const SURROGATE = /[\ud800-\udfff]/;

export function characterCount(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

export function sliceCharacters(text: string, start: number, end?: number): string {
  return SURROGATE.test(text) ? [...text].slice(start, end).join("") : text.slice(start, end);
}

export function latin1Text(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function latin1Bytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
