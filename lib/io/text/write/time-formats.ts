import { MICROS_PER_DAY } from "../../../text/datetime/calendar.js";
import { compileFormatter } from "../../../text/datetime/pattern-format.js";
import type { Value } from "../../../types/value.js";

/** The datetime patterns for writing CSV and JSON. An undefined pattern means Spark's default. */
export interface TimeFormats {
  readonly timeZone: string;
  readonly dateFormat: string | undefined;
  readonly timestampFormat: string | undefined;
  readonly timestampNtzFormat: string | undefined;
}

export function timeFormatter(
  kind: "date" | "timestamp" | "timestamp_ntz",
  formats: TimeFormats,
): (value: Value) => string {
  switch (kind) {
    case "date": {
      const format = compileFormatter(formats.dateFormat ?? "yyyy-MM-dd");
      return (days) => format(BigInt(days as number) * MICROS_PER_DAY, "UTC");
    }
    case "timestamp": {
      const format = compileFormatter(formats.timestampFormat ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
      return (instant) => format(instant as bigint, formats.timeZone);
    }
    case "timestamp_ntz": {
      const format = compileFormatter(formats.timestampNtzFormat ?? "yyyy-MM-dd'T'HH:mm:ss.SSS");
      return (local) => format(local as bigint, "UTC");
    }
  }
}
