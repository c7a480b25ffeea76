import { daysFromMicros, fieldsFromDays, timeFromMicros } from "./calendar.js";
import { instantToLocal } from "./time-zone.js";

/** `2020-01-31`. A year before 0 or after 9999 has a sign. */
export function formatDate(days: number): string {
  const { year, month, day } = fieldsFromDays(days);
  const sign = year < 0 ? "-" : year > 9999 ? "+" : "";
  return `${sign}${padded(Math.abs(year), 4)}-${padded(month, 2)}-${padded(day, 2)}`;
}

/** `2020-01-31 12:00:00.5`. The fraction has only the digits that it needs. */
export function formatTimestampNtz(local: bigint): string {
  const { hour, minute, second, microsecond } = timeFromMicros(local);
  const fraction = microsecond === 0 ? "" : `.${padded(microsecond, 6).replace(/0+$/, "")}`;
  return `${formatDate(daysFromMicros(local))} ${padded(hour, 2)}:${padded(minute, 2)}:${padded(second, 2)}${fraction}`;
}

export function formatTimestamp(instant: bigint, timeZone: string): string {
  return formatTimestampNtz(instantToLocal(instant, timeZone));
}

export function padded(value: number, width: number): string {
  return String(value).padStart(width, "0");
}
