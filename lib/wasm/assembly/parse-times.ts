import { DAY, FRACTION, HOUR, LITERAL, MINUTE, MONTH, SECOND, YEAR } from "../text-codes";
import { intAt, setInt } from "./bytes";
import { EPOCH_DAY, FIELDS, MICROS_PER_DAY, powerOfTen } from "./numbers";

/** Stands for text that is not in the common form. */
export const NO_TIME = i64.MIN_VALUE;

/** Whether the last text that `readIsoTime` read had an offset, and so was an instant. */
export let hadOffset = false;

/** Over 99 unless both bytes are digits. */
function twoDigits(at: usize): u32 {
  const tens = <u32>load<u8>(at) - 0x30;
  const ones = <u32>load<u8>(at, 1) - 0x30;
  return max(tens, ones) > 9 ? 10_000 : 10 * tens + ones;
}

/** The microseconds of a day's midnight. */
function midnightOf(year: u32, month: u32, day: u32): i64 {
  if (year - 1 >= 9999 || month - 1 >= 12 || day === 0) return NO_TIME;
  if (day > 28) {
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    if (day > (month === 2 ? 28 + <u32>isLeap : 30 + ((month + (month >> 3)) & 1))) return NO_TIME;
  }
  const years = year - <u32>(month <= 2);
  const dayOfYear = (153 * select<u32>(month + 9, month - 3, month <= 2) + 2) / 5 + day - 1;
  return (<i64>(365 * years + years / 4 - years / 100 + years / 400 + dayOfYear) - EPOCH_DAY) * MICROS_PER_DAY;
}

function microsOf(midnight: i64, hour: u32, minute: u32, second: u32, fraction: u64): i64 {
  if (midnight === NO_TIME || hour > 23 || minute > 59 || second > 59) return NO_TIME;
  return midnight + <i64>(3600 * hour + 60 * minute + second) * 1_000_000 + fraction;
}

function asMicros(digits: u64, count: u32): u64 {
  return count <= 6 ? digits * powerOfTen(6 - count) : digits / powerOfTen(count - 6);
}

/** Reads `yyyy-MM-dd`, which may go on with `T` or a space, `HH:mm:ss`, a fraction, and `Z` or `+HH:mm`. */
export function readIsoTime(start: usize, end: usize): i64 {
  hadOffset = false;
  if (end - start < 10 || load<u8>(start, 4) !== 0x2d || load<u8>(start, 7) !== 0x2d) return NO_TIME;
  const midnight = midnightOf(
    100 * inline.always(twoDigits(start)) + inline.always(twoDigits(start + 2)),
    inline.always(twoDigits(start + 5)),
    inline.always(twoDigits(start + 8)),
  );
  if (end - start === 10) return midnight;
  const mark = load<u8>(start, 10);
  if (end - start < 19 || (mark !== 0x20 && mark !== 0x54)) return NO_TIME;
  if (load<u8>(start, 13) !== 0x3a || load<u8>(start, 16) !== 0x3a) return NO_TIME;
  let at = start + 19;
  let fraction: u64 = 0;
  if (at < end && load<u8>(at) === 0x2e) {
    for (at++; at < min(end, start + 29) && <u32>load<u8>(at) - 0x30 <= 9; at++)
      fraction = 10 * fraction + load<u8>(at) - 0x30;
    fraction = asMicros(fraction, at - start - 20);
  }
  const local = microsOf(
    midnight,
    inline.always(twoDigits(start + 11)),
    inline.always(twoDigits(start + 14)),
    inline.always(twoDigits(start + 17)),
    fraction,
  );
  if (at === end || local === NO_TIME) return local;
  hadOffset = true;
  const sign = load<u8>(at);
  if (end - at === 1 && sign === 0x5a) return local;
  if (end - at !== 6 || (sign !== 0x2b && sign !== 0x2d) || load<u8>(at, 3) !== 0x3a) return NO_TIME;
  const hours = inline.always(twoDigits(at + 1));
  const minutes = inline.always(twoDigits(at + 4));
  if (hours > 17 || minutes > 59) return NO_TIME;
  return local + <i64>(60 * hours + minutes) * (sign === 0x2d ? 60_000_000 : -60_000_000);
}

/** Reads a local time by a template that has a whole date. */
export function readByTemplate(at: usize, end: usize, template: usize, templateEnd: usize): i64 {
  hadOffset = false;
  v128.store(FIELDS + 4 * HOUR, i32x4.splat(0));
  for (; template < templateEnd; template += 2) {
    const field = load<u8>(template);
    const argument = <u32>load<u8>(template, 1);
    if (field === LITERAL) {
      if (load<u8>(at++) !== argument) return NO_TIME;
      continue;
    }
    let value: u32 = 0;
    for (const stop = at + argument; at < stop; at++) {
      const digit = <u32>load<u8>(at) - 0x30;
      if (digit > 9) return NO_TIME;
      value = 10 * value + digit;
    }
    setInt(FIELDS, field, field === FRACTION ? <u32>asMicros(value, argument) : value);
  }
  if (at !== end) return NO_TIME;
  const midnight = midnightOf(intAt(FIELDS, YEAR), intAt(FIELDS, MONTH), intAt(FIELDS, DAY));
  return microsOf(midnight, intAt(FIELDS, HOUR), intAt(FIELDS, MINUTE), intAt(FIELDS, SECOND), intAt(FIELDS, FRACTION));
}
