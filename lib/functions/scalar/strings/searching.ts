import type { BytesVector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { BOOLEAN, INT, type SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition, TypedCall } from "../../definition.js";
import { booleans } from "../../kit/arrays.js";
import { prefix, withDefaults } from "../../kit/display.js";
import { int, optional, string, stringOrBinary } from "../../kit/parameters.js";
import { rowWise, rowWiseWithNulls } from "../../kit/row-wise.js";
import { likeFirst, scalar } from "../../kit/scalar.js";
import { allValid, type Kernel } from "../../kit/strict.js";
import { onValidText } from "../../kit/valid-text.js";
import { characterCount, contains, endsWith, sliceCharacters, startsWith, type Search } from "./bytes.js";

const collationOf = (type: SqlType) => (type.kind === "string" ? type.collation : "UTF8_BINARY");

function bytesKernel(search: Search, { args }: TypedCall): Kernel {
  const isConstant = args[1].constant !== undefined;
  return (vectors) => {
    const [{ data, offsets, length }, parts] = vectors as BytesVector[];
    const partAt = (row: number) => parts.data.subarray(parts.offsets[row], parts.offsets[row + 1]);
    const first = partAt(0);
    const flags = new Uint8Array(length);
    for (let row = 0; row < length; row++) {
      flags[row] = +search(data, offsets[row], offsets[row + 1], isConstant ? first : partAt(row));
    }
    return booleans(flags, allValid(vectors));
  };
}

/** The UTF8_LCASE comparison form: each code point is lower-cased on its own, and the two sigmas are unified. */
function lowered(text: string): string[] {
  return Array.from(text, (letter) => (letter === "ς" ? "σ" : letter.toLowerCase()));
}

/** A match must begin and end on code point boundaries of the original text, where "İ" lower-cases to two. */
function matchesLowered(search: Search, text: string, part: string): boolean {
  const letters = lowered(text);
  const whole = letters.join("");
  const wanted = lowered(part).join("");
  let end = 0;
  const boundaries = new Set([0, ...letters.map((letter) => (end += letter.length))]);
  const starts = search === startsWith ? [0] : search === endsWith ? [whole.length - wanted.length] : [...boundaries];
  return starts.some((at) => boundaries.has(at) && boundaries.has(at + wanted.length) && whole.startsWith(wanted, at));
}

function searchFunction(name: string, search: Search): FunctionDefinition {
  return scalar({
    names: [name],
    takes: [stringOrBinary, stringOrBinary],
    returns: BOOLEAN,
    honoursCollation: ({ args }) =>
      args.every(({ type }) => collationOf(type) === "UTF8_LCASE" || type.kind === "void"),
    kernel: (call) =>
      collationOf(call.args[0].type) === "UTF8_LCASE"
        ? rowWise(call, (text, part) => matchesLowered(search, text as string, part as string))
        : bytesKernel(search, call),
  });
}

export const containsFunctions: readonly FunctionDefinition[] = [
  searchFunction("contains", contains),
  searchFunction("startswith", startsWith),
  searchFunction("endswith", endsWith),
];

function locate(part: string, text: string, from = 1): number {
  if (from < 1) return 0;
  if (part === "") return 1;
  const rest = from === 1 ? text : sliceCharacters(text, from - 1);
  const index = rest.indexOf(part);
  return index < 0 ? 0 : from + characterCount(rest.slice(0, index));
}

const locateFunction = scalar({
  names: ["locate", "position"],
  takes: [string, string, optional(int)],
  returns: INT,
  row: locate,
  display: withDefaults(2, "1"),
});

/** A negative start counts from the end, and searches backwards. */
function findOccurrence(text: string, part: string, start = 1, occurrence = 1): number {
  if (occurrence < 1) {
    throw new SparkError(
      "INVALID_PARAMETER_VALUE.OCCURRENCE",
      `Occurrences count from 1, so there is none numbered ${occurrence}.`,
    );
  }
  if (part === "") return 1;
  const skipped = start > 0 ? start - 1 : characterCount(text) + start;
  if (start === 0 || skipped < 0) return 0;
  let at = sliceCharacters(text, 0, skipped).length - Math.sign(start);
  for (let left = occurrence; left > 0; left--) {
    at = start > 0 ? text.indexOf(part, at + 1) : at === 0 ? -1 : text.lastIndexOf(part, at - 1);
    if (at < 0) return 0;
  }
  return characterCount(text.slice(0, at)) + 1;
}

/** Occurrences of the delimiter may overlap. */
function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === "" || count === 0) return "";
  let at = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    at = count > 0 ? text.indexOf(delimiter, at + 1) : at === 0 ? -1 : text.lastIndexOf(delimiter, at - 1);
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

