import { unsupported } from "../../common/errors.js";
import type { PatternField } from "./pattern.js";
import { fixedOffset, isTimeZone } from "./time-zone.js";

export const ZONE_LETTERS = "VzOXxZ";

/** Each locale abbreviates only the zones near it. */
const ABBREVIATING_LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-ZA", "en-SG", "en-HK", "en-CA", "ja-JP"];

/** Abbreviations that Java's zone name parser maps to regions. */
const REGIONS = new Map([
  ["EST", "America/New_York"],
  ["EDT", "America/New_York"],
  ["CDT", "America/Chicago"],
  ["MST", "America/Denver"],
  ["MDT", "America/Denver"],
  ["PDT", "America/Los_Angeles"],
  ["BST", "Pacific/Bougainville"],
  ["CEST", "Europe/Paris"],
  ["EEST", "Europe/Bucharest"],
]);

/** An offset in seconds, as one of the letters O, X, x and Z writes it. */
export function offsetText(offset: number, { letter, count }: PatternField): string {
  const size = Math.abs(offset);
  const sign = offset < 0 ? "-" : "+";
  const [hours, minutes, seconds] = [size / 3600, (size / 60) % 60, size % 60].map((part) =>
    String(Math.floor(part)).padStart(2, "0"),
  );
  if (isLocalized(letter, count)) {
    const rest = size % 60 ? `:${minutes}:${seconds}` : count === 4 || size % 3600 ? `:${minutes}` : "";
    return offset === 0 ? "GMT" : `GMT${sign}${count === 4 ? hours : Number(hours)}${rest}`;
  }
  if (offset === 0 && writesZulu(letter, count)) return "Z";
  const style = offsetStyle(letter, count);
  const parts =
    style >= 4 && size % 60 ? [hours, minutes, seconds] : style === 1 && minutes === "00" ? [hours] : [hours, minutes];
  return sign + parts.join(style === 3 || style === 5 ? ":" : "");
}

/** The zone's id, as `VV` writes it. */
export function zoneId(timeZone: string): string {
  const prefix = /^(UTC|GMT|UT)?[+-]/.exec(timeZone);
  if (!prefix) return timeZone;
  const offset = offsetText(fixedOffset(timeZone) ?? 0, { kind: "field", letter: "X", count: 5 });
  return prefix[1] && offset === "Z" ? prefix[1] : (prefix[1] ?? "") + offset;
}

/** Returns a function that gives a zone's name at an instant, for the patterns `z` and `zzzz`. */
export function zoneNamer(timeZone: string, long: boolean): (epochSeconds: number) => string {
  if (/^(UTC|GMT|UT)?[+-]|^Z$/.test(timeZone)) return () => zoneId(timeZone);
  const formats = ABBREVIATING_LOCALES.slice(0, long ? 1 : undefined).map(
    (locale) => new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: long ? "long" : "short" }),
  );
  return (epochSeconds) => {
    const milliseconds = Math.max(Math.min(epochSeconds * 1000, 8.64e15), -8.64e15);
    for (const format of formats) {
      const name = format.formatToParts(milliseconds).find(({ type }) => type === "timeZoneName")?.value;
      if (name && !/\d/.test(name)) return name;
    }
    throw unsupported(`the pattern letter z in the time zone ${timeZone}`);
  };
}

/** A sticky RegExp for the text that a zone field accepts. */
export function zoneGrammar({ letter, count }: PatternField): RegExp {
  if (letter === "V" || letter === "z") return /(?:UTC|GMT|UT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Z]\w*(?:\/[\w+-]+)*/iy;
  if (isLocalized(letter, count))
    return count === 4 ? /GMT(?:[+-]\d\d:\d\d(?::\d\d)?)?/iy : /GMT(?:[+-]\d\d?(?::\d\d){0,2})?/iy;
  const rest = ["(?:\\d\\d)?", "\\d\\d", ":\\d\\d", "(?:\\d\\d){1,2}", "(?::\\d\\d){1,2}"][
    offsetStyle(letter, count) - 1
  ];
  return new RegExp(`${writesZulu(letter, count) ? "Z|" : ""}[+-]\\d\\d${rest}`, "iy");
}

/** Converts text matched by `zoneGrammar` to a zone id. */
export function zoneRead(text: string, { letter }: PatternField): string | undefined {
  const upper = text.toUpperCase();
  const zone = (letter === "z" ? REGIONS.get(upper) : undefined) ?? (text.includes("/") ? text : upper);
  return isTimeZone(zone) ? zone : undefined;
}

function isLocalized(letter: string, count: number): boolean {
  return letter === "O" || (letter === "Z" && count === 4);
}

function writesZulu(letter: string, count: number): boolean {
  return letter === "X" || (letter === "Z" && count === 5);
}

/** The number of `X` letters that print the same digits. */
function offsetStyle(letter: string, count: number): number {
  return letter === "Z" && count < 4 ? 2 : count;
}
