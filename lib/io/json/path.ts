import { nameOf, ROOT, TOKEN, type JsonDocument, type Name } from "./document.js";
import { compactJson } from "./text.js";

/** `.name` or `['name']`, `[2]`, or `[*]`. */
type PathStep = Name | number | "every";

const STEP = /\s*(?:\[\s*(\*|\d+)\s*\]|\.\s*([^.[]+)|\['\s*([^']+)'\])/gy;

/** Parses a JSON path such as `$.a[0]`. Returns `undefined` if it is malformed, or if Spark never matches it. */
export function parsePath(text: string): PathStep[] | undefined {
  const path = text.trimStart();
  const matches = [...path.slice(1).matchAll(STEP)];
  if (`$${matches.map(([step]) => step).join("")}`.trimEnd() !== path.trimEnd()) return undefined;
  if (matches.some(([, , dotted, bracketed]) => dotted?.startsWith("*") || bracketed === "*")) return undefined;
  return matches.map(([, index, dotted, bracketed]) => {
    if (index === undefined) return nameOf(dotted ?? bracketed);
    return index === "*" ? "every" : Number(index);
  });
}

/** How a match is written: a string without quotes, as JSON, or with arrays flattened into the enclosing one. */
type Style = "bare" | "json" | "spliced";

/** Evaluates a path as `get_json_object` does. */
export function textAtPath(document: JsonDocument, path: readonly PathStep[]): string | null {
  const output: string[] = [];
  return new PathWalk(document, path).follow(ROOT, 0, "bare", output) ? output.join(" ") : null;
}

class PathWalk {
  constructor(
    private readonly document: JsonDocument,
    private readonly path: readonly PathStep[],
  ) {}

  /** Follows the steps from `at` on, writes the matches, and returns whether there were any. */
  follow(token: number, at: number, style: Style, output: string[]): boolean {
    const { document, path } = this;
    if (at === path.length) return this.write(token, style, output);
    const step = path[at];
    if (typeof step === "object") return this.followKey(token, step, at + 1, style, output);
    if (document.kind(token) !== TOKEN.array) return false;
    if (step === "every") return this.followEvery(token, at + 1, style, output);
    const element = document.children(token).at(step);
    return element !== undefined && this.follow(element, at + 1, path[at + 1] === "every" ? "json" : style, output);
  }

  private followKey(token: number, name: Name, at: number, style: Style, output: string[]): boolean {
    const { document } = this;
    if (document.kind(token) !== TOKEN.object) return false;
    for (let key = token + 1; key < document.after(token); key = document.after(key + 1)) {
      if (!document.spells(key, name) || document.kind(key + 1) === TOKEN.null) continue;
      if (this.follow(key + 1, at, style, output)) return true;
    }
    return false;
  }

  /** `[*]` collects matches in an array. The outermost one unwraps a single match, and `[*][*]` flattens. */
  private followEvery(token: number, at: number, style: Style, output: string[]): boolean {
    const flattens = this.path[at] === "every";
    const inner = flattens || style === "spliced" ? "spliced" : "json";
    const found: string[] = [];
    const elements = this.document.children(token);
    const { length } = elements.filter((element) => this.follow(element, flattens ? at + 1 : at, inner, found));
    if (flattens || style === "json" || length > 1) output.push(`[${found.join(",")}]`);
    else if (length === 1) output.push(found.join(","));
    return length > 0;
  }

  private write(token: number, style: Style, output: string[]): boolean {
    const { document } = this;
    if (style === "spliced" && document.kind(token) === TOKEN.array) {
      return document.children(token).filter((element) => this.write(element, style, output)).length > 0;
    }
    output.push(style === "bare" && document.isString(token) ? document.text(token) : compactJson(document, token));
    return true;
  }
}
