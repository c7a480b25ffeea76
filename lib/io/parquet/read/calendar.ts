import { SparkError, unsupported } from "../../../common/errors.js";
import { daysFromFields, daysFromMicros, MICROS_PER_DAY } from "../../../text/datetime/calendar.js";
import { fixedOffset, isTimeZone } from "../../../text/datetime/time-zone.js";
import type { Footer } from "./footer.js";

/** LEGACY is the hybrid calendar of Spark 2 and Hive, Julian before 1582. EXCEPTION refuses ambiguous values. */
export type RebaseMode = "CORRECTED" | "LEGACY" | "EXCEPTION";

export interface Calendar {
  readonly datetime: RebaseMode;
  readonly int96: RebaseMode;
  /** The time zone that the file was written in. */
  readonly timeZone: string;
}

/** 1582-10-15. From this day on, the two calendars agree on dates. */
const FIRST_GREGORIAN_DAY = -141_427;
/** 1900-01-01. From this instant on, they also agree on time zone offsets. */
const FIRST_AGREED_INSTANT = -2_208_988_800_000_000n;
/** 1970-01-01, counted from 1 March of the Julian year 0. */
const JULIAN_EPOCH_DAY = 719_470;
const DAYS_IN_FOUR_YEARS = 1461;

/** Spark records the calendar in its footers. For other files, the rebase options apply. */
export function calendarOf({ properties }: Footer, assumed: Calendar): Calendar {
  const version = properties.get("org.apache.spark.version");
  if (version === undefined) return assumed;
  const modeOf = (since: string, flag: string) => (version < since || properties.has(flag) ? "LEGACY" : "CORRECTED");
  return {
    datetime: modeOf("3.0.0", "org.apache.spark.legacyDateTime"),
    int96: modeOf("3.1.0", "org.apache.spark.legacyINT96"),
    timeZone: properties.get("org.apache.spark.timeZone") ?? assumed.timeZone,
  };
}

export function rebaseDays(days: number, mode: RebaseMode): number {
  if (mode === "CORRECTED" || days >= FIRST_GREGORIAN_DAY) return days;
  if (mode === "EXCEPTION") throw ambiguous("a date before 1582-10-15");
  const year = Math.floor((4 * (days + JULIAN_EPOCH_DAY) + 3) / DAYS_IN_FOUR_YEARS);
  const daysSinceMarch = days + JULIAN_EPOCH_DAY - Math.floor((DAYS_IN_FOUR_YEARS * year) / 4);
  return daysFromFields(year, 3, 1) + daysSinceMarch;
}

export function rebaseMicros(micros: bigint, mode: RebaseMode, timeZone: string): bigint {
  if (mode === "CORRECTED" || micros >= FIRST_AGREED_INSTANT) return micros;
  if (mode === "EXCEPTION") throw ambiguous("a timestamp before 1900");
  const offset = timeZone === "Etc/UTC" ? 0 : isTimeZone(timeZone) ? fixedOffset(timeZone) : undefined;
  if (offset === undefined) throw unsupported(`timestamps before 1900 in the legacy calendar of ${timeZone}`);
  const days = daysFromMicros(micros + BigInt(offset * 1e6));
  return micros + BigInt(rebaseDays(days, mode) - days) * MICROS_PER_DAY;
}

function ambiguous(what: string): SparkError {
  const message = `The calendar of ${what} is unknown. Set datetimeRebaseMode and int96RebaseMode to LEGACY or CORRECTED.`;
  return new SparkError("INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME", message);
}
