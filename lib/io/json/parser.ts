import { JsonDocument, TOKEN, type TokenKind } from "./document.js";

/** Non-standard syntax that the parser accepts, named after Spark's options. */
export interface JsonSyntax {
  readonly allowSingleQuotes?: boolean;
  readonly allowComments?: boolean;
  readonly allowUnquotedFieldNames?: boolean;
  readonly allowUnquotedControlChars?: boolean;
  readonly allowBackslashEscapingAnyCharacter?: boolean;
  readonly allowNumericLeadingZeros?: boolean;
  readonly allowNonNumericNumbers?: boolean;
}

type Outcome = "parsed" | "blank" | "malformed";

/** Spark's limits. They also keep recursion within the stack, and long numbers from taking quadratic time. */
const MOST_LEVELS = 1000;
const MOST_DIGITS = 1000;

const [QUOTE, APOSTROPHE, BACKSLASH, SLASH, STAR, COMMA, COLON] = [0x22, 0x27, 0x5c, 0x2f, 0x2a, 0x2c, 0x3a];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [0x5b, 0x5d, 0x7b, 0x7d];
const [PLUS, MINUS, POINT, ZERO, LOWER_E, LOWER_U, LINE_FEED, RETURN] = [0x2b, 0x2d, 0x2e, 0x30, 0x65, 0x75, 10, 13];
const LOWER_CASE = 0x20;
const END = -1;
const NON_FINITE = ["NaN", "Infinity", "+Infinity", "-Infinity", "+INF", "-INF"];

const isSpace = (byte: number) => byte === 0x20 || byte === LINE_FEED || byte === RETURN || byte === 9;
const isDigit = (byte: number) => byte >= ZERO && byte <= ZERO + 9;
const isWordPart = (byte: number) => byte >= 0x80 || (byte >= 0x24 && /[\w$]/.test(String.fromCharCode(byte)));

/** A recursive descent parser. Its methods return `false` on bad input, which is common, because throwing is slow. */
export class JsonParser {
  /** The result of the last parse. The next call reuses its memory. */
  readonly document = new JsonDocument();
  /** Where reading stopped. */
  at = 0;
  private end = 0;

  constructor(private readonly syntax: JsonSyntax) {}

  /** Parses the first value in a range of UTF-8. As in Spark, any text after it is ignored. */
  parse(bytes: Uint8Array, start: number, end: number): Outcome {
    this.document.count = 0;
    return this.parseMore(bytes, start, end);
  }

  /** Parses another value from the same bytes, appending to the document's tokens. */
  parseMore(bytes: Uint8Array, start: number, end: number, depth = 0): Outcome {
    if (this.firstByte(bytes, start, end) === END) return "blank";
    return this.value(depth) ? "parsed" : "malformed";
  }

  private peek(ahead = 0): number {
    return this.at + ahead < this.end ? this.document.bytes[this.at + ahead] : END;
  }

  /** Skips white space and comments, and returns the next byte. */
  private skipSpace(): number {
    const next = this.peek();
    return next > SLASH || next === QUOTE || next === COMMA ? next : this.skipSpaceAndComments();
  }

  /** Moves to a range, and returns its first byte after white space and comments, or -1. */
  firstByte(bytes: Uint8Array, start: number, end: number): number {
    this.document.bytes = bytes;
    this.at = start;
    this.end = end;
    return this.skipSpace();
  }

  private skipSpaceAndComments(): number {
    for (;;) {
      const byte = this.peek();
      if (isSpace(byte)) this.at++;
      else if (byte !== SLASH || !this.syntax.allowComments || !this.comment()) return byte;
    }
  }

  private comment(): boolean {
    let length = 2;
    if (this.peek(1) === SLASH) {
      while (![END, LINE_FEED, RETURN].includes(this.peek(length))) length++;
    } else {
      if (this.peek(1) !== STAR) return false;
      for (; this.peek(length) !== STAR || this.peek(length + 1) !== SLASH; length++) {
        if (this.peek(length) === END) return false;
      }
      length += 2;
    }
    this.at += length;
    return true;
  }

