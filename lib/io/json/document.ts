import { withRoomInTask } from "../../columnar/task-memory.js";
import { decodeUtf8, encodeUtf8 } from "../../columnar/utf8.js";
import { withoutLoneSurrogates } from "../../types/value.js";
import * as codes from "../../wasm/text-codes.js";

export const TOKEN = {
  null: codes.NULL_TOKEN,
  false: codes.FALSE_TOKEN,
  true: codes.TRUE_TOKEN,
  integer: codes.INTEGER_TOKEN,
  /** A number with a point or an exponent. */
  fraction: codes.FRACTION_TOKEN,
  /** `NaN`, `Infinity` and their like, without quotes. */
  nonFinite: codes.NON_FINITE_TOKEN,
  string: codes.STRING_TOKEN,
  escapedString: codes.ESCAPED_TOKEN,
  array: codes.ARRAY_TOKEN,
  object: codes.OBJECT_TOKEN,
} as const;

export type TokenKind = (typeof TOKEN)[keyof typeof TOKEN];

/** The token of the whole document. */
export const ROOT = 0;

const ESCAPES: Record<string, string | undefined> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/**
 * A parsed document: its tokens in order, each a range of the bytes, with nothing decoded until it is asked for.
 * An array is followed by its elements, and an object by its keys and values in turn.
 */
export class JsonDocument {
  bytes: Uint8Array = new Uint8Array(0);
  count = 0;
  /** Four numbers per token: its kind, its start, its end, and the index of the first token after its descendants. */
  tokens: Int32Array = new Int32Array(256);

  kind(token: number): TokenKind {
    return this.tokens[4 * token] as TokenKind;
  }

  /** A string's range leaves out its quotes. */
  start(token: number): number {
    return this.tokens[4 * token + 1];
  }

  end(token: number): number {
    return this.tokens[4 * token + 2];
  }

  after(token: number): number {
    return this.tokens[4 * token + 3];
  }

  /** Whether all of these are tokens of one kind, but for any that equal `skipped`. */
  areAll(tokens: Int32Array, kind: TokenKind, skipped?: number): boolean {
    for (let i = 0; i < tokens.length; i++)
      if (tokens[i] !== skipped && (tokens[i] < 0 || this.kind(tokens[i]) !== kind)) return false;
    return true;
  }

  isString(token: number): boolean {
    const kind = this.kind(token);
    return kind === TOKEN.string || kind === TOKEN.escapedString;
  }

  /** A string's value, or any other token as it was written. */
  text(token: number): string {
    const written = decodeUtf8(this.bytes, this.start(token), this.end(token));
    if (this.kind(token) !== TOKEN.escapedString) return written;
    const unescaped = written.replace(/\\(?:u(.{4})|(.))/gs, (_, code: string | undefined, letter: string) => {
      return code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter] ?? letter);
    });
    return withoutLoneSurrogates(unescaped);
  }

  /** Whether a string token equals a name. Only a string with escapes has to be decoded. */
  spells(token: number, { text, bytes }: Name): boolean {
    if (this.kind(token) === TOKEN.escapedString) return this.text(token) === text;
    const start = this.start(token);
    if (this.end(token) - start !== bytes.length) return false;
    for (let i = 0; i < bytes.length; i++) if (this.bytes[start + i] !== bytes[i]) return false;
    return true;
  }

  /** The elements of an array, or the keys of an object. A key's value is the token after it. */
  children(token: number): number[] {
    const skipped = this.kind(token) === TOKEN.object ? 1 : 0;
    const children: number[] = [];
    for (let child = token + 1; child < this.after(token); child = this.after(child + skipped)) children.push(child);
    return children;
  }

  add(kind: TokenKind, start: number, end: number): number {
    const at = 4 * this.count;
    if (at === this.tokens.length) this.tokens = withRoomInTask(this.tokens, at + 4);
    this.tokens[at] = kind;
    this.tokens[at + 1] = start;
    this.close(this.count++, end);
    return this.count - 1;
  }

  /** Closes a token. All the tokens added since it are its descendants. */
  close(token: number, end: number): void {
    this.tokens[4 * token + 2] = end;
    this.tokens[4 * token + 3] = this.count;
  }
}

/** A key to look for. */
export interface Name {
  readonly text: string;
  readonly bytes: Uint8Array;
}

export function nameOf(text: string): Name {
  return { text, bytes: encodeUtf8(text) };
}
