import { parseColumn, spansOf } from "../../../columnar/text/parse-column.js";
import { repeatValue, valueReader } from "../../../columnar/values.js";
import type { BytesVector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { daysFromMicros, MICROS_PER_DAY, MICROS_PER_SECOND } from "../../../text/datetime/calendar.js";
import { compileParser } from "../../../text/datetime/pattern-parse.js";
import { fixedOffset, instantToLocal, localToInstant } from "../../../text/datetime/time-zone.js";
import { castMayGiveNull, type CastMode } from "../../../types/cast-rules.js";
import {
  BIGINT,
  DATE,
  isDatetime,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type SqlType,
} from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import { compileCast } from "../../cast/compile.js";
import type { FunctionDefinition, TypedCall, UntypedCall } from "../../definition.js";
import { prefix } from "../../kit/display.js";
import { inputType, oneOf, string } from "../../kit/parameters.js";
import { rowWise } from "../../kit/row-wise.js";
import { strict } from "../../kit/strict.js";
import { DEFAULT_PATTERN } from "./formatting.js";
import { memoizeLast } from "./parameters.js";

const moment = oneOf(STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ);

function modeOf({ name, settings }: UntypedCall): CastMode {
  return name.startsWith("try_") ? "try" : settings.ansi ? "ansi" : "legacy";
}

/** Reads the first argument as microseconds. Only text needs the pattern. */
function microsReader(call: TypedCall): (value: Value, pattern?: Value) => bigint | null {
  const { kind } = call.args[0].type;
  const isLocal = call.type.kind === "timestamp_ntz";
  const { timeZone } = call.settings;
  if (kind === "date") return (days) => localToInstant(BigInt(days as number) * MICROS_PER_DAY, timeZone);
  if (kind !== "string") return (micros) => micros as bigint;
  const parserOf = memoizeLast(compileParser);
  const fails = modeOf(call) === "ansi";
  return (text, pattern = DEFAULT_PATTERN) => {
    const parsed = parserOf(pattern as string)(text as string);
    if (parsed) return isLocal ? parsed.local : localToInstant(parsed.local, parsed.zone ?? timeZone);
    if (!fails) return null;
    const problem = `'${text as string}' is no time of the pattern '${pattern as string}'.`;
    throw new SparkError("CANNOT_PARSE_TIMESTAMP", `${problem} try_to_timestamp gives NULL for such text.`);
  };
}

function compileReading(call: TypedCall, finish: (micros: bigint) => Value) {
  const read = microsReader(call);
  const body = (value: Value, pattern?: Value) => {
    const micros = read(value, pattern);
    return micros === null ? null : finish(micros);
  };
  const { type, args, settings } = call;
  const pattern = args[1]?.constant;
  if (args[0].type.kind !== "string" || typeof pattern !== "string" || !isDatetime(type))
    return strict(args, rowWise(call, body));
  // A date goes through an instant, which a gap in a zone can move to another day.
  const format =
    type.kind === "date" && fixedOffset(settings.timeZone) === undefined
      ? null
      : { timeZone: settings.timeZone, pattern };
  return strict(args, ([texts]) => {
    const readText = valueReader(texts);
    return parseColumn(spansOf(texts as BytesVector), type, format, (row) => body(readText(row), pattern));
  });
}

/** Parses when given a pattern, and otherwise casts. */
function conversion(names: readonly string[], result: SqlType): FunctionDefinition {
  return {
    names,
    arity: [1, 2],
    signature(call) {
      const mode = modeOf(call);
      const { type } = call.args[0];
      const castsAsItIs = call.args.length === 1 && (isDatetime(type) || (isNumeric(type) && result === TIMESTAMP));
      const input = castsAsItIs ? type : inputType(call, 0, moment);
      if (call.args.length === 2)
        return { inputs: [input, inputType(call, 1, string)], result, nullable: mode !== "ansi" || undefined };
      return { inputs: [input], result, nullable: castMayGiveNull(input, result, "legacy") || undefined };
    },
    compile(call) {
      const { args, settings } = call;
      if (args.length === 2)
        return compileReading(call, (micros) =>
          result === DATE ? daysFromMicros(instantToLocal(micros, settings.timeZone)) : micros,
        );
      const cast = compileCast(args[0].type, result, modeOf(call) === "ansi" ? "ansi" : "legacy", settings);
      return (rows) => cast(args[0].evaluate(rows));
    },
  };
}

function unixTimestamp(name: string, leastArguments: number): FunctionDefinition {
  return {
    names: [name],
    arity: [leastArguments, 2],
    signature: (call) => ({
      inputs: call.args.map((_, at) => inputType(call, at, at === 0 ? moment : string)),
      result: BIGINT,
      nullable: !call.settings.ansi || undefined,
    }),
    compile(call) {
      if (call.args.length > 0) return compileReading(call, (micros) => micros / MICROS_PER_SECOND);
      return ({ length }) => repeatValue(BIGINT, call.settings.queryStart / MICROS_PER_SECOND, length);
    },
    display: ([value = "current_timestamp()", pattern = DEFAULT_PATTERN]) => prefix(name, [value, pattern]),
  };
}

export const parsingFunctions: readonly FunctionDefinition[] = [
  conversion(["to_date"], DATE),
  conversion(["try_to_date"], DATE),
  conversion(["to_timestamp", "to_timestamp_ltz"], TIMESTAMP),
  conversion(["try_to_timestamp"], TIMESTAMP),
  conversion(["to_timestamp_ntz"], TIMESTAMP_NTZ),
  unixTimestamp("unix_timestamp", 0),
  unixTimestamp("to_unix_timestamp", 1),
];
