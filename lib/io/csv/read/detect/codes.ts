import type { SqlType } from "../../../../types/sql-type.js";
import type { CsvOptions } from "../options.js";
import { boundOf, fieldText, NULL_FIELD, type Records } from "../records.js";
import { spellingsOf } from "../spellings.js";

const [PLUS, MINUS, POINT, ZERO, NINE] = [0x2b, 0x2d, 0x2e, 0x30, 0x39];
/** A DOUBLE holds every whole number of this many digits. */
const EXACT_DIGITS = 15;

/** Leading zeros, Java's suffixes and hexadecimal, as in `00501`, `12F` and `0x1p3`. */
const CODE = /^\s*[+-]?(0[\dx]|[\d.]+(e[+-]?\d+)?[df]\s*$)/i;
const IP_ADDRESS = /^((25[0-5]|2[0-4]\d|1?\d?\d)(\.|$)){4}$/;
/** Spark's inference also accepts `12:30` (that time today) and `1234-5` (a month) as timestamps. */
const WHOLE_DATE = /^\s*[+-]?\d{4,}-\d\d?-\d/;
const FINER_THAN_MICROS = /:\d\d\.\d{6}0*[1-9]/;

/** Whether text that parses as a number is really an identifier, such as a postal code. */
export function isCode(text: string): boolean {
  return CODE.test(text) || IP_ADDRESS.test(text);
}

/** Watches a column for values that would not round-trip through the type that Spark infers. */
export class CodeWatch {
  private code: string | undefined;
  /** An integer with a plus sign is a phone number or a dialling code, unless the column also has negatives. */
  private signed: string | undefined;
  private hasNegative = false;
  private inexact: string | undefined;
  private partialDate: string | undefined;
  /** A time with more digits than a TIMESTAMP holds. */
  finerTime: string | undefined;

  constructor(private readonly field: number) {}

  /** An example of a value that this type would corrupt. */
  lostAs({ kind }: SqlType): string | undefined {
    if (kind === "timestamp") return this.partialDate;
    if (kind === "string" || kind === "date" || kind === "boolean") return undefined;
    return this.code ?? (this.hasNegative ? undefined : this.signed) ?? (kind === "double" ? this.inexact : undefined);
  }

  /** Inspects more records. The type is the one inferred so far, with these records included. */
  add(records: Records, skipped: Uint8Array, { kind }: SqlType, options: CsvOptions): void {
    if (kind === "string" || kind === "boolean" || kind === "date") return;
    const { bytes, bounds } = records;
    const isTime = kind === "timestamp";
    if (isTime ? options.timestampFormat !== null : this.code !== undefined) return;
    const isPlain = isTime ? isPlainTime : options.symbols ? () => false : isPlainNumber;
    for (let record = 0; record < records.count; record++) {
      const bound = boundOf(records, record, this.field);
      if (bound === NULL_FIELD || skipped[record]) continue;
      this.hasNegative ||= bytes[bounds[bound]] === MINUS;
      if (isPlain(bytes, bounds[bound], bounds[bound + 1])) continue;
      const text = fieldText(records, record, this.field)!;
      if (isTime) this.addTime(text, options);
      else this.addNumber(text, options);
    }
  }

  private addNumber(text: string, options: CsvOptions): void {
    if (isCode(text)) this.code ??= text;
    const plain = spellingsOf(options).plainNumber(text).trim();
    if (/^\+\d+$/.test(plain)) this.signed ??= text;
    const number = Number(plain);
    const overflows = /\d$/.test(plain) && Math.abs(number) === Infinity;
    if (overflows || (/^[+-]?\d+$/.test(plain) && BigInt(plain) !== BigInt(number))) this.inexact ??= text;
  }

  private addTime(text: string, { dateFormat }: CsvOptions): void {
    if (text !== "" && dateFormat === null && !WHOLE_DATE.test(text)) this.partialDate ??= text;
    if (FINER_THAN_MICROS.test(text)) this.finerTime ??= text;
  }
}

/** A cheap test that rules out a code from a few bytes. It runs on every number in the file. */
function isPlainNumber(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] === MINUS) start++;
  const first = bytes[start];
  if (first <= PLUS || bytes[end - 1] > NINE) return false;
  if (first === ZERO && end > start + 1 && bytes[start + 1] !== POINT) return false;
  // Only an exponent of three digits can overflow.
  if (end - start > 4 && (bytes[end - 4] > NINE || bytes[end - 5] > NINE)) return false;
  if (end - start <= EXACT_DIGITS) return true;
  for (let at = start; at < end; at++) if (bytes[at] === POINT) return true;
  return false;
}

/** From `2024-03-15` to `2024-03-15T10:00:00.123456`. */
function isPlainTime(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start >= 10 && end - start <= 26 && bytes[start + 4] === MINUS && bytes[start + 7] === MINUS;
}
