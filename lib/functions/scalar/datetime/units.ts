import { SparkError } from "../../../common/errors.js";
import {
  daysFromMicros,
  daysInMonth,
  fieldsFromDays,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
} from "../../../text/datetime/calendar.js";
import { instantToLocal, localToInstant } from "../../../text/datetime/time-zone.js";
import { BIGINT, DOUBLE } from "../../../types/sql-type.js";
import type { FunctionDefinition, TypedCall } from "../../definition.js";
import { prefix } from "../../kit/display.js";
import { boolean, optional, string } from "../../kit/parameters.js";
import { scalar } from "../../kit/scalar.js";
import { plusDuration, plusMonths } from "./day-kernels.js";
import { anyTimestamp, checkedMicros, long, overflow, memoizeLast, timestamp, zoneOf } from "./parameters.js";

type Unit = { readonly months: number } | { readonly micros: bigint };

const UNITS = new Map<string, Unit>([
  ["YEAR", { months: 12 }],
  ["QUARTER", { months: 3 }],
  ["MONTH", { months: 1 }],
  ["WEEK", { micros: 7n * MICROS_PER_DAY }],
  ["DAY", { micros: MICROS_PER_DAY }],
  ["DAYOFYEAR", { micros: MICROS_PER_DAY }],
  ["HOUR", { micros: 3600n * MICROS_PER_SECOND }],
  ["MINUTE", { micros: 60n * MICROS_PER_SECOND }],
  ["SECOND", { micros: MICROS_PER_SECOND }],
  ["MILLISECOND", { micros: 1000n }],
  ["MICROSECOND", { micros: 1n }],
]);

function unitNamed(name: string): Unit {
  const unit = UNITS.get(name.toUpperCase());
  if (unit) return unit;
  throw new SparkError(
    "INVALID_PARAMETER_VALUE.DATETIME_UNIT",
    `'${name}' is not one of ${[...UNITS.keys()].join(", ")}.`,
  );
}

function timestampAdd({ type, settings }: TypedCall) {
  const zone = zoneOf(type, settings);
  const unitOf = memoizeLast(unitNamed);
  return (name: string, count: bigint, instant: bigint) => {
    return checkedMicros(plusUnits(instant, count, unitOf(name), zone), "DATETIME_OVERFLOW");
  };
}

/** Days and longer units are calendar arithmetic. Shorter units are elapsed time, whatever the count. */
function plusUnits(instant: bigint, count: bigint, unit: Unit, timeZone: string): bigint {
  if ("micros" in unit) {
    return unit.micros < MICROS_PER_DAY
      ? instant + count * unit.micros
      : plusDuration(instant, count * unit.micros, timeZone);
  }
  if (BigInt.asIntN(32, count) !== count) overflow("a timestamp", "DATETIME_OVERFLOW");
  return plusMonths(instant, Number(count) * unit.months, timeZone);
}

/** Counts whole units in local time, so a day with a daylight saving transition is still one day. */
function timestampDiff({ settings: { timeZone } }: TypedCall) {
  const unitOf = memoizeLast(unitNamed);
  return (name: string, from: bigint, to: bigint) => {
    const unit = unitOf(name);
    const start = instantToLocal(from, timeZone);
    const end = instantToLocal(to, timeZone);
    return "micros" in unit ? (end - start) / unit.micros : BigInt(Math.trunc(wholeMonths(start, end) / unit.months));
  };
}

function wholeMonths(start: bigint, end: bigint): number {
  // The last day counts only once its time has reached the first day's.
  const firstDay = daysFromMicros(start);
  const first = fieldsFromDays(firstDay);
  const last = fieldsFromDays(firstDay + Number((end - start) / MICROS_PER_DAY));
  const months = 12 * (last.year - first.year) + last.month - first.month;
  return Math.trunc((32 * months + last.day - first.day) / 32);
}

/** The fractional part assumes months of 31 days. */
function monthsBetween({ settings: { timeZone } }: TypedCall) {
  const place = (instant: bigint) => {
    const days = daysFromMicros(instantToLocal(instant, timeZone));
    const { year, month, day } = fieldsFromDays(days);
    const seconds = Number(instant - localToInstant(BigInt(days) * MICROS_PER_DAY, timeZone)) / 1e6;
    return { months: 12 * year + month, day, isLast: day === daysInMonth(year, month), seconds: Math.trunc(seconds) };
  };
  return (to: bigint, from: bigint, rounds = true) => {
    const [end, start] = [place(to), place(from)];
    const months = end.months - start.months;
    if (end.day === start.day || (end.isLast && start.isLast)) return months;
    const exact =
      months + ((end.day - start.day) * SECONDS_PER_DAY + end.seconds - start.seconds) / (31 * SECONDS_PER_DAY);
    return rounds ? Math.round(exact * 1e8) / 1e8 + 0 : exact;
  };
}

export const unitFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ["timestampadd"],
    takes: [string, long, anyTimestamp],
    returns: (inputs) => inputs[2],
    prepare: timestampAdd,
  }),
  scalar({ names: ["timestampdiff"], takes: [string, timestamp, timestamp], returns: BIGINT, prepare: timestampDiff }),
  scalar({
    names: ["months_between"],
    takes: [timestamp, timestamp, optional(boolean)],
    returns: DOUBLE,
    prepare: monthsBetween,
    display: ([end, start, rounds = "true"], { name }) => prefix(name, [end, start, rounds]),
  }),
];