  private value(depth: number): boolean {
    const byte = this.skipSpace();
    if (this.isQuote(byte)) return this.string(byte);
    if (byte === OPEN_BRACE) return this.container(TOKEN.object, CLOSE_BRACE, depth + 1);
    if (byte === OPEN_BRACKET) return this.container(TOKEN.array, CLOSE_BRACKET, depth + 1);
    if (isDigit(byte === MINUS ? this.peek(1) : byte)) {
      return this.number() && (depth > 0 || this.peek() === END || isSpace(this.peek()));
    }
    if (this.word("null", TOKEN.null) || this.word("true", TOKEN.true) || this.word("false", TOKEN.false)) return true;
    return this.syntax.allowNonNumericNumbers === true && NON_FINITE.some((word) => this.word(word, TOKEN.nonFinite));
  }

  private container(kind: TokenKind, closer: number, depth: number): boolean {
    if (depth > MOST_LEVELS) return false;
    const token = this.document.add(kind, this.at++, 0);
    for (let more = this.skipSpace() !== closer; more;) {
      if ((kind === TOKEN.object && !this.key()) || !this.value(depth)) return false;
      more = this.skipSpace() === COMMA;
      if (more) this.at++;
    }
    if (this.peek() !== closer) return false;
    this.document.close(token, ++this.at);
    return true;
  }

  private key(): boolean {
    const byte = this.skipSpace();
    if (!(this.isQuote(byte) ? this.string(byte) : this.bareKey()) || this.skipSpace() !== COLON) return false;
    this.at++;
    return true;
  }

  private bareKey(): boolean {
    if (!this.syntax.allowUnquotedFieldNames) return false;
    const start = this.at;
    while (isWordPart(this.peek()) || "@#*+-".includes(String.fromCharCode(this.peek()))) this.at++;
    this.document.add(TOKEN.string, start, this.at);
    return this.at > start;
  }

  private isQuote(byte: number): boolean {
    return byte === QUOTE || (byte === APOSTROPHE && this.syntax.allowSingleQuotes === true);
  }

  private string(quote: number): boolean {
    const { document, end } = this;
    const { bytes } = document;
    const start = this.at + 1;
    let kind: TokenKind = TOKEN.string;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte > APOSTROPHE && byte !== BACKSLASH) continue;
      if (byte === quote) {
        document.add(kind, start, at);
        this.at = at + 1;
        return true;
      }
      if (byte === BACKSLASH) {
        this.at = ++at;
        if (!this.isEscape()) return false;
        kind = TOKEN.escapedString;
      } else if (byte < 0x20 && !this.syntax.allowUnquotedControlChars) return false;
    }
    return false;
  }

  private isEscape(): boolean {
    const byte = this.peek();
    if (byte === LOWER_U) return /^[\da-f]{4}$/i.test(String.fromCharCode(...[1, 2, 3, 4].map((i) => this.peek(i))));
    if (this.isQuote(byte) || this.syntax.allowBackslashEscapingAnyCharacter) return true;
    return "\\/bfnrt".includes(String.fromCharCode(byte));
  }

  private number(): boolean {
    const start = this.at;
    if (this.peek() === MINUS) this.at++;
    if (this.peek() === ZERO && isDigit(this.peek(1)) && !this.syntax.allowNumericLeadingZeros) return false;
    this.digits();
    const wholeEnd = this.at;
    if (this.peek() === POINT) {
      this.at++;
      if (!this.digits()) return false;
    }
    if ((this.peek() | LOWER_CASE) === LOWER_E) {
      this.at += this.peek(1) === PLUS || this.peek(1) === MINUS ? 2 : 1;
      if (!this.digits()) return false;
    }
    this.document.add(this.at === wholeEnd ? TOKEN.integer : TOKEN.fraction, start, this.at);
    return this.at - start <= MOST_DIGITS;
  }

  private digits(): boolean {
    const start = this.at;
    const { bytes } = this.document;
    let at = start;
    while (at < this.end && isDigit(bytes[at])) at++;
    this.at = at;
    return at > start;
  }

  private word(text: string, kind: TokenKind): boolean {
    for (let i = 0; i < text.length; i++) if (this.peek(i) !== text.charCodeAt(i)) return false;
    const next = this.peek(text.length);
    if (next !== COMMA && next !== CLOSE_BRACE && isWordPart(next)) return false;
    this.document.add(kind, this.at, (this.at += text.length));
    return true;
  }
}
