import { firstWhere } from "../../common/arrays.js";
import { SECONDS_PER_DAY } from "./calendar.js";

/** A zone's offset from UTC at an instant, both in seconds. */
export type OffsetRule = (epochSeconds: number) => number;

/** The offsets in a stretch of time too short for the clocks to change twice. */
interface Span {
  readonly before: number;
  readonly changeAt: number;
  readonly after: number;
}

const SPAN_SECONDS = 4 * SECONDS_PER_DAY;
const ERA_SECONDS = 146_097 * SECONDS_PER_DAY;
/** No zone changed its clocks before 1800, and after 2200 every zone repeats with the calendar. */
const YEAR_1800 = -5_364_662_400;
const YEAR_2200 = YEAR_1800 + ERA_SECONDS;

/** The rule of a region such as `Europe/Paris`. Asking `Intl` is slow, so each span of time is asked about once. */
export function regionRule(id: string): OffsetRule | undefined {
  const ask = intlRule(id);
  if (!ask) return undefined;
  const spans = new Map<number, Span>();
  return (epochSeconds) => {
    const seconds =
      epochSeconds < YEAR_2200
        ? Math.max(epochSeconds, YEAR_1800)
        : YEAR_2200 + ((epochSeconds - YEAR_2200) % ERA_SECONDS);
    const index = Math.floor(seconds / SPAN_SECONDS);
    let span = spans.get(index);
    if (!span) spans.set(index, (span = findSpan(ask, index * SPAN_SECONDS)));
    return seconds < span.changeAt ? span.before : span.after;
  };
}

function findSpan(ask: OffsetRule, start: number): Span {
  const unchangedAt = start;
  let changeAt = start + SPAN_SECONDS;
  const before = ask(unchangedAt);
  const after = ask(changeAt);
  if (before !== after) changeAt = firstWhere(unchangedAt + 1, changeAt, (instant) => ask(instant) !== before);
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
