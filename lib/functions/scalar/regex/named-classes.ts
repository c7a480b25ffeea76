import { PatternReader } from "./reader.js";

// Each class is the inside of a JavaScript `[...]`.

export const UNICODE_WORD = "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}";
const CASED = "\\p{Lowercase}\\p{Uppercase}\\p{Lt}";

/** The POSIX classes in ASCII, and under `(?U)` where JavaScript has an exact equivalent. */
const POSIX: Readonly<Record<string, readonly [ascii: string, unicode?: string]>> = {
  Lower: ["a-z", "\\p{Lowercase}"],
  Upper: ["A-Z", "\\p{Uppercase}"],
  Alpha: ["a-zA-Z", "\\p{Alphabetic}"],
  Digit: ["0-9", "\\p{Nd}"],
  Alnum: ["a-zA-Z0-9", "\\p{Alphabetic}\\p{Nd}"],
  Punct: ["!-/:-@\\[-`{-~", "\\p{P}"],
  Space: [" \\t-\\r", "\\p{White_Space}"],
  Blank: [" \\t", "\\p{Zs}\\t"],
  Cntrl: ["\\x00-\\x1f\\x7f", "\\p{Cc}"],
  XDigit: ["0-9a-fA-F", "\\p{Nd}\\p{Hex_Digit}"],
  ASCII: ["\\x00-\\x7f", "\\x00-\\x7f"],
  Graph: ["!-~"],
  Print: [" -~"],
};

const PROPERTIES: Readonly<Record<string, string>> = {
  ALPHABETIC: "\\p{Alphabetic}",
  LETTER: "\\p{L}",
  DIGIT: "\\p{Nd}",
  IDEOGRAPHIC: "\\p{Ideographic}",
  LOWERCASE: "\\p{Lowercase}",
  UPPERCASE: "\\p{Uppercase}",
  PUNCTUATION: "\\p{P}",
  CONTROL: "\\p{Cc}",
  WHITESPACE: "\\p{White_Space}",
  WHITE_SPACE: "\\p{White_Space}",
};

/** The class of `\d`, `\s`, `\w`, `\h` or `\v`. */
export function shorthandClass(letter: string, unicode: boolean): string {
  if (letter === "h") return " \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000";
  if (letter === "v") return "\\n-\\r\\x85\\u2028\\u2029";
  if (letter === "w") return unicode ? UNICODE_WORD : "\\w";
  return POSIX[letter === "d" ? "Digit" : "Space"][+unicode] as string;
}

/** The class of `\p{name}`. In case-insensitive mode, an upper- or lower-case class matches all cases. */
export function namedClass(name: string, reader: PatternReader): string {
  const members = membersOf(name, reader);
  if (!reader.flags.has("i")) return members;
  if (members === "a-z" || members === "A-Z") return "a-zA-Z";
  return members.replace(/^\\p\{(?:Lower|Upper)case\}$/, CASED).replace(/^\\p\{L[lut]\}$/, "\\p{LC}");
}

function membersOf(name: string, reader: PatternReader): string {
  if (Object.hasOwn(POSIX, name))
    return POSIX[name][+reader.flags.has("U")] ?? reader.refuse(`\\p{${name}} under (?U)`);
  const [, qualifier = "", bare] = /^(Is|gc=|general_category=|sc=|script=)?([^]*)$/.exec(name) as RegExpExecArray;
  if (/^[A-Z][a-zC]?$/.test(bare) && isKnown(`\\p{gc=${bare}}`)) return `\\p{${bare}}`;
  if (qualifier === "Is" && Object.hasOwn(PROPERTIES, bare.toUpperCase())) return PROPERTIES[bare.toUpperCase()];
  const script = `\\p{sc=${bare.toLowerCase().replace(/(?<=^|_)[a-z]/g, (letter) => letter.toUpperCase())}}`;
  if (qualifier && /^\w+$/.test(bare) && isKnown(script)) return script;
  if (/^(?:Is|In|java|blk=|block=|all$|L[D1]$)/.test(name)) return reader.refuse(`the class \\p{${name}}`);
  return reader.fail(`there is no class called ${name}`);
}

function isKnown(property: string): boolean {
  try {
    return Boolean(new RegExp(property, "u"));
  } catch {
    return false;
  }
}
