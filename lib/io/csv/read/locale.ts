import { unsupported } from "../../../common/errors.js";
import { compileParser, type Parser } from "../../../text/datetime/pattern-parse.js";
import { MONTH_NAMES } from "../../../text/datetime/pattern.js";
import { invalidOption } from "../../options.js";

/** How a locale writes numbers. */
export interface NumberSymbols {
  readonly decimal: string;
  readonly group: string;
}

export function numberSymbols(locale: string): NumberSymbols {
  try {
    const parts = new Intl.NumberFormat(locale).formatToParts(1234567.5);
    const symbol = (kind: string) => parts.find(({ type }) => type === kind)!.value;
    return { decimal: symbol("decimal"), group: symbol("group") };
  } catch {
    throw invalidOption("locale", locale, "a language tag such as de-DE");
  }
}

/** Normalises a number such as `1.234,5` to `1234.5`. A misplaced grouping separator gives `undefined`. */
export function numberRespeller({ decimal, group }: NumberSymbols): (text: string) => string | undefined {
  // People type a plain space or apostrophe in place of the typographic one.
  const groups = /\s/.test(group) ? "[ \u00a0\u202f]" : /['’]/.test(group) ? "['’]" : `[${group}]`;
  const whole = `\\d+|[1-9]\\d{0,2}(?:${groups}\\d{3})+`;
  const grammar = new RegExp(`^([+-]?)(${whole})(?:[${decimal}](\\d+))?([eE][+-]?\\d+)?$`);
  return (text) => {
    const match = grammar.exec(text);
    if (!match) return undefined;
    const [, sign, digits, fraction, exponent = ""] = match;
    return `${sign}${digits.replace(/\D/g, "")}${fraction ? `.${fraction}` : ""}${exponent}`;
  };
}

/** A parser for a datetime pattern whose months are named in a locale's language. */
export function localParser(pattern: string, locale: string): Parser {
  const parse = compileParser(pattern);
  if (/^en\b/i.test(locale)) return parse;
  const letters = pattern.replace(/'[^']*'/g, "");
  if (/[EaG]|QQQ|qqq|LLL/.test(letters)) throw unsupported(`names other than of months in the locale ${locale}`);
  if (!letters.includes("MMM")) return parse;
  const isLong = letters.includes("MMMM");
  const format = new Intl.DateTimeFormat(locale, { day: "numeric", month: isLong ? "long" : "short", timeZone: "UTC" });
  const months = MONTH_NAMES.map((english, month) => {
    const { value } = format.formatToParts(Date.UTC(2001, month)).find(({ type }) => type === "month")!;
    return { local: value.toLowerCase(), english: isLong ? english : english.slice(0, 3) };
  }).sort((a, b) => b.local.length - a.local.length);
  return (text) => {
    const lower = text.toLowerCase();
    const month = months.find(({ local }) => lower.includes(local));
    if (!month) return undefined;
    const at = lower.indexOf(month.local);
    return parse(text.slice(0, at) + month.english + text.slice(at + month.local.length));
  };
}
