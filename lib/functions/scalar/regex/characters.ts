import { foldLetter } from "../strings/letter-case.js";
import { namedClass, shorthandClass } from "./named-classes.js";
import { codeOf, PatternReader } from "./reader.js";

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
/** No code point beyond this one has a case. */
const LAST_CASED = 0x1e943;

const escaped = (code: number) => `\\u{${code.toString(16)}}`;

/** Reads an escape after its backslash: one code point, or the source of a character class. */
export function readEscape(reader: PatternReader): number | string {
  const letter = reader.next();
  const lower = letter.toLowerCase();
  const set = (members: string) => `[${letter === lower ? "" : "^"}${members}]`;
  if (/[dswhv]/i.test(letter)) return set(shorthandClass(lower, reader.flags.has("U")));
  if (lower === "p") return set(namedClass(reader.match(/^\{([^}]*)\}/)?.[1] ?? reader.next(), reader));
  if (letter in CONTROLS) return CONTROLS[letter];
  if (letter === "c") return codeOf(reader.next()) ^ 64;
  if (letter === "0") return readCode(reader, /^([0-3][0-7]{2}|[0-7]{1,2})/, 8);
  if (letter === "x") return readCode(reader, /^(?:([\da-f]{2})|\{([\da-f]+)\})/i, 16);
  if (letter === "u") {
    const pair = reader.match(/^([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/);
    if (pair) return codeOf(String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)));
    return readCode(reader, /^([\da-f]{4})/i, 16);
  }
  if (/[NXG]/.test(letter)) reader.refuse(`\\${letter}`);
  return /[a-z\d]/i.test(letter) ? reader.fail(`\\${letter} means nothing here`) : codeOf(letter);
}

function readCode(reader: PatternReader, digits: RegExp, base: number): number {
  const found = reader.match(digits);
  const code = found ? parseInt(found[1] ?? found[2], base) : Infinity;
  return code <= 0x10ffff ? code : reader.fail("a character's code is malformed");
}

/** A range of code points, with case variants spelt out because JavaScript's `i` flag folds differently. */
export function rangeSource(first: number, last: number, { flags }: PatternReader): string {
  const range = first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`;
  if (!flags.has("i")) return `[${range}]`;
  const unicode = flags.has("u") || flags.has("U");
  const others = new Set<number>();
  for (let code = first; code <= Math.min(last, unicode ? LAST_CASED : 0x7f); code++) {
    for (const other of casesOf(code, unicode)) if (other < first || other > last) others.add(other);
  }
  return `[${range}${Array.from(others, escaped).join("")}]`;
}

let caseFamilies: Map<number, number[]> | undefined;

function casesOf(code: number, unicode: boolean): readonly number[] {
  if (!unicode) return /[a-z]/i.test(String.fromCharCode(code)) ? [code ^ 0x20] : [];
  if (!caseFamilies) {
    caseFamilies = new Map();
    for (let member = 0; member <= LAST_CASED; member++) {
      const key = folded(member);
      if (key !== member) caseFamilies.set(key, [...(caseFamilies.get(key) ?? [key]), member]);
    }
  }
  return caseFamilies.get(folded(code)) ?? [];
}

const folded = (code: number) => codeOf(foldLetter(String.fromCodePoint(code)));

/** Reads a character class after its `[`. Intersections and nested negations become lookaheads. */
export function readClass(reader: PatternReader): string {
  const negated = reader.match(/^\^/);
  const operands: string[][] = [[]];
  // A leading `]` is a literal member.
  do {
    if (reader.accept("&&")) operands.push([]);
    else operands[operands.length - 1].push(readMember(reader));
  } while (!reader.accept("]"));
  const [set, ...conditions] = operands.filter((members) => members.length).map(union);
  if (set === undefined) reader.fail("a class is empty");
  const source = conditions.length ? `(?:${conditions.map((other) => `(?=${other})`).join("")}${set})` : set;
  if (!negated) return source;
  return isPlain(source) ? `[^${source.slice(1)}` : `(?:(?!${source})[^])`;
}

const isPlain = (set: string) => /^\[[^^]/.test(set);

function union(sets: readonly string[]): string {
  if (sets.every(isPlain)) return `[${sets.map((set) => set.slice(1, -1)).join("")}]`;
  return `(?:(?=${sets.join("|")})[^])`;
}

function readMember(reader: PatternReader): string {
  if (reader.atEnd()) reader.fail("a [ is not closed");
  if (reader.accept("[")) return readClass(reader);
  const readOne = () => (reader.accept("\\") ? readEscape(reader) : codeOf(reader.next()));
  const first = readOne();
  if (typeof first === "string") return first;
  const last = !reader.at("-]") && !reader.at("-[") && reader.accept("-") ? readOne() : first;
  return typeof last === "string" || last < first
    ? reader.fail("a range is out of order")
    : rangeSource(first, last, reader);
}
