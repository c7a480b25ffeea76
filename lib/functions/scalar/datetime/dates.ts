import { fixedVector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { daysInMonth, fieldsFromDays, weekdayOf } from "../../../text/datetime/calendar.js";
import { DAY_NAMES } from "../../../text/datetime/pattern.js";
import { DATE, INT, type SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition, TypedCall, UntypedCall } from "../../definition.js";
import { intsOf } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { wrongArgument } from "../../kit/mismatch.js";
import { int, string } from "../../kit/parameters.js";
import { scalar } from "../../kit/scalar.js";
import { allValid, type Kernel } from "../../kit/strict.js";
import { datePlusMonths, dayKernel } from "./day-kernels.js";
import { date, dayCount, memoizeLast } from "./parameters.js";

/** Adds or subtracts two day counts, either of which may be a date. Overflow wraps around even in ANSI mode. */
export function dayShiftKernel(sign: 1 | -1, type: SqlType = DATE): Kernel {
  return (args) => {
    const [lefts, rights] = args.map(intsOf);
    const results = new Int32Array(lefts.length);
    for (let row = 0; row < results.length; row++) results[row] = lefts[row] + sign * rights[row];
    return fixedVector(type, results, allValid(args));
  };
}

function lastDay(days: number): number {
  const { year, month, day } = fieldsFromDays(days);
  return days - day + daysInMonth(year, month);
}

function nextDay({ settings }: TypedCall): (days: number, name: string) => number | null {
  const weekdayNamed = memoizeLast((name) =>
    DAY_NAMES.findIndex((day) =>
      [day.slice(0, 2), day.slice(0, 3), day].some((form) => form.toUpperCase() === name.toUpperCase()),
    ),
  );
  return (days, name) => {
    const weekday = weekdayNamed(name);
    if (weekday >= 0) return days + 1 + ((weekday - weekdayOf(days) + 6) % 7);
    if (!settings.ansi) return null;
    throw new SparkError("ILLEGAL_DAY_OF_WEEK", `'${name}' is not a day of the week, such as 'Mon' or 'Monday'.`);
  };
}

/** Outside ANSI mode, a string is accepted as a day count only if it is a foldable integer. */
function checkDayText(call: UntypedCall): void {
  const { type, constant } = call.args[1];
  if (type.kind !== "string" || call.settings.ansi || constant === null) return;
  if (constant === undefined) throw wrongArgument(call, 1, dayCount.wanted);
  if (/^\s*[+-]?\d+\s*$/.test(constant as string)) return;
  throw new SparkError(
    "SECOND_FUNCTION_ARGUMENT_NOT_INTEGER",
    `\`${call.name}\` needs a whole number of days, not '${constant as string}'.`,
  );
}

function dayShift(names: readonly string[], sign: 1 | -1): FunctionDefinition {
  const definition = scalar({ names, takes: [date, dayCount], returns: DATE, kernel: () => dayShiftKernel(sign) });
  return {
    ...definition,
    signature(call) {
      checkDayText(call);
      return definition.signature(call);
    },
    display: (args) => prefix(names[0], args),
  };
}

export const dateFunctions: readonly FunctionDefinition[] = [
  dayShift(["date_add", "dateadd"], 1),
  dayShift(["date_sub"], -1),
  scalar({
    names: ["datediff", "date_diff"],
    takes: [date, date],
    returns: INT,
    kernel: () => dayShiftKernel(-1, INT),
  }),
  scalar({ names: ["add_months"], takes: [date, int], returns: DATE, row: datePlusMonths }),
  scalar({ names: ["last_day"], takes: [date], returns: DATE, kernel: () => dayKernel(DATE, lastDay) }),
  scalar({
    names: ["next_day"],
    takes: [date, string],
    returns: DATE,
    nullable: true,
    honoursCollation: true,
    prepare: nextDay,
  }),
];
