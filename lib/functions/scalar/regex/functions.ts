import { SparkError } from "../../../common/errors.js";
import { arrayOf, BOOLEAN, INT, mapOf, STRING } from "../../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { prefix, withDefaults } from "../../kit/display.js";
import { mismatch } from "../../kit/mismatch.js";
import { int, optional, string } from "../../kit/parameters.js";
import { likeFirst, scalar } from "../../kit/scalar.js";
import { javaPattern } from "./pattern.js";

function split(text: string, separator: string, limit = -1): string[] {
  if (separator !== "" || text === "") return javaPattern(separator).split(text, limit);
  const characters = [...text];
  if (limit <= 0 || limit >= characters.length) return characters;
  return [...characters.slice(0, limit - 1), characters.slice(limit - 1).join("")];
}

function extract(text: string, source: string, group = 1): string {
  const pattern = javaPattern(source);
  const match = pattern.find(text);
  return match ? pattern.group(match, group) : "";
}

const replace = scalar({
  names: ["regexp_replace"],
  takes: [string, string, string, optional(int)],
  returns: likeFirst,
  display: withDefaults(3, "1"),
  row(text, source, replacement, position = 1) {
    const pattern = javaPattern(source);
    if (position > 1 && position > text.length) return text;
    return text.slice(0, position - 1) + pattern.replace(text.slice(position - 1), replacement);
  },
});

function checkPosition(call: UntypedCall): UntypedCall {
  if (call.args.length < 4) return call;
  const { constant } = call.args[3];
  if (constant === undefined) throw mismatch("NON_FOLDABLE_INPUT", call, "the position must be a constant");
  if (constant !== null && Number(constant) <= 0)
    throw mismatch("VALUE_OUT_OF_RANGE", call, "the position must be positive");
  return call;
}

export const regexFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ["rlike", "regexp", "regexp_like"],
    takes: [string, string],
    returns: BOOLEAN,
    row: (text, source) => javaPattern(source).test(text),
    display: (args, { name }) => prefix(name.toUpperCase(), args),
  }),
  scalar({
    names: ["regexp_extract"],
    takes: [string, string, optional(int)],
    returns: likeFirst,
    row: extract,
    display: withDefaults(2, "1"),
  }),
  scalar({
    names: ["regexp_extract_all"],
    takes: [string, string, optional(int)],
    returns: arrayOf(STRING),
    display: withDefaults(2, "1"),
    row(text, source, group = 1) {
      const pattern = javaPattern(source);
      return pattern.findAll(text).map((match) => pattern.group(match, group));
    },
  }),
  { ...replace, signature: (call) => replace.signature(checkPosition(call)) },
  scalar({
    names: ["regexp_count"],
    takes: [string, string],
    returns: INT,
    row: (text, source) => javaPattern(source).findAll(text).length,
  }),
  scalar({
    names: ["regexp_substr"],
    takes: [string, string],
    returns: likeFirst,
    nullable: true,
    row: (text, source) => extract(text, source, 0) || null,
  }),
  scalar({
    names: ["regexp_instr"],
    takes: [string, string, optional(int)],
    returns: INT,
    row: (text, source) => (javaPattern(source).find(text)?.index ?? -1) + 1,
    display: withDefaults(2, "0"),
  }),
  scalar({
    names: ["split"],
    takes: [string, string, optional(int)],
    returns: arrayOf(STRING, false),
    row: split,
    display: withDefaults(2, "-1"),
  }),
  scalar({
    names: ["str_to_map"],
    takes: [string, optional(string), optional(string)],
    returns: mapOf(STRING, STRING),
    display: withDefaults(1, ",", ":"),
    row(text, betweenPairs = ",", withinPair = ":") {
      const entries = new Map<string, string | null>();
      for (const pair of split(text, betweenPairs)) {
        const [key, value = null] = split(pair, withinPair, 2);
        if (entries.has(key)) throw new SparkError("DUPLICATED_MAP_KEY", `The key '${key}' occurs twice in a map.`);
        entries.set(key, value);
      }
      return [...entries];
    },
  }),
];
