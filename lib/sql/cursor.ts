import { locate, SparkError, unsupported, type Origin } from "../common/errors.js";
import { checkLimit, type LIMITS } from "../common/limits.js";
import type { SqlParameters } from "../plan/backend.js";
import type { Expression } from "../plan/expression.js";
import { readToken, type Token } from "./lexer.js";
import { ParameterBinder } from "./parameters.js";

/** A grammar rule: parses one construct, and returns the node that it lowers to. */
export type Rule<Result> = (cursor: Cursor) => Result;

const QUOTED_LENGTH = 40;

/** The parser's position in SQL text. It only moves forward: rules use lookahead and never backtrack. */
export class Cursor {
  readonly source: Origin["source"];
  readonly parameters: ParameterBinder;
  /** The first token that has not been consumed. */
  token: Token;
  /** The placeholder of each `OVER name` that no WINDOW clause has defined yet. */
  readonly undefinedWindows = new Map<Expression, { name: string; start: Token }>();
  /** If set, records the text span of each operand and each condition. */
  spans: Map<Expression, readonly [start: number, end: number]> | null = null;
  private readonly depths = { sqlNesting: 0, typeDepth: 0 };

  constructor(text: string, parameters: SqlParameters = []) {
    checkLimit("sqlLength", text.length);
    this.source = { text };
    this.parameters = new ParameterBinder(parameters);
    this.token = readToken(this.source, 0);
  }

  peek(token = this.token): Token {
    return (token.next ??= readToken(this.source, token.offset + token.text.length));
  }

  advance(): Token {
    const { token } = this;
    this.token = this.peek();
    return token;
  }

  /** Whether these keywords or symbols come next. */
  at(...keys: string[]): boolean {
    let { token } = this;
    for (let i = 0; token.key === keys[i]; token = this.peek(token)) if (++i === keys.length) return true;
    return false;
  }

  /** Consumes these keywords or symbols if they all come next. */
  accept(...keys: string[]): boolean {
    if (this.token.key !== keys[0] || !this.at(...keys)) return false;
    for (let i = 0; i < keys.length; i++) this.advance();
    return true;
  }

  /** Consumes the next token if it is one of these, and returns which. */
  acceptAny<Key extends string>(...keys: Key[]): Key | null {
    return keys.includes(this.token.key as Key) ? (this.advance().key as Key) : null;
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) throw this.syntaxError(/\w/.test(key) ? key : `"${key}"`);
  }

  list<Item>(item: Rule<Item>): Item[] {
    const items = [item(this)];
    while (this.accept(",")) items.push(item(this));
    return items;
  }

  /** Every recursive rule goes through here, so that no input can overflow the stack. */
  nested<Result>(rule: Rule<Result>, limit: keyof typeof this.depths = "sqlNesting"): Result {
    this.checkLimit(limit, ++this.depths[limit]);
    const result = rule(this);
    this.depths[limit]--;
    return result;
  }

  parenthesized<Result>(rule: Rule<Result>): Result {
    this.expect("(");
    const result = this.nested(rule);
    this.expect(")");
    return result;
  }

  parenthesizedList<Item>(item: Rule<Item>): Item[] {
    return this.parenthesized(() => this.list(item));
  }

  /** Applies a rule that must consume the whole text. */
  whole<Result>(rule: Rule<Result>): Result {
    const result = rule(this);
    if (this.token.kind !== "end") throw this.syntaxError("nothing more");
    for (const { name, start } of this.undefinedWindows.values())
      throw this.error("MISSING_WINDOW_SPECIFICATION", `No WINDOW clause defines \`${name}\`.`, start);
    return result;
  }

  origin(token = this.token): Origin {
    return { source: this.source, offset: token.offset };
  }

  checkLimit(limit: keyof typeof LIMITS, actual: number): void {
    try {
      checkLimit(limit, actual);
    } catch (error) {
      throw locate(error, this.origin());
    }
  }

  error(condition: string, message: string, token = this.token): SparkError {
    return locate(new SparkError(condition, message), this.origin(token));
  }

  unsupported(feature: string, token = this.token): SparkError {
    return locate(unsupported(feature), this.origin(token));
  }

  syntaxError(expected: string): SparkError {
    return this.error("PARSE_SYNTAX_ERROR", `Syntax error: expected ${expected}, but found ${describe(this.token)}.`);
  }
}

function describe({ kind, key, text }: Token): string {
  if (kind === "end") return "the end of the text";
  if (key === "'" || key === '"' || key === "`") return `a ${key} that is never closed`;
  return `"${text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}...` : text}"`;
}
