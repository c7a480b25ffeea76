import { SparkError, unsupported } from "../../../common/errors.js";
import { valueText } from "../../../text/value-text.js";
import { decimalText, digitCount, rescale } from "../../../types/decimal.js";
import { isFloating, isIntegral, isNumeric, type SqlType } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import { bitsOf } from "../../cast/to-integer.js";
import type { Argument, FunctionDefinition } from "../../definition.js";
import { typeLabel } from "../../kit/mismatch.js";
import { inputType, string } from "../../kit/parameters.js";
import { rowWiseWithNulls } from "../../kit/row-wise.js";
import { digitsOf, groupDigits } from "./format-number.js";

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([^]?)/g;

/** The flags that each conversion takes. */
const FLAGS: Readonly<Partial<Record<string, string>>> = {
  s: "-",
  b: "-",
  c: "-",
  d: "-+ 0,(",
  x: "-#0",
  o: "-#0",
  f: "-#+ 0,(",
  e: "-#+ 0(",
  "%": "-",
  n: "",
};

interface Specifier {
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

function misfit({ text }: Specifier, reason: string): never {
  throw new SparkError("INVALID_PARAMETER_VALUE.PATTERN", `In the format, ${text} ${reason}.`);
}

function checkSpecifier(specifier: Specifier): void {
  const { text, flags, width, precision, conversion } = specifier;
  if (/[gaht]/.test(conversion)) throw unsupported(`the format ${text}`);
  const allowed = FLAGS[conversion];
  if (allowed === undefined || /[DOFN]$/.test(text)) misfit(specifier, "is no conversion");
  const conflicting = (/[-0]/.test(flags) && !width) || /-.*0|0.*-|\+.* | .*\+|(.).*\1/.test(flags);
  if (conflicting || [...flags].some((flag) => !allowed.includes(flag)))
    misfit(specifier, "has flags that do not suit it");
  if (precision !== undefined && !"sbfe".includes(conversion)) misfit(specifier, "takes no precision");
  if (Math.max(width, precision ?? 0) > 2 ** 20) throw unsupported(`a field as wide as ${text}`);
}

function signed(digits: string, negative: boolean, { flags, width }: Specifier): string {
  const negativeMarks = flags.includes("(") ? ["(", ")"] : ["-", ""];
  const [before, after] = negative ? negativeMarks : [/[+ ]/.exec(flags)?.[0] ?? "", ""];
  const grouped = flags.includes(",") ? digits.replace(/^\d+/, (whole) => groupDigits(whole, 3)) : digits;
  const paddedWidth = flags.includes("0") && /^\d/.test(digits) ? width - before.length - after.length : 0;
  return before + grouped.padStart(paddedWidth, "0") + after;
}

function fractional(value: number, specifier: Specifier): string {
  if (Number.isNaN(value)) return "NaN";
  if (!Number.isFinite(value)) return signed("Infinity", value < 0, specifier);
  const { precision = 6, conversion, flags } = specifier;
  const { unscaled, scale } = digitsOf(value);
  let exponent = conversion === "e" ? digitCount(unscaled) - 1 - scale : 0;
  if (conversion === "e" && digitCount(rescale(unscaled, scale + exponent, precision)) > precision + 1) exponent++;
  const digits =
    decimalText(rescale(unscaled, scale + exponent, precision), precision) +
    (precision === 0 && flags.includes("#") ? "." : "");
  const suffix = conversion === "e" ? `e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}` : "";
  return signed(digits + suffix, value < 0 || Object.is(value, -0), specifier);
}

function whole(value: bigint, type: SqlType, specifier: Specifier): string {
  const { conversion, flags, width } = specifier;
  if (conversion === "d") return signed(`${value < 0n ? -value : value}`, value < 0n, specifier);
  if (conversion === "c") {
    return type.kind !== "bigint" && value >= 0n && value <= 0x10ffffn
      ? String.fromCodePoint(Number(value))
      : misfit(specifier, "needs a code point");
  }
  const marker = !flags.includes("#") ? "" : conversion === "x" ? "0x" : "0";
  const digits = BigInt.asUintN(bitsOf(type), value).toString(conversion === "x" ? 16 : 8);
  return marker + digits.padStart(flags.includes("0") ? width - marker.length : 0, "0");
}

function convert(value: Value, type: SqlType, specifier: Specifier): string {
  const { conversion, precision, text } = specifier;
  if (conversion === "b") return `${value !== null && value !== false}`.slice(0, precision);
  if (value === null) return "null".slice(0, precision);
  if (!isNumeric(type) && type.kind !== "string" && type.kind !== "boolean")
    throw unsupported(`formatting ${typeLabel(type)} with ${text}`);
  if (conversion === "s") return valueText(value, type, "UTC").slice(0, precision);
  if ("fe".includes(conversion) && isFloating(type)) return fractional(value as number, specifier);
  if ("dxoc".includes(conversion) && isIntegral(type)) return whole(BigInt(value as number | bigint), type, specifier);
  return misfit(specifier, `cannot format ${typeLabel(type)}`);
}

/** Java's `Formatter` in the US locale. Position 0 of the values is the format itself. */
function format(values: readonly Value[], args: readonly Argument[]): string {
  let ordinary = 0;
  let position = Infinity;
  return (values[0] as string).replace(
    SPECIFIER,
    (
      text: string,
      index: string | undefined,
      flags: string,
      width: string | undefined,
      precision: string | undefined,
      letter: string,
    ) => {
      const conversion = letter.toLowerCase();
      const specifier = {
        text,
        conversion,
        flags: flags.replace("<", ""),
        width: Number(width ?? 0),
        precision: precision === undefined ? undefined : Number(precision),
      };
      checkSpecifier(specifier);
      if (conversion === "n") return "\n";
      let field = "%";
      if (conversion !== "%") {
        if (!flags.includes("<")) position = index ? Number(index) : ++ordinary;
        if (position === 0)
          throw new SparkError("INVALID_PARAMETER_VALUE.ZERO_INDEX", "A format counts its arguments from 1.");
        if (position >= values.length) misfit(specifier, "has no argument");
        field = convert(values[position], args[position].type, specifier);
      }
      if (letter !== conversion) field = field.toUpperCase();
      return flags.includes("-") ? field.padEnd(specifier.width) : field.padStart(specifier.width);
    },
  );
}

export const formatStringFunction: FunctionDefinition = {
  names: ["format_string", "printf"],
  arity: [1, Infinity],
  signature(call) {
    const result = inputType(call, 0, string);
    return { inputs: [result, ...call.args.slice(1).map(({ type }) => type)], result, nullable: call.args[0].nullable };
  },
  compile: (call) => rowWiseWithNulls(call, (values) => (values[0] === null ? null : format(values, call.args))),
};
