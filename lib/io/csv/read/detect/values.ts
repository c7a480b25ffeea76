import type { Field } from "../../../../types/sql-type.js";
import { readInTask } from "../../../deferred.js";
import { pause } from "../../../pause.js";
import { withData, type CsvInput } from "../input.js";
import type { NullWord } from "../options.js";
import type { Records } from "../records.js";
import { ColumnSurvey } from "./survey.js";

const CHUNK_SIZE = 2 ** 20;

/** The options and warnings that follow from the values of some files. */
interface Verdict {
  readonly chosen: Map<string, string>;
  readonly doubts: string[];
  /** The positions of columns that stay text, though the chosen options would make numbers of them. */
  readonly keptText: number[];
  nullWord: NullWord | null;
}

/**
 * Chooses `nullValue`, `locale` and `dateFormat` from all the values of files that share a delimiter.
 * It scans only columns that Spark would leave as text or might misread, and stops once all are decided.
 */
export async function detectValues(
  inputs: readonly CsvInput[],
  fields: readonly Field[],
  header: Uint8Array,
): Promise<Verdict> {
  const [first] = inputs;
  const { options } = first;
  const columns = fields.flatMap(({ name, type }, field) =>
    type.kind === "string" || type.kind === "double" ? [new ColumnSurvey(name, field, type)] : [],
  );
  for (const input of inputs) {
    if (!columns.some(({ isOpen }) => isOpen)) break;
    for await (const chunk of input.dataChunks(header, CHUNK_SIZE)) {
      await pause(input.request.signal);
      const survey = (records: Records, skipped: Uint8Array) =>
        columns.forEach((column) => column.add(records, skipped, options));
      await readInTask(() => withData(chunk, survey));
      if (!columns.some(({ isOpen }) => isOpen)) break;
    }
  }
  const verdict: Verdict = { chosen: new Map(), doubts: [], keptText: [], nullWord: null };
  if (first.isUnset("locale")) judgeNumbers(columns, first, verdict);
  if (first.isUnset("dateFormat") && options.preferDate) {
    const hasIsoColumn = fields.some(({ type }) => type.kind === "date");
    judgeDates(columns, hasIsoColumn, first.isUnset("timestampFormat"), verdict);
  }
  if (first.isUnset("nullValue")) judgeMarkers(columns, verdict);
  if (inputs.every(({ isWrittenBySpark }) => isWrittenBySpark)) return suggesting(verdict);
  for (const { name, intruder, isText } of columns) {
    if (intruder && isText) verdict.doubts.push(`\`${name}\` stays text, as "${intruder}" is not a plain number.`);
  }
  return verdict;
}

/** Spark's own files get only suggestions, since they may have been written with these options. */
function suggesting({ chosen }: Verdict): Verdict {
  const doubts = [...chosen].map(
    ([name, value]) => `Some text would be read otherwise with ${name} set to "${value}".`,
  );
  return { chosen: new Map(), doubts, keptText: [], nullWord: null };
}

function judgeNumbers(columns: readonly ColumnSurvey[], input: CsvInput, verdict: Verdict): void {
  const respellable = columns.filter(({ plainType, locales }) => plainType.kind === "string" && locales.length > 0);
  const spelled = respellable.filter(({ isGroupedCode }) => !isGroupedCode);
  const pointed = columns.filter(({ plainType, example }) => plainType.kind === "double" && example.includes("."));
  // Such as 1.250, which is 1250 where the decimal mark is a comma.
  const undecided = pointed.filter(({ locales }) => hasName(locales, "de-DE"));
  const showsPoint = undecided.length < pointed.length;
  // Spreadsheets use semicolons as delimiters in locales with a decimal comma.
  const hasSemicolons = input.options.separator === ";";
  const doubtsPoints = hasSemicolons && !showsPoint;
  if (spelled.length === 0 && !(doubtsPoints && undecided.length > 0)) return;

  const isSure = spelled.some(({ isSurelyNumeric }) => isSurelyNumeric);
  const allowsComma = pointed.length === 0 || (doubtsPoints && isSure);
  const locales = (spelled[0] ?? undecided[0]).locales.filter(
    ({ name, symbols }) =>
      spelled.every(({ locales }) => hasName(locales, name)) &&
      (symbols.decimal === "." || (allowsComma && undecided.every(({ locales }) => hasName(locales, name)))),
  );
  const isOneWay = new Set(locales.map(({ symbols }) => symbols.decimal)).size === 1;
  if (isOneWay && (isSure || (hasSemicolons ? undecided.length === 0 : showsPoint && locales[0].name === "en"))) {
    verdict.chosen.set("locale", locales[0].name);
    verdict.keptText.push(...respellable.filter(({ isGroupedCode }) => isGroupedCode).map(({ field }) => field));
    const changed = locales[0].symbols.decimal === "." ? spelled : [...spelled, ...undecided];
    verdict.doubts.push(`The locale makes numbers of ${listed(changed)}.`);
    return;
  }
  // If the caller set the delimiter, Spark reads the undecided columns as numbers, so they stay numbers.
  const unsettled = doubtsPoints && input.isUnset("sep") ? [...spelled, ...undecided] : spelled;
  verdict.keptText.push(...unsettled.map(({ field }) => field));
  const subject =
    unsettled.length > 0
      ? staysText(unsettled)
      : `In ${listed(undecided)} a point is taken for the decimal mark, though`;
  verdict.doubts.push(
    `${subject} it is ambiguous whether a mark is the decimal one, separates thousands or is text: set locale, as to en or de-DE.`,
  );
}

