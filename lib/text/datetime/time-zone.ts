import { SparkError } from "../../common/errors.js";
import { MICROS_PER_SECOND, SECONDS_PER_DAY, secondsFromMicros } from "./calendar.js";
import { regionRule, type OffsetRule } from "./region.js";

/** A constant offset in seconds, or a region's changing one. */
type Zone = number | OffsetRule;

const LARGEST_OFFSET = 18 * 3600;
/** Zone names can come from data, so the cache has a bound. */
const MOST_CACHED_ZONES = 2_000;

/** The abbreviations that Java maps to fixed offsets. `Intl` knows the other short ids, such as `PST`. */
const FIXED_ABBREVIATIONS = new Map([
  ["EST", "-05:00"],
  ["MST", "-07:00"],
  ["HST", "-10:00"],
]);

const zones = new Map<string, Zone | undefined>();

export function isTimeZone(id: string): boolean {
  return findZone(id) !== undefined;
}

/** Returns the id if it names a region or an offset, and throws otherwise. */
export function checkTimeZone(id: string): string {
  zoneNamed(id);
  return id;
}

/** The zone's offset in seconds, if it never changes. */
export function fixedOffset(timeZone: string): number | undefined {
  const zone = zoneNamed(timeZone);
  return typeof zone === "number" ? zone : undefined;
}

/** The local time of an instant in a zone. Both are in microseconds. */
export function instantToLocal(instant: bigint, timeZone: string): bigint {
  const zone = zoneNamed(timeZone);
  if (zone === 0) return instant;
  return instant + BigInt(typeof zone === "number" ? zone : zone(secondsFromMicros(instant))) * MICROS_PER_SECOND;
}

/** The instant of a local time. A time in a gap or an overlap uses the offset from before the transition. */
export function localToInstant(local: bigint, timeZone: string): bigint {
  const zone = zoneNamed(timeZone);
  if (zone === 0) return local;
  const offset = typeof zone === "number" ? zone : offsetOfLocal(zone, secondsFromMicros(local));
  return local - BigInt(offset) * MICROS_PER_SECOND;
}

/** The zone's offset in seconds at each instant, for loops that work in seconds. */
export function offsetRule(timeZone: string): OffsetRule {
  const zone = zoneNamed(timeZone);
  return typeof zone === "number" ? () => zone : zone;
}

/** The offset that `localToInstant` uses for a local time. In an overlap, `preferred` wins if it is valid. */
export function offsetOfLocal(offsetAt: OffsetRule, localSeconds: number, preferred?: number): number {
  if (preferred !== undefined && offsetAt(localSeconds - preferred) === preferred) return preferred;
  const before = offsetAt(localSeconds - SECONDS_PER_DAY);
  if (offsetAt(localSeconds - before) === before) return before;
  const after = offsetAt(localSeconds + SECONDS_PER_DAY);
  return offsetAt(localSeconds - after) === after ? after : before;
}

function zoneNamed(id: string): Zone {
  const zone = findZone(id);
  if (zone !== undefined) return zone;
  throw new SparkError(
    "INVALID_TIMEZONE",
    `'${id}' is not a time zone. Use a region such as 'Europe/Paris', or an offset from '-18:00' to '+18:00'.`,
  );
}

function findZone(id: string): Zone | undefined {
  if (!zones.has(id)) {
    if (zones.size >= MOST_CACHED_ZONES) zones.clear();
    zones.set(id, parseZone(FIXED_ABBREVIATIONS.get(id) ?? id));
  }
  return zones.get(id);
}

function parseZone(id: string): Zone | undefined {
  if (/^(Z|UT|(Etc\/)?(UTC|GMT))$/.test(id)) return 0;
  const offset = /^(?:UTC|GMT|UT)?([+-])(.*)$/.exec(id);
  if (offset) return parseOffset(offset[1], offset[2]);
  // Of the regions that Intl knows, Java leaves out ROC.
  return /^[A-Z][\w/+-]+$/.test(id) && id !== "ROC" ? regionRule(id) : undefined;
}

function parseOffset(sign: string, digits: string): number | undefined {
  const match =
    /^(\d\d?)(?::(\d\d?))?$/.exec(digits) ??
    /^(\d\d)(\d\d)(\d\d)?$/.exec(digits) ??
    /^(\d\d?):(\d\d):(\d\d)$/.exec(digits);
  if (!match) return undefined;
  const [hours, minutes, seconds] = [1, 2, 3].map((group) => Number(match[group] ?? 0));
  const offset = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || offset > LARGEST_OFFSET) return undefined;
  return sign === "+" ? offset : 0 - offset;
}
