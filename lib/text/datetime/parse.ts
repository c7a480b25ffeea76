import { trimBlanks, trimControls } from "../trim.js";
import { daysFromFields, daysFromMicros, isValidDate, microsFromFields, type TimeFields } from "./calendar.js";
import { instantToLocal, isTimeZone, localToInstant } from "./time-zone.js";

/** Trailing fields are optional. After a full date, anything from a space or `T` on is ignored. */
const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const DATE_THEN_TIME = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
/** A zone may follow only the seconds. */
const TIME_THEN_ZONE = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;

interface TimestampParts {
  /** Absent when the text is only a time. */
  readonly days: number | undefined;
  readonly time: TimeFields;
  readonly zone: string | undefined;
}

/** The days since 1970-01-01, as CAST reads them. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(trimControls(text));
  const days = match ? daysOf(match) : undefined;
  return days !== undefined && days === (days | 0) ? days : undefined;
}

/** Parses an instant as CAST does. `timeZone` applies unless the text has a zone. A time without a date means today. */
export function parseTimestamp(text: string, timeZone: string): bigint | undefined {
  const parts = timestampParts(text);
  if (!parts) return undefined;
  const zone = parts.zone ?? timeZone;
  const days = parts.days ?? daysFromMicros(instantToLocal(BigInt(Date.now()) * 1000n, zone));
  return ifInRange(localToInstant(microsFromFields(days, parts.time), zone));
}

/** A local date and time, as CAST reads it. A zone in the text must be valid, and is then ignored. */
export function parseTimestampNtz(text: string): bigint | undefined {
  const parts = timestampParts(text);
  return parts?.days === undefined ? undefined : ifInRange(microsFromFields(parts.days, parts.time));
}

function timestampParts(text: string): TimestampParts | undefined {
  const trimmed = trimControls(text);
  const match = DATE_THEN_TIME.exec(trimmed);
  if (match) {
    const days = daysOf(match);
    return days === undefined ? undefined : withTime(days, match[4] ?? "0");
  }
  if (text.startsWith("T")) return withTime(undefined, trimmed.slice(1));
  return trimmed.includes(":") ? withTime(undefined, trimmed) : undefined;
}

function withTime(days: number | undefined, text: string): TimestampParts | undefined {
  const match = TIME_THEN_ZONE.exec(text);
  if (!match) return undefined;
  const [, hour, minute = "0", second = "0", fraction = ""] = match;
  const microsecond = Number(fraction.slice(0, 6).padEnd(6, "0"));
  const time = { hour: Number(hour), minute: Number(minute), second: Number(second), microsecond };
  const zone = match[5] === undefined ? undefined : trimBlanks(match[5]);
  if (time.hour > 23 || time.minute > 59 || time.second > 59) return undefined;
  return zone === undefined || isTimeZone(zone) ? { days, time, zone } : undefined;
}

function daysOf(match: RegExpExecArray): number | undefined {
  const year = Number(match[1]);
  const month = Number(match[2] ?? 1);
  const day = Number(match[3] ?? 1);
  return isValidDate(year, month, day) ? daysFromFields(year, month, day) : undefined;
}

function ifInRange(micros: bigint): bigint | undefined {
  return BigInt.asIntN(64, micros) === micros ? micros : undefined;
}
