import { SparkError, unsupported } from "../../../common/errors.js";

/** A format of `to_number` and `to_char`, such as `S$9,999.99`. */
export interface NumberPicture {
  /** `S`, `MI` or nothing, and then perhaps `$`. */
  readonly before: readonly string[];
  /** The digit groups between the commas. A group that starts with 0 has a fixed width. */
  readonly groups: readonly string[];
  readonly hasPoint: boolean;
  readonly precision: number;
  readonly scale: number;
  /** `S`, `MI`, `PR` or nothing. */
  readonly after: readonly string[];
}

const PICTURE = /^(S|MI)?(\$)?([09]+(?:,[09]+)*)(?:\.([09]*))?(\$)?(S|MI|PR)?$/;

export function numberPicture(format: string): NumberPicture {
  const match = PICTURE.exec(format.toUpperCase().replaceAll("G", ",").replaceAll("D", "."));
  const [, sign, dollar, whole = "", fraction, lateDollar, lateSign] = match ?? [];
  const scale = fraction?.length ?? 0;
  const precision = whole.replaceAll(",", "").length + scale;
  if (precision === 0 || precision > 38 || (sign && lateSign)) throw unsupported(`the number format '${format}'`);
  if (lateDollar)
    throw new SparkError("INVALID_FORMAT.CUR_MUST_BEFORE_DIGIT", `In '${format}', $ must come before the digits.`);
  return {
    before: [sign, dollar].filter(Boolean),
    groups: whole.split(","),
    hasPoint: fraction !== undefined,
    precision,
    scale,
    after: lateSign ? [lateSign] : [],
  };
}

const MARKS: Readonly<Record<string, string>> = { S: "[+-]?", MI: "-?", $: "\\$", PR: ">?" };

/** Parses text in the given format to an unscaled decimal, or to null if the text does not match. */
export function pictureReader({ before, groups, hasPoint, scale, after }: NumberPicture) {
  const marks = (names: readonly string[]) => names.map((name) => MARKS[name]).join("");
  const opening = after.includes("PR") ? "<?" : "";
  const digits = `([\\d,\\s]*)${hasPoint ? `(?:\\.(${scale > 0 ? "[\\d\\s]*" : ""}))?` : ""}`;
  const pattern = new RegExp(`^${opening}${marks(before)}${digits}${marks(after)}$`);
  const fits = (found: readonly string[]) =>
    found.length <= groups.length &&
    groups.every((group, i) => {
      const length = found[found.length - groups.length + i]?.length ?? 0;
      return group.startsWith("0") ? length === group.length : length <= group.length;
    });
  return (text: string): bigint | null => {
    const match = pattern.exec(text);
    if (!match || text.startsWith("<") !== text.endsWith(">")) return null;
    const [whole, fraction] = [match[1], match[2] ?? ""].map((part) => part.replace(/\s/g, ""));
    const found = whole.split(",");
    if (!fits(found) || fraction.length > scale || found.join("") + fraction === "") return null;
    const size = BigInt(found.join("") + fraction.padEnd(scale, "0"));
    return /[-<]/.test(text) ? -size : size;
  };
}

/** Formats an unscaled decimal. If it does not fit, every digit is written as `#`. */
export function writeInPicture(picture: NumberPicture, unscaled: bigint, scale: number): string {
  const negative = unscaled < 0n;
  const [whole, fraction] = digitsFor(picture, negative ? -unscaled : unscaled, scale);
  const mark = (name: string) => (name === "$" ? "$" : negative ? "-" : name === "S" ? "+" : " ");
  const bracketed = picture.after.includes("PR") && negative;
  let text = (bracketed ? "<" : "") + picture.before.map(mark).join("") + grouped(picture.groups, whole);
  text = text.replace(/^([-+<])( +)/, "$2$1");
  if (picture.hasPoint) text = text.replace(/ $/, "0") + (fraction ? `.${fraction}` : " ");
  const closing = picture.after.map((name) => (name === "PR" ? (negative ? ">" : "  ") : mark(name))).join("");
  return (text.trimEnd() + closing).padEnd(text.length + closing.length);
}

function digitsFor(picture: NumberPicture, size: bigint, scale: number): [whole: string, fraction: string] {
  const width = picture.precision - picture.scale;
  const digits = size.toString().padStart(scale, "0");
  const whole = digits.slice(0, digits.length - scale).replace(/^0+/, "");
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, "");
  if (whole.length > width || fraction.length > picture.scale) return ["#".repeat(width), "#".repeat(picture.scale)];
  return [whole.padStart(width), fraction.padEnd(picture.scale, "0")];
}

function grouped(groups: readonly string[], digits: string): string {
  let text = "";
  let at = 0;
  for (const group of groups) {
    if (at > 0) text += /\d$/.test(text) ? "," : " ";
    const part = digits.slice(at, (at += group.length));
    text += group.startsWith("0") ? part.replaceAll(" ", "0") : part;
  }
  return text;
}
