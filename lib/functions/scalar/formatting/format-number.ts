import { unsupported } from "../../../common/errors.js";
import { DOUBLE_FORMAT, javaDigits } from "../../../text/float-digits.js";
import { parseDecimal, rescale, type ScaledNumber } from "../../../types/decimal.js";
import { INT, STRING, type SqlType } from "../../../types/sql-type.js";
import { numeric, oneOf } from "../../kit/parameters.js";
import { scalar } from "../../kit/scalar.js";
import { dropDigits } from "../math/rounding-modes.js";

interface NumberPattern {
  readonly before: string;
  readonly after: string;
  /** How many digits lie between commas, or 0 for no commas. */
  readonly groupSize: number;
  readonly leastWhole: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
}

/** The most fraction digits that Java writes for a double. */
const MOST_PLACES = 340;

export function groupDigits(digits: string, size: number): string {
  let grouped = "";
  let end = digits.length;
  for (; size > 0 && end > size; end -= size) grouped = `,${digits.slice(end - size, end)}${grouped}`;
  return digits.slice(0, end) + grouped;
}

/** The digits that Java prints for a finite number's magnitude. */
export function digitsOf(value: number): ScaledNumber {
  return value === 0 ? { unscaled: 0n, scale: 0 } : javaDigits(Math.abs(value), DOUBLE_FORMAT);
}

/** A number of places, or a pattern of Java's `DecimalFormat`. */
function layoutOf(format: number | string): NumberPattern {
  if (format === "") return layoutOf(0);
  if (typeof format === "number") {
    if (format > MOST_PLACES) throw unsupported(`formatting a number to over ${MOST_PLACES} places`);
    return { before: "", after: "", groupSize: 3, leastWhole: 1, leastFraction: format, mostFraction: format };
  }
  const match = /^([^#0,.;'\u2030\u00a4]*)([#,]*[0,]*)(?<=[#0])(?:\.(?=[#0])(0*)(#*))?([^#0,.;'\u2030\u00a4E]*)$/.exec(
    format,
  );
  if (!match || format.includes("%")) throw unsupported(`the number format '${format}'`);
  const [, before, whole, zeros = "", hashes = "", after] = match;
  const groupSize = whole.includes(",") ? whole.length - whole.lastIndexOf(",") - 1 : 0;
  const leastWhole = whole.split("0").length - 1 || +(hashes !== "" && zeros === "");
  return {
    before,
    after,
    groupSize,
    leastWhole,
    leastFraction: zeros.length,
    mostFraction: zeros.length + hashes.length,
  };
}

/** When the printed digits of a double end in a rounding tie, its exact binary value breaks the tie. */
function magnitudeOf(value: number | bigint, type: SqlType, places: number): ScaledNumber {
  if (typeof value === "bigint")
    return { unscaled: value < 0n ? -value : value, scale: type.kind === "decimal" ? type.scale : 0 };
  const digits = digitsOf(value);
  const isTie = digits.scale === places + 1 && digits.unscaled % 10n === 5n;
  return (isTie && parseDecimal(Math.abs(value).toPrecision(100))) || digits;
}

function formatNumber(value: number | bigint, type: SqlType, layout: NumberPattern): string {
  if (Number.isNaN(value)) return "NaN";
  const before = (value < 0 || Object.is(value, -0) ? "-" : "") + layout.before;
  if (value === Infinity || value === -Infinity) return `${before}∞${layout.after}`;
  const places = layout.mostFraction;
  const { unscaled, scale } = magnitudeOf(value, type, places);
  const rounded = scale > places ? dropDigits(unscaled, scale - places, "halfEven") : rescale(unscaled, scale, places);
  const digits = (rounded ? `${rounded}` : "").padStart(places + layout.leastWhole, "0");
  const whole = groupDigits(digits.slice(0, digits.length - places), layout.groupSize);
  const fraction = digits
    .slice(digits.length - places)
    .replace(/0+$/, "")
    .padEnd(layout.leastFraction, "0");
  return before + (fraction ? `${whole}.${fraction}` : whole || "0") + layout.after;
}

export const formatNumberFunction = scalar({
  names: ["format_number"],
  takes: [numeric, oneOf<number | string>(INT, STRING)],
  returns: STRING,
  nullable: true,
  prepare:
    ({ args }) =>
    (value, format) =>
      typeof format === "number" && format < 0 ? null : formatNumber(value, args[0].type, layoutOf(format)),
});