function splitPart(text: string, delimiter: string, part: number): string {
  if (part === 0)
    throw new SparkError("INVALID_INDEX_OF_ZERO", "Parts count from 1, or back from -1, so there is no part 0.");
  return (delimiter ? text.split(delimiter) : [text]).at(part > 0 ? part - 1 : part) ?? "";
}

function editDistance(from: string, to: string): number {
  const target = [...to];
  const costs = new Int32Array(target.length + 1).map((_, i) => i);
  for (const character of from) {
    let diagonal = costs[0]++;
    for (let i = 1; i < costs.length; i++) {
      const substitution = diagonal + +(character !== target[i - 1]);
      diagonal = costs[i];
      costs[i] = Math.min(substitution, diagonal + 1, costs[i - 1] + 1);
    }
  }
  return costs[target.length];
}

/** The Soundex codes of A to Z. A vowel (0) separates equal codes, but H and W (7) do not. */
const SOUNDS = "01230127022455012623017202";

function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const codes = Array.from(text, (letter) => (/[a-z]/i.test(letter) ? SOUNDS[parseInt(letter, 36) - 10] : "0"));
  const heard = codes.filter((code, i) => i === 0 || code !== "7");
  const digits = heard.filter((code, i) => i > 0 && code !== "0" && code !== heard[i - 1]);
  return `${text[0].toUpperCase()}${digits.join("")}000`.slice(0, 4);
}

function passesLuhn(digits: string): boolean {
  if (!/^\d+$/.test(digits)) return false;
  const weighted = [...digits].reverse().map((digit, i) => Number(digit) * (1 + (i % 2)));
  return weighted.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}

export const searchingFunctions: readonly FunctionDefinition[] = [
  {
    ...locateFunction,
    signature: (call) => ({
      ...locateFunction.signature(call),
      nullable: call.args[0].nullable || call.args[1].nullable,
    }),
    // A null start gives 0, even if the other arguments are null.
    compile: (call) =>
      call.args.length === 2
        ? locateFunction.compile(call)
        : rowWiseWithNulls(call, ([part, text, from]) => {
            if (from === null) return 0;
            return part === null || text === null ? null : locate(part as string, text as string, from as number);
          }),
  },
  scalar({
    names: ["instr"],
    takes: [string, string, optional(int), optional(int)],
    returns: INT,
    row: findOccurrence,
    display: (args) => prefix("instr", args.length === 3 ? [...args, "1"] : args),
  }),
  scalar({ names: ["substring_index"], takes: [string, string, int], returns: likeFirst, row: substringIndex }),
  onValidText(scalar({ names: ["split_part"], takes: [string, string, int], returns: likeFirst, row: splitPart })),
  scalar({
    names: ["find_in_set"],
    takes: [string, string],
    returns: INT,
    row: (item, list) => list.split(",").indexOf(item) + 1,
  }),
  scalar({
    names: ["levenshtein"],
    takes: [string, string, optional(int)],
    returns: INT,
    honoursCollation: true,
    row(from, to, threshold = Infinity) {
      const distance = editDistance(from, to);
      return distance > threshold ? -1 : distance;
    },
  }),
  scalar({ names: ["soundex"], takes: [string], returns: likeFirst, honoursCollation: true, row: soundex }),
  scalar({
    names: ["luhn_check"],
    takes: [string],
    returns: BOOLEAN,
    nullable: true,
    honoursCollation: true,
    row: passesLuhn,
  }),
];