function judgeDates(columns: readonly ColumnSurvey[], hasIsoColumn: boolean, seeksTimes: boolean, verdict: Verdict) {
  const texts = columns.filter(({ plainType }) => plainType.kind === "string");
  const dated = texts.filter(({ patterns }) => patterns.length > 0);
  const shared = dated[0]?.patterns.filter(({ name }) => dated.every(({ patterns }) => hasName(patterns, name))) ?? [];
  // `May` matches both MMM and MMMM, which is no ambiguity.
  if (shared.length === 1 || shared[0]?.name.includes("MMM")) {
    const hasIso = hasIsoColumn || columns.some(({ hasIsoDates }) => hasIsoDates);
    verdict.chosen.set("dateFormat", hasIso ? `[yyyy-MM-dd][${shared[0].name}]` : shared[0].name);
    verdict.doubts.push(`The pattern makes dates of ${listed(dated)}.`);
  } else if (shared.length > 1) {
    const choices = shared.map(({ name }) => name).join(" or ");
    verdict.doubts.push(`${staysText(dated)} day and month are ambiguous: set dateFormat to ${choices}.`);
  } else if (dated.length > 0) {
    verdict.doubts.push(`${staysText(dated)} the dates are spelled in several ways: set dateFormat to one.`);
  }
  const others = texts.filter(({ patterns, isDateLike }) => patterns.length === 0 && isDateLike);
  if (others.length > 0 && seeksTimes) {
    verdict.doubts.push(`${staysText(others)} the dates are ambiguous: set dateFormat, or timestampFormat for times.`);
  }
}

/** A marker such as NA suggests `nullValue` only when it is unquoted, in a column that is otherwise not text. */
function judgeMarkers(columns: readonly ColumnSurvey[], verdict: Verdict): void {
  const { chosen, doubts } = verdict;
  const typed = columns.filter(({ isText, plainType }) => !isText && plainType.kind !== "void");
  const quoted = typed.filter(({ quotedMarkers }) => quotedMarkers.size > 0);
  if (quoted.length > 0)
    doubts.push(`${named(quoted)} stays text, as "${[...quoted[0].quotedMarkers][0]}" is in quotes: set nullValue.`);
  const marked = typed.filter(({ markers, quotedMarkers }) => markers.size > 0 && quotedMarkers.size === 0);
  const markers = [...new Set(marked.flatMap(({ markers }) => [...markers]))];
  if (markers.length === 0) return;
  const [text] = markers;
  const coded = columns.find((column) => column.hasCodes && column.markers.has("NA"));
  if (markers.length > 1) {
    doubts.push(`${named(marked)} stays text, as ${markers.join(" and ")} may each mean null: set nullValue to one.`);
  } else if (text === "NA" && coded) {
    doubts.push(
      `${named(marked)} stays text, as NA may mean null there but be a code in \`${coded.name}\`: set nullValue.`,
    );
  } else {
    const texts = columns.filter((column) => column.markers.has(text) && !marked.includes(column));
    // In a text column, None may well be a real value.
    const kept = text === "None" ? texts.filter(({ plainType }) => plainType.kind !== "void") : [];
    const spared = columns.filter((column) => kept.includes(column) || column.quotedMarkers.has(text));
    chosen.set("nullValue", text);
    verdict.nullWord = { text, keptIn: kept.map(({ field }) => field) };
    doubts.push(`${text} is null in ${named([...marked, ...texts.filter((column) => !kept.includes(column))])}.`);
    if (spared.length > 0)
      doubts.push(`It stays text in ${named(spared)}, which a schema would pin and the option would not.`);
  }
}

function hasName(items: readonly { name: string }[], wanted: string): boolean {
  return items.some(({ name }) => name === wanted);
}

type Sampled = Pick<ColumnSurvey, "name" | "example">;

function named(columns: readonly Sampled[]): string {
  return columns.map(({ name }) => `\`${name}\``).join(", ");
}

function listed(columns: readonly Sampled[]): string {
  return columns.map(({ name, example }) => `\`${name}\` ("${example}")`).join(", ");
}

export function staysText(columns: readonly Sampled[]): string {
  return `${listed(columns)} ${columns.length > 1 ? "stay" : "stays"} text, as`;
}
