import { unsupported } from "../../../common/errors.js";
import { STRING } from "../../../types/sql-type.js";
import type { FunctionDefinition } from "../../definition.js";
import { withDefaults } from "../../kit/display.js";
import { mismatch } from "../../kit/mismatch.js";
import { int, optional, string, stringOrBinary } from "../../kit/parameters.js";
import { likeFirst, scalar } from "../../kit/scalar.js";
import { onValidText } from "../../kit/valid-text.js";
import { characterCount, latin1Bytes, latin1Text, sliceCharacters } from "./bytes.js";
import { trimCharacters } from "./trim.js";

/** The longest string that JavaScript can make. */
const LONGEST_TEXT = 2 ** 29 - 24;

function checkLength(length: number): void {
  if (length > LONGEST_TEXT) throw unsupported(`a string of ${length} characters`);
}

function repeated(text: string, times: number): string {
  checkLength(text.length * times);
  return text.repeat(Math.max(times, 0));
}

type Text = string | Uint8Array;

/** Runs a string function on binary too, by treating each byte as one character. */
function onEither(edit: (first: string, second: string) => string, first: Text, second: Text): Text {
  if (typeof first === "string") return edit(first, second as string);
  return latin1Bytes(edit(latin1Text(first), latin1Text(second as Uint8Array)));
}

function pad(name: "lpad" | "rpad"): FunctionDefinition {
  const padded = (text: string, length: number, filler: string) => {
    const missing = length - characterCount(text);
    if (missing <= 0 || filler === "") return sliceCharacters(text, 0, Math.max(length, 0));
    const padding = sliceCharacters(repeated(filler, Math.ceil(missing / characterCount(filler))), 0, missing);
    return name === "lpad" ? padding + text : text + padding;
  };
  const definition = scalar({
    names: [name],
    takes: [stringOrBinary, int, optional(stringOrBinary)],
    returns: likeFirst,
    honoursCollation: true,
    row: (value, length, filler = typeof value === "string" ? " " : new Uint8Array(1)) =>
      onEither((text, fill) => padded(text, length, fill), value, filler),
    display: (args, call) => withDefaults(2, call.type.kind === "binary" ? "X'00'" : " ")(args, call),
  });
  return {
    ...definition,
    signature(call) {
      const signature = definition.signature(call);
      if (signature.inputs.every(({ kind }) => kind !== "string")) return signature;
      const inputs = signature.inputs.map((type) => (type.kind === "binary" ? STRING : type));
      return { inputs, result: inputs[0] };
    },
  };
}

/** SQL's `substring`: positions count from 1, or from the end when negative. */
function substring(text: string, position: number, length: number): string {
  const start = position < 0 ? characterCount(text) + position : Math.max(position - 1, 0);
  return sliceCharacters(text, Math.max(start, 0), Math.max(start + length, 0));
}

const overlay = scalar({
  names: ["overlay"],
  takes: [stringOrBinary, stringOrBinary, int, optional(int)],
  returns: likeFirst,
  honoursCollation: true,
  display: withDefaults(3, "-1"),
  row: (value, insertion, position, length = -1) =>
    onEither(
      (text, inserted) =>
        substring(text, 1, position - 1) +
        inserted +
        substring(text, position + (length < 0 ? characterCount(inserted) : length), Infinity),
      value,
      insertion,
    ),
});

function translator(): (text: string, from: string, to: string) => string {
  let last: { from: string; to: string; table: Map<string, string> } | undefined;
  return (text, from, to) => {
    if (last?.from !== from || last.to !== to) {
      const targets = [...to];
      // Reversed, so that the first occurrence of a character wins.
      last = { from, to, table: new Map([...from].map((source, i) => [source, targets[i] ?? ""] as const).reverse()) };
    }
    let result = "";
    for (const character of text) result += last.table.get(character) ?? character;
    return result;
  };
}

/** The digraphs such as "ǆ" have a title case of their own, and Georgian has none. */
function titleCase(letter: string): string {
  if (/[\u10d0-\u10ff]/.test(letter)) return letter;
  const digraph = "ǆǉǌǳ".indexOf(letter.toLowerCase());
  if (digraph >= 0) return "ǅǈǋǲ"[digraph];
  const [first, ...rest] = letter.toUpperCase();
  return first + rest.join("").toLowerCase();
}

function capitalise(word: string): string {
  const [first] = word;
  return word && titleCase(first) + word.toLowerCase().slice(first.toLowerCase().length);
}

const anyCollation = { returns: likeFirst, honoursCollation: true } as const;

/** `replaceAll` would give `$` a meaning. */
function replaced(text: string, search: string, replacement: string): string {
  let result = "";
  let start = 0;
  for (let at = text.indexOf(search); at >= 0; at = text.indexOf(search, (start = at + search.length)))
    result += text.slice(start, at) + replacement;
  return result + text.slice(start);
}

export const editingFunctions: readonly FunctionDefinition[] = [
  pad("lpad"),
  pad("rpad"),
  {
    ...overlay,
    signature(call) {
      const signature = overlay.signature(call);
      if (signature.inputs[0].kind === signature.inputs[1].kind) return signature;
      throw mismatch("DATA_DIFF_TYPES", call, "text and binary cannot be mixed");
    },
  },
  scalar({ ...anyCollation, names: ["repeat"], takes: [string, int], row: repeated }),
  scalar({ names: ["space"], takes: [int], returns: STRING, row: (count) => repeated(" ", count) }),
  scalar({
    ...anyCollation,
    names: ["left"],
    takes: [stringOrBinary, int],
    row: (value, count) =>
      typeof value === "string" ? substring(value, 1, count) : value.subarray(0, Math.max(count, 0)),
  }),
  scalar({
    ...anyCollation,
    names: ["right"],
    takes: [string, int],
    nullable: true,
    row: (text, count) => (count > 0 ? substring(text, -count, count) : ""),
  }),
  scalar({
    names: ["replace"],
    takes: [string, string, optional(string)],
    returns: likeFirst,
    row: (text, search, replacement = "") => (search ? replaced(text, search, replacement) : text),
    display: withDefaults(2, ""),
  }),
  onValidText(
    scalar({ names: ["translate"], takes: [string, string, string], returns: likeFirst, prepare: translator }),
  ),
  onValidText(
    scalar({
      names: ["initcap"],
      takes: [string],
      returns: likeFirst,
      row: (text) => text.split(" ").map(capitalise).join(" "),
    }),
  ),
  scalar({
    names: ["btrim"],
    takes: [string, optional(string)],
    returns: likeFirst,
    honoursCollation: ({ args }) => args.length === 1,
    row: (text, unwanted = " ") => trimCharacters("BOTH", unwanted, text),
  }),
  onValidText(
    scalar({
      ...anyCollation,
      names: ["quote"],
      takes: [string],
      nullable: true,
      row: (text) => `'${text.replaceAll("'", "\\'")}'`,
    }),
  ),
];
