import { compileParser, type Parser } from "../../../../text/datetime/pattern-parse.js";
import { isNumeric, STRING, VOID, type SqlType } from "../../../../types/sql-type.js";
import { isIsoDate, widenedBy } from "../infer.js";
import { numberRespeller } from "../locale.js";
import type { CsvOptions } from "../options.js";
import { boundOf, fieldText, NULL_FIELD, wasQuoted, type Records } from "../records.js";
import { isCode } from "./codes.js";

const NULL_MARKERS = new Set(["NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "\\N"]);
const LONGEST_MARKER = 4;

/** A locale for each way of writing numbers. `en-US` would be Spark's default, which reads no groups. */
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

/** Dates that detection does not settle: those with a time, or whose year has two digits. */
const DATE_LIKE =
  /^(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/])(\d\d?|[a-z]{3})\3(\d\d){1,2}|\d\d\.\d\d\.(\d\d){1,2})(,?[ T]\d\d?:\d\d.*)?$/i;

/** Both marks, commas between millions, a typographer's groups, or a zero after a decimal comma. */
const SURE_NUMBER = /\d[,' ]\d{3}\.\d|\d[.' ]\d{3},\d|\d(,\d{3}){2}|\d['’\u00a0\u202f]\d{3}|,0\d?$|^-\d+,\d/;

/** What spreadsheets put among numbers: negatives as accountants or printers write them, errors and totals. */
const INTRUDER = /^(\(\d[\d.,]*\)|\d[\d.,]*-|−\d[\d.,]*|[０-９][０-９.．]*|#[A-Z/0]+[!?]|Total:?)$/;

/** The readings that all the values of a column allow. */
export class ColumnSurvey {
  /** The type of its values as they stand, without the markers. */
  plainType: SqlType = VOID;
  locales = Object.entries(LOCALES).map(([name, symbols]) => ({ name, symbols, respell: numberRespeller(symbols) }));
  patterns: { name: string; parse: Parser }[] = DATE_PATTERNS.map((name) => ({ name, parse: compileParser(name) }));
  isDateLike = true;
  hasIsoDates = false;
  /** Whether its values are all of one length and in groups of three, as telephone numbers and lists are. */
  isGroupedCode = true;
  /** Whether some value is spelt as only a number is. `38,39` could be a list, and `1.200.300` a version. */
  isSurelyNumeric = false;
  /** Whether it has codes of two capitals, among which NA is Namibia or North America. */
  hasCodes = false;
  readonly markers = new Set<string>();
  /** The markers that it has in quotes, where they are text. */
  readonly quotedMarkers = new Set<string>();
  /** The first value that is no number, if it is one of the things that spreadsheets put among numbers. */
  intruder: string | undefined;
  /** A value that is more than digits. */
  example = "";

  constructor(
    readonly name: string,
    readonly field: number,
    readonly inferred: SqlType,
  ) {}

  /** Whether nothing but text is left for it to be. */
  get isText(): boolean {
    return this.plainType.kind === "string" && this.locales.length + this.patterns.length === 0 && !this.isDateLike;
  }

  /** Whether more values could change what is made of it. A DOUBLE is in doubt while its points may be groups. */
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

/** Like `filter`, but it makes no array in the usual case. */
function kept<Item>(items: Item[], holds: (item: Item) => boolean): Item[] {
  return items.every(holds) ? items : items.filter(holds);
}
