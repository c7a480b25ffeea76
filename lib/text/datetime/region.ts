import { firstWhere } from "../../common/arrays.js";
import { SECONDS_PER_DAY } from "./calendar.js";

/** A zone's offset from UTC at an instant, both in seconds. */
export type OffsetRule = (epochSeconds: number) => number;

/** The offsets in a range of time that is too short to have two transitions. */
interface OffsetRange {
  readonly before: number;
  readonly changeAt: number;
  readonly after: number;
}

const RANGE_SECONDS = 4 * SECONDS_PER_DAY;
const ERA_SECONDS = 146_097 * SECONDS_PER_DAY;
/** No zone has a transition before 1800, and after 2200 the rules repeat with the 400-year calendar cycle. */
const YEAR_1800 = -5_364_662_400;
const YEAR_2200 = YEAR_1800 + ERA_SECONDS;

/** The rule of a region such as `Europe/Paris`. `Intl` is slow, so its answers are cached by range of time. */
export function regionRule(id: string): OffsetRule | undefined {
  const ask = intlRule(id);
  if (!ask) return undefined;
  const ranges = new Map<number, OffsetRange>();
  return (epochSeconds) => {
    const seconds =
      epochSeconds < YEAR_2200
        ? Math.max(epochSeconds, YEAR_1800)
        : YEAR_2200 + ((epochSeconds - YEAR_2200) % ERA_SECONDS);
    const index = Math.floor(seconds / RANGE_SECONDS);
    let range = ranges.get(index);
    if (!range) ranges.set(index, (range = findRange(ask, index * RANGE_SECONDS)));
    return seconds < range.changeAt ? range.before : range.after;
  };
}

function findRange(ask: OffsetRule, start: number): OffsetRange {
  const end = start + RANGE_SECONDS;
  const before = ask(start);
  const after = ask(end);
  const changeAt = before === after ? end : firstWhere(start + 1, end, (instant) => ask(instant) !== before);
  return { before, changeAt, after };
}

function intlRule(timeZone: string): OffsetRule | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  // Intl ignores case, and Java does not.
  const canonical = format.resolvedOptions().timeZone;
  if (canonical !== timeZone && canonical.toLowerCase() === timeZone.toLowerCase()) return undefined;
  return (epochSeconds) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(format.format(epochSeconds * 1000)) ?? [];
    const offset = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
    return sign === "+" ? offset : 0 - offset;
  };
}
