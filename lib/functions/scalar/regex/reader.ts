import { SparkError, unsupported } from "../../../common/errors.js";

/** A cursor in a Java pattern, with the inline flags in effect there. */
export class PatternReader {
  flags: ReadonlySet<string> = new Set();
  #rest: string;

  constructor(private readonly pattern: string) {
    this.#rest = pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (escape, quoted: string | undefined) =>
      quoted === undefined
        ? escape
        : Array.from(quoted, (character) => `\\x{${codeOf(character).toString(16)}}`).join(""),
    );
  }

  /** Whether `text` comes next. Under `(?x)`, first skips whitespace and comments. */
  at(text: string): boolean {
    if (this.flags.has("x")) this.match(/^(?:[ \t-\r]|#.*)+/);
    return this.#rest.startsWith(text);
  }

  atEnd(): boolean {
    return this.at("") && this.#rest === "";
  }

  accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.#rest = this.#rest.slice(text.length);
    return found;
  }

  /** Consumes the match of an anchored expression. */
  match(expression: RegExp): RegExpExecArray | null {
    const found = expression.exec(this.#rest);
    if (found) this.#rest = this.#rest.slice(found[0].length);
    return found;
  }

  next(): string {
    return this.match(/^[^]/u)?.[0] ?? this.fail("it ends too soon");
  }

  fail(reason: string): never {
    throw new SparkError(
      "INVALID_PARAMETER_VALUE.PATTERN",
      `'${this.pattern}' is not a regular expression: ${reason}.`,
    );
  }

  refuse(feature: string): never {
    throw unsupported(`${feature}, as in the regular expression '${this.pattern}'`);
  }
}

export function codeOf(character: string): number {
  return character.codePointAt(0) as number;
}
