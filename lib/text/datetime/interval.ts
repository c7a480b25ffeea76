import { FIELDS, fieldSize, fieldsOf, intervalOf, type Interval } from "../../types/interval.js";
import type { IntervalSqlType } from "../../types/sql-type.js";
import { trimControls } from "../trim.js";

/** `INTERVAL '-1 02:03' DAY TO MINUTE` */
export function formatInterval(value: Interval, type: IntervalSqlType): string {
  let rest = BigInt(value < 0 ? -value : value);
  let text = value < 0 ? "-" : "";
  for (const field of fieldsOf(type)) {
    const { size, separator } = FIELDS[field];
    const width = type.kind === "year_month_interval" || field === "day" ? 1 : 2;
    text += (field === type.start ? "" : separator) + String(rest / size).padStart(width, "0");
    rest %= size;
  }
  if (type.end === "second" && rest > 0n) text += `.${String(rest).padStart(6, "0").replace(/0+$/, "")}`;
  return `INTERVAL '${text}' ${qualifierOf(type)}`;
}

/** Parses what `formatInterval` prints, or its quoted part. `"range"` means a field or the total is too large. */
export function parseInterval(text: string, type: IntervalSqlType): Interval | "syntax" | "range" {
  const trimmed = trimControls(text);
  const literal = /^INTERVAL\s+([+-]?)'([^']*)'\s+(\w.*)$/is.exec(trimmed);
  if (literal && literal[3].toUpperCase().replace(/\s+/g, " ") !== qualifierOf(type)) return "syntax";
  const match = grammarOf(type).exec(literal ? literal[2] : trimmed);
  if (!match) return "syntax";
  const fields = fieldsOf(type);
  const amounts = fields.map((field, at) => BigInt(match[at + 2]) * fieldSize(field));
  if (amounts.some((amount, at) => at > 0 && amount >= fieldSize(fields[at - 1]))) return "range";
  const total = amounts.reduce((sum, amount) => sum + amount, fractionMicros(match[fields.length + 2] ?? ""));
  const negative = (match[1] === "-") !== (literal?.[1] === "-");
  return intervalOf(negative ? -total : total, type) ?? "range";
}

/** Converts the digits of a fraction of a second to microseconds, truncating the rest. */
export function fractionMicros(digits: string): bigint {
  return BigInt(digits.slice(0, 6).padEnd(6, "0"));
}

/** The condition of Spark's error for text that `parseInterval` refuses. */
export function intervalCondition(problem: "syntax" | "range", { kind }: IntervalSqlType): string {
  if (problem === "range") return "INVALID_INTERVAL_FORMAT.INTERVAL_PARSING";
  return `INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING${kind === "day_time_interval" ? "_WITH_NOTICE" : ""}`;
}

const grammars = new Map<string, RegExp>();

function grammarOf(type: IntervalSqlType): RegExp {
  const key = qualifierOf(type);
  let grammar = grammars.get(key);
  if (!grammar) {
    const digits = type.kind === "year_month_interval" ? "(\\d+)" : "(\\d\\d?)";
    const later = fieldsOf(type).map((field) => (field === type.start ? "" : FIELDS[field].separator + digits));
    grammar = new RegExp(`^([+-]?)(\\d+)${later.join("")}${type.end === "second" ? "(?:\\.(\\d{1,9}))?" : ""}$`);
    grammars.set(key, grammar);
  }
  return grammar;
}

function qualifierOf({ start, end }: IntervalSqlType): string {
  return (start === end ? start : `${start} to ${end}`).toUpperCase();
}
