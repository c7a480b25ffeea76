import { SparkError } from "../../../common/errors.js";
import { addMonths, daysFromMicros, MICROS_PER_DAY } from "../../../text/datetime/calendar.js";
import { instantToLocal, localToInstant } from "../../../text/datetime/time-zone.js";
import { isIntegral, type SqlType } from "../../../types/sql-type.js";
import { checkSize } from "./signatures.js";

/** The values of one sequence: evenly spaced, or listed where the calendar makes the steps uneven. */
export type Progression =
  { readonly start: bigint; readonly step: bigint; readonly count: number } | { readonly terms: readonly bigint[] };

/** The default step is plus or minus one, or one day. */
type Rule = (start: bigint, stop: bigint, step?: bigint) => Progression;

export function progressionOf(element: SqlType, stepType: SqlType | undefined, sessionZone: string): Rule {
  if (isIntegral(element)) return even;
  const zone = element.kind === "timestamp" ? sessionZone : "UTC";
  const byMonths = stepType?.kind === "year_month_interval";
  const rule: Rule = (start, stop, step = start <= stop ? MICROS_PER_DAY : -MICROS_PER_DAY) => {
    if (!byMonths && step / MICROS_PER_DAY === 0n) return even(start, stop, step);
    checkSize("sequence", even(start, stop, byMonths ? step * 28n * MICROS_PER_DAY : step).count, "PARAMETER");
    const local = instantToLocal(start, zone);
    return listed(start, stop, step, (times) => {
      if (byMonths) return localToInstant(plusMonths(local, Number(step * times)), zone);
      const rest = step % MICROS_PER_DAY;
      return localToInstant(local + (step - rest) * times, zone) + rest * times;
    });
  };
  return element.kind === "date" ? overDays(rule, byMonths) : rule;
}

function even(start: bigint, stop: bigint, step = start <= stop ? 1n : -1n) {
  return { start, step, count: start === stop ? 1 : Number((stop - start) / step) + 1 };
}

/** Each value is computed from the start, so that January 31 leads to February 28 and then to March 31. */
function listed(start: bigint, stop: bigint, step: bigint, termAt: (times: bigint) => bigint): Progression {
  const terms = [start];
  while (start !== stop) {
    const term = termAt(BigInt(terms.length));
    if (step > 0n ? term > stop : term < stop) break;
    terms.push(term);
  }
  return { terms };
}

function overDays(rule: Rule, byMonths: boolean): Rule {
  return (start, stop, step) => {
    if (step === undefined) return even(start, stop);
    if ((byMonths ? step : step / MICROS_PER_DAY) === 0n) {
      throw new SparkError("_LEGACY_ERROR_TEMP_3242", "A sequence of dates needs a step of at least a day.");
    }
    if (!byMonths && step % MICROS_PER_DAY === 0n) return even(start, stop, step / MICROS_PER_DAY);
    const { terms } = rule(start * MICROS_PER_DAY, stop * MICROS_PER_DAY, step) as { terms: readonly bigint[] };
    return { terms: terms.map((term) => BigInt(daysFromMicros(term))) };
  };
}

function plusMonths(local: bigint, months: number): bigint {
  const days = daysFromMicros(local);
  return local + BigInt(addMonths(days, months) - days) * MICROS_PER_DAY;
}
