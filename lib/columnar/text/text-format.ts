import { patternParts } from "../../text/datetime/pattern.js";
import { fixedOffset } from "../../text/datetime/time-zone.js";
import type { SqlType } from "../../types/sql-type.js";
import * as codes from "../../wasm/text-codes.js";
import { encodeUtf8 } from "../utf8.js";

/** How the values of a column are written. Without a pattern, dates and times are as CAST has them. */
export interface TextFormat {
  readonly timeZone: string;
  readonly pattern?: string | null;
}

/** A type and a format, in the terms of the text kernels. */
export interface KernelFormat {
  readonly family: number;
  readonly template: Uint8Array | null;
  readonly offsetSeconds: number;
}

const FAMILIES: Partial<Record<SqlType["kind"], number>> = {
  boolean: codes.BOOLEAN_TEXT,
  tinyint: codes.INTEGER_TEXT,
  smallint: codes.INTEGER_TEXT,
  int: codes.INTEGER_TEXT,
  bigint: codes.INTEGER_TEXT,
  decimal: codes.DECIMAL_TEXT,
  float: codes.FLOATING_TEXT,
  double: codes.FLOATING_TEXT,
  date: codes.DATE_TEXT,
  timestamp_ntz: codes.LOCAL_TIME_TEXT,
  timestamp: codes.INSTANT_TEXT,
};

/** Returns null if the kernels cannot read, or print, such values. */
export function kernelFormat(
  type: SqlType,
  { timeZone, pattern }: TextFormat,
  use: "format" | "parse",
): KernelFormat | null {
  const family = FAMILIES[type.kind];
  if (family === undefined) return null;
  if (family < codes.DATE_TEXT) return { family, template: null, offsetSeconds: 0 };
  const offset = family === codes.INSTANT_TEXT ? fixedOffset(timeZone) : 0;
  const zoned = { family: offset === undefined ? codes.REGIONAL_TEXT : family, offsetSeconds: offset ?? 0 };
  if (typeof pattern === "string") {
    const template = templateOf(pattern, use);
    return template && { ...zoned, template };
  }
  if (use === "parse") return { ...zoned, template: null };
  if (family === codes.DATE_TEXT) return { ...zoned, template: templateOf("yyyy-MM-dd", use) };
  return { ...zoned, template: Uint8Array.of(...templateOf("yyyy-MM-dd HH:mm:ss", use)!, codes.SHORTEST_FRACTION, 7) };
}

const FIELDS = new Map([
  ["yyyy", codes.YEAR],
  ["MM", codes.MONTH],
  ["dd", codes.DAY],
  ["HH", codes.HOUR],
  ["mm", codes.MINUTE],
  ["ss", codes.SECOND],
]);

/** The template of a pattern whose fields are numbers of fixed width, or null for any other. */
function templateOf(pattern: string, use: "format" | "parse"): Uint8Array | null {
  const pairs: number[][] = [];
  for (const part of partsIfValid(pattern, use)) {
    if (part.kind === "optional") return null;
    if (part.kind === "text") {
      if (use === "parse" && /\d/.test(part.text)) return null;
      for (const byte of encodeUtf8(part.text)) pairs.push([codes.LITERAL, byte]);
      continue;
    }
    const letters = part.letter.repeat(part.count);
    const field = part.letter === "S" ? codes.FRACTION : FIELDS.get(letters);
    if (field !== undefined) pairs.push([field, part.count]);
    else if (letters === "XXX" && use === "format") pairs.push([codes.OFFSET, 6]);
    else return null;
  }
  const fields = pairs.map(([field]) => field).filter((field) => field !== codes.LITERAL);
  // To be read, it must have a whole date, and each field once, with none of the larger ones missing.
  const isWhole = fields.length > codes.DAY && fields.toSorted().every((field, i) => field === i);
  // A fraction may have fewer digits, which changes how the numbers beside it are read.
  const fraction = pairs.findIndex(([field]) => field === codes.FRACTION);
  const isApart =
    fraction < 0 || [-1, 1].every((side) => (pairs[fraction + side]?.[0] ?? codes.LITERAL) === codes.LITERAL);
  if (pairs.length === 0 || (use === "parse" && !(isWhole && isApart))) return null;
  return Uint8Array.from(pairs.flat());
}

/** A bad pattern is reported by the plain path, and only if a value needs it. */
function partsIfValid(pattern: string, use: "format" | "parse") {
  try {
    return patternParts(pattern, use);
  } catch {
    return [];
  }
}
