import { locate, SparkError, type Origin } from "../common/errors.js";

type TokenKind = "word" | "quotedName" | "string" | "number" | "symbol" | "end";

export interface Token {
  readonly kind: TokenKind;
  /** The token as written, quotes included. */
  readonly text: string;
  /** What the grammar matches: a word in upper case, or a symbol. It is empty for every other kind. */
  readonly key: string;
  readonly offset: number;
  /** The next token, once read. There are no back links, so consumed tokens can be garbage collected. */
  next: Token | null;
}

const BLANKS = /[\s\u0085]+/y;
const LINE_END = /(?<!\\)\n|\r/g;
const COMMENT_MARK = /\/\*(?!\+)|\*\//g;
/** A name may start with a digit, so `1a` is not a number. */
const NUMBER = /(?:\d+[lsy]|(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[df])?)(?!\w)/iy;
const WORD = /[\w\p{L}]+/uy;
/** There is no `>>` here, as that may close two types: the expression grammar joins adjacent `>` itself. */
const SYMBOL = /<=>|\/\*\+|\*\/|[<>=!]=|<[<>]|![<>]|\|[|>]|::|[-=]>|[^]/uy;

/** The first token at or after `from`. An unexpected character becomes a symbol that no rule accepts. */
export function readToken(source: Origin["source"], from: number): Token {
  const { text } = source;
  const offset = skipIgnored(source, from);
  const token = (kind: TokenKind, end: number): Token => {
    const written = text.slice(offset, end);
    const key = kind === "word" ? written.toUpperCase() : kind === "symbol" ? written : "";
    return { kind, text: written, key, offset, next: null };
  };
  if (offset >= text.length) return token("end", offset);

  const first = text[offset];
  const raw = (first === "r" || first === "R") && isStringQuote(text[offset + 1]);
  if (raw || isStringQuote(first) || first === "`") {
    const end = raw ? text.indexOf(text[offset + 1], offset + 2) + 1 : quotedEnd(text, offset);
    if (end > 0) return token(first === "`" ? "quotedName" : "string", end);
  }
  if (first <= "9" && matches(NUMBER, text, offset)) return token("number", NUMBER.lastIndex);
  if (matches(WORD, text, offset)) return token("word", WORD.lastIndex);
  matches(SYMBOL, text, offset);
  return token("symbol", SYMBOL.lastIndex);
}

/** Tests from `offset` on, and leaves the end of the match in the pattern's `lastIndex`. */
function matches(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function isStringQuote(character: string): boolean {
  return character === "'" || character === '"';
}

/** The offset just past the closing quote, or 0 if there is none. A doubled quote stands for itself. */
function quotedEnd(text: string, start: number): number {
  const quote = text[start];
  for (let i = start + 1; i < text.length; i++) {
    if (text[i] === "\\" && quote !== "`") i++;
    else if (text[i] === quote && text[++i] !== quote) return i;
  }
  return 0;
}

/** Skips blanks and comments, but not hints. */
function skipIgnored(source: Origin["source"], from: number): number {
  const { text } = source;
  for (let offset = from; ;) {
    if (matches(BLANKS, text, offset)) offset = BLANKS.lastIndex;
    if (text.startsWith("--", offset)) offset = matches(LINE_END, text, offset) ? LINE_END.lastIndex : text.length;
    else if (text.startsWith("/*", offset) && text[offset + 2] !== "+") offset = commentEnd(source, offset);
    else return offset;
  }
}

function commentEnd(source: Origin["source"], offset: number): number {
  let end = offset + 2;
  for (let depth = 1; depth > 0; depth += source.text[end - 1] === "*" ? 1 : -1) {
    if (!matches(COMMENT_MARK, source.text, end)) {
      throw locate(new SparkError("UNCLOSED_BRACKETED_COMMENT", "This comment has no closing */."), { source, offset });
    }
    end = COMMENT_MARK.lastIndex;
  }
  return end;
}

export function tokensOf(text: string): Token[] {
  const source = { text };
  const tokens: Token[] = [];
  for (
    let token = readToken(source, 0);
    token.kind !== "end";
    token = readToken(source, token.offset + token.text.length)
  )
    tokens.push(token);
  return tokens;
}
