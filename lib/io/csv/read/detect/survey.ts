import { compileParser, type Parser } from "../../../../text/datetime/pattern-parse.js";
import { isNumeric, STRING, VOID, type SqlType } from "../../../../types/sql-type.js";
import { isIsoDate, widenedBy } from "../infer.js";
import { numberRespeller } from "../locale.js";
import type { CsvOptions } from "../options.js";
import { boundOf, fieldText, NULL_FIELD, wasQuoted, type Records } from "../records.js";
import { isCode } from "./codes.js";

const NULL_MARKERS = new Set(["NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "\\N"]);
const LONGEST_MARKER = 4;

/** One locale per number format. `en-US` would mean Spark's default, which accepts no grouping separators. */
const LOCALES = {
  en: { decimal: ".", group: "," },
  "de-DE": { decimal: ",", group: "." },
  "fr-FR": { decimal: ",", group: " " },
  "de-CH": { decimal: ".", group: "'" },
};

const DATE_PATTERNS = [
  ...["/", ".", "-"].flatMap((mark) => [`d${mark}M${mark}yyyy`, `M${mark}d${mark}yyyy`, `yyyy${mark}M${mark}d`]),
  ...["MMM", "MMMM"].flatMap((month) => [`d ${month} yyyy`, `d-${month}-yyyy`, `${month} d, yyyy`, `${month} d yyyy`]),
];

/** Dates whose pattern is not detected: those with a time, or with a two-digit year. */
const DATE_LIKE =
  /^(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/])(\d\d?|[a-z]{3})\3(\d\d){1,2}|\d\d\.\d\d\.(\d\d){1,2})(,?[ T]\d\d?:\d\d.*)?$/i;

/** Surely a number: both separators, commas in millions, typographic grouping, or a zero after a decimal comma. */
const SURE_NUMBER = /\d[,' ]\d{3}\.\d|\d[.' ]\d{3},\d|\d(,\d{3}){2}|\d['’\u00a0\u202f]\d{3}|,0\d?$|^-\d+,\d/;

/** Non-numbers in a spreadsheet's numeric column: accounting or typographic negatives, error values and totals. */
const INTRUDER = /^(\(\d[\d.,]*\)|\d[\d.,]*-|−\d[\d.,]*|[０-９][０-９.．]*|#[A-Z/0]+[!?]|Total:?)$/;

/** Tracks which number formats, date patterns and null markers fit every value of a column. */
export class ColumnSurvey {
  /** The type inferred under the current options, ignoring null markers. */
  plainType: SqlType = VOID;
  locales = Object.entries(LOCALES).map(([name, symbols]) => ({ name, symbols, respell: numberRespeller(symbols) }));
  patterns: { name: string; parse: Parser }[] = DATE_PATTERNS.map((name) => ({ name, parse: compileParser(name) }));
  isDateLike = true;
  hasIsoDates = false;
  /** Whether all values have the same length and groups of three digits, like phone numbers or lists. */
  isGroupedCode = true;
  /** Whether some value can only be a number. `38,39` could be a list, and `1.200.300` a version. */
  isSurelyNumeric = false;
  /** Whether the column has two-letter codes, among which NA means Namibia or North America. */
  hasCodes = false;
  readonly markers = new Set<string>();
  /** Null markers that appear in quotes, where they are text. */
  readonly quotedMarkers = new Set<string>();
  /** The first non-numeric value, if it matches `INTRUDER`. */
  intruder: string | undefined;
  /** A value that is not just digits, to quote in warnings. */
  example = "";

  constructor(
    readonly name: string,
    readonly field: number,
    readonly inferred: SqlType,
  ) {}

  /** Whether every type but STRING has been ruled out. */
  get isText(): boolean {
    return this.plainType.kind === "string" && this.locales.length + this.patterns.length === 0 && !this.isDateLike;
  }

  /** Whether more values could change the outcome. A DOUBLE is undecided while its points could be grouping marks. */
  get isOpen(): boolean {
    return this.inferred.kind === "double" ? this.locales.some(({ name }) => name === "de-DE") : !this.isText;
  }

  add(records: Records, skipped: Uint8Array, options: CsvOptions): void {
    for (let record = 0; record < records.count; record++) {
      const bound = boundOf(records, record, this.field);
      if (bound === NULL_FIELD || skipped[record]) continue;
      const { isOpen } = this;
      if (!isOpen && this.inferred.kind === "double") return;
      if (!isOpen && records.bounds[bound + 1] - records.bounds[bound] > LONGEST_MARKER) continue;
      const text = fieldText(records, record, this.field)!;
      if (NULL_MARKERS.has(text)) (wasQuoted(records, bound, options) ? this.quotedMarkers : this.markers).add(text);
      else if (text !== "") this.addValue(text, options);
    }
  }

  private addValue(text: string, options: CsvOptions): void {
    this.hasCodes ||= /^[A-Z]{2}$/.test(text);
    if (!this.example && /.\D/.test(text)) this.example = text;
    this.isGroupedCode &&= text.length === this.example.length && /^\d{2,3}([ .,]\d{3}){2,}$/.test(text);
    this.isSurelyNumeric ||= SURE_NUMBER.test(text);
    if (this.plainType.kind !== "string") {
      if (INTRUDER.test(text) && (isNumeric(this.plainType) || /[\d０-９]/.test(text))) this.intruder = text;
      this.plainType = widenedBy(this.plainType, text, options, "UTC");
    }
    if (this.locales.length > 0)
      this.locales = isCode(text) ? [] : kept(this.locales, ({ respell }) => respell(text) !== undefined);
    if (this.inferred.kind === "string" && isNumeric(this.plainType) && isCode(text)) this.plainType = STRING;
    this.isDateLike &&= DATE_LIKE.test(text);
    if (this.patterns.length === 0) return;
    if (isIsoDate(text)) this.hasIsoDates = true;
    else this.patterns = kept(this.patterns, ({ parse }) => parse(text) !== undefined);
  }
}

/** Like `filter`, but without allocating when every item passes. */
function kept<Item>(items: Item[], holds: (item: Item) => boolean): Item[] {
  return items.every(holds) ? items : items.filter(holds);
}
