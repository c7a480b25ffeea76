/** Spark uses the proleptic Gregorian calendar, with a year 0 before the year 1. */
export interface DateFields {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

export interface TimeFields {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly microsecond: number;
}

export const SECONDS_PER_DAY = 86_400;
export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_DAY = 86_400_000_000n;

/** The calendar repeats every 400 years. */
const DAYS_PER_ERA = 146_097;
/** Years are counted from 1 March, which puts the leap day last. This is 1970-01-01, counted from 0000-03-01. */
const EPOCH_DAY = 719_468;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** The days since 1970-01-01. */
export function daysFromFields(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const era = Math.floor(marchYear / 400);
  const dayOfEra = daysBeforeYear(marchYear - era * 400) + daysBeforeMonth((month + 9) % 12) + day - 1;
  return era * DAYS_PER_ERA + dayOfEra - EPOCH_DAY;
}

export function fieldsFromDays(days: number): DateFields {
  const era = Math.floor((days + EPOCH_DAY) / DAYS_PER_ERA);
  const dayOfEra = days + EPOCH_DAY - era * DAYS_PER_ERA;
  const leapDays = Math.floor(dayOfEra / 1460) - Math.floor(dayOfEra / 36_524) + Math.floor(dayOfEra / 146_096);
  const yearOfEra = Math.floor((dayOfEra - leapDays) / 365);
  const daysSinceMarch = dayOfEra - daysBeforeYear(yearOfEra);
  const monthsSinceMarch = Math.floor((5 * daysSinceMarch + 2) / 153);
  const month = ((monthsSinceMarch + 2) % 12) + 1;
  return {
    year: era * 400 + yearOfEra + (month > 2 ? 0 : 1),
    month,
    day: daysSinceMarch - daysBeforeMonth(monthsSinceMarch) + 1,
  };
}

/** 0 for Monday, up to 6 for Sunday. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 10) % 7;
}

/** 1 for 1 January. */
export function dayOfYear(days: number): number {
  return days - daysFromFields(fieldsFromDays(days).year, 1, 1) + 1;
}

/** The same day of another month, or that month's last day if it is too short. */
export function addMonths(days: number, months: number): number {
  const date = fieldsFromDays(days);
  const monthsSinceZero = date.year * 12 + date.month - 1 + months;
  const year = Math.floor(monthsSinceZero / 12);
  const month = monthsSinceZero - year * 12 + 1;
  return daysFromFields(year, month, Math.min(date.day, daysInMonth(year, month)));
}

/** The day that a local time falls on. */
export function daysFromMicros(micros: bigint): number {
  return Number(floorDivide(micros, MICROS_PER_DAY));
}

export function secondsFromMicros(micros: bigint): number {
  return Number(floorDivide(micros, MICROS_PER_SECOND));
}

export function microsFromFields(days: number, { hour, minute, second, microsecond }: TimeFields): bigint {
  return BigInt(days) * MICROS_PER_DAY + BigInt(((hour * 60 + minute) * 60 + second) * 1e6 + microsecond);
}

export function timeFromMicros(micros: bigint): TimeFields {
  const sinceMidnight = Number(((micros % MICROS_PER_DAY) + MICROS_PER_DAY) % MICROS_PER_DAY);
  const seconds = Math.floor(sinceMidnight / 1e6);
  return {
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    microsecond: sinceMidnight % 1e6,
  };
}

function daysBeforeYear(yearOfEra: number): number {
  return yearOfEra * 365 + Math.floor(yearOfEra / 4) - Math.floor(yearOfEra / 100);
}

/** From March, every five months have 153 days. */
function daysBeforeMonth(monthsSinceMarch: number): number {
  return Math.floor((153 * monthsSinceMarch + 2) / 5);
}

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

export function nanosWarning(column: string): string {
  return `\`${column}\` has nanoseconds, which are cut to the microseconds that its type holds.`;
}

/** The Julian day number of 1970-01-01, for Parquet's INT96. */
export const EPOCH_JULIAN_DAY = 2_440_588;
