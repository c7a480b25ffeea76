import { decodeUtf8, encodeUtf8 } from "../../../columnar/utf8.js";
import { arrayTypeOf } from "../../../columnar/vector.js";
import { parseBoolean, parseInteger, parseScaled } from "../../../text/java-parsers.js";
import { parseDouble } from "../../../text/number-text.js";
import { scanDate } from "../../../text/scan-datetime.js";
import { decimalHolds, decimalTypeOf, digitCount } from "../../../types/decimal.js";
import {
  BIGINT,
  BOOLEAN,
  DATE,
  decimalOf,
  DOUBLE,
  INT,
  isNumeric,
  MAX_DECIMAL_PRECISION,
  STRING,
  TIMESTAMP,
  type SqlType,
} from "../../../types/sql-type.js";
import { converterFor } from "./converters.js";
import type { CsvOptions } from "./options.js";
import { boundOf, NULL_FIELD, type Records } from "./records.js";
import { parseFloating, spellingsOf } from "./spellings.js";

/** Spark's `CSVInferSchema` tries these types in order, starting from the column's type so far. */
const LADDER: readonly SqlType["kind"][] = [
  "void",
  "int",
  "bigint",
  "decimal",
  "double",
  "date",
  "timestamp",
  "boolean",
];

interface InferenceContext {
  readonly records: Records;
  /** 1 for each record to ignore, such as a repeated header. */
  readonly skipped: Uint8Array;
  readonly options: CsvOptions;
  readonly timeZone: string;
}

/** Widens a column's type, which starts as VOID, until it holds this field of every record. */
export function widenColumn(type: SqlType, field: number, context: InferenceContext): SqlType {
  const { records, skipped, options, timeZone } = context;
  const { bytes, bounds, count } = records;
  let fits = plainTest(type, context);
  for (let record = 0; record < count && type.kind !== "string"; record++) {
    const bound = boundOf(records, record, field);
    if (bound === NULL_FIELD || skipped[record] || bounds[bound] === bounds[bound + 1]) continue;
    if (fits?.(bytes, bounds[bound], bounds[bound + 1], 0)) continue;
    const text = decodeUtf8(bytes, bounds[bound], bounds[bound + 1]);
    const wider = widenedBy(type, text, options, timeZone);
    if (wider.kind !== type.kind) fits = plainTest(wider, context);
    type = wider;
  }
  return type;
}

export function widenedBy(type: SqlType, text: string, options: CsvOptions, timeZone: string): SqlType {
  const next = typeOfText(text, LADDER.indexOf(type.kind), options, timeZone);
  // Dates widen to timestamps only if one pattern reads both.
  const mixesPatterns =
    type.kind === "date" && next.kind === "timestamp" && options.dateFormat !== options.timestampFormat;
  return mixesPatterns ? STRING : commonType(type, next);
}

/** A value that the type's fast path accepts cannot widen the type. DECIMAL is excluded, as it accepts fractions. */
function plainTest(type: SqlType, { options }: InferenceContext) {
  if (type.kind === "void" || type.kind === "string" || type.kind === "decimal") return undefined;
  return converterFor(type, new (arrayTypeOf(type))(1), options, "UTC").scan;
}

function typeOfText(written: string, firstRung: number, options: CsvOptions, timeZone: string): SqlType {
  const { plainNumber, date, timestamp } = spellingsOf(options);
  const text = plainNumber(written);
  const tries = (kind: SqlType["kind"]) => LADDER.indexOf(kind) >= firstRung;
  if (tries("int") && parseInteger(text, 32) !== undefined) return INT;
  if (tries("bigint") && parseInteger(text, 64) !== undefined) return BIGINT;
  const number = tries("decimal") ? parseScaled(text) : undefined;
  if (number?.scale === 0 && digitCount(number.unscaled) <= MAX_DECIMAL_PRECISION) {
    return decimalOf(digitCount(number.unscaled), 0);
  }
  if (tries("double") && parseFloating(text, options, parseDouble) !== undefined) return DOUBLE;
  if (tries("date") && options.preferDate) {
    if (options.dateFormat === null ? isIsoDate(written) : date(written) !== undefined) return DATE;
  }
  if (tries("timestamp") && timestamp(written, timeZone) !== undefined) return TIMESTAMP;
  return parseBoolean(text) === undefined ? STRING : BOOLEAN;
}

export function isIsoDate(text: string): boolean {
  const bytes = encodeUtf8(text);
  return !Number.isNaN(scanDate(bytes, 0, bytes.length));
}

/** `next` is never below `soFar` on the ladder. */
function commonType(soFar: SqlType, next: SqlType): SqlType {
  if (soFar.kind === "void") return next;
  if (next.kind === "decimal") {
    const previous = decimalTypeOf(soFar);
    return decimalHolds(previous, next) ? previous : next;
  }
  const widens = (isNumeric(soFar) && isNumeric(next)) || (soFar.kind === "date" && next.kind === "timestamp");
  return widens || soFar.kind === next.kind ? next : STRING;
}
