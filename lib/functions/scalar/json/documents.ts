import type { BytesVector, Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { JSON_READ_OPTIONS, JSON_WRITE_OPTIONS, jsonOptions, type JsonOptions } from "../../../io/json/options.js";
import type { JsonParser } from "../../../io/json/parser.js";
import { unknownOptions } from "../../../io/options.js";
import { warnOnce } from "../../../platform/platform.js";
import { STRING } from "../../../types/sql-type.js";
import type { UntypedCall } from "../../definition.js";
import { only } from "../../kit/parameters.js";

export const jsonText = only("STRING", ({ kind }) => kind === "string", STRING);

export function parseRow(parser: JsonParser, texts: Vector, row: number) {
  const { data, offsets } = texts as BytesVector;
  return parser.parse(data, offsets[row], offsets[row + 1]);
}

/** The options in a call's last argument, if it has one at this position. */
export function optionsAt({ name, args, settings }: UntypedCall, position: number): JsonOptions {
  if (position >= args.length) return jsonOptions(new Map(), settings);
  const { type, constant } = args[position];
  if (type.kind !== "map" || !Array.isArray(constant)) {
    throw new SparkError("INVALID_OPTIONS.NON_MAP_FUNCTION", `The options of \`${name}\` must be a constant map(...).`);
  }
  const entries = constant as [unknown, unknown][];
  if (entries.flat().some((part) => typeof part !== "string")) {
    throw new SparkError("INVALID_OPTIONS.NON_STRING_TYPE", `The options of \`${name}\` must be strings.`);
  }
  const given = new Map((entries as [string, string][]).map(([option, value]) => [option.toLowerCase(), value]));
  const known = name === "to_json" ? JSON_WRITE_OPTIONS : JSON_READ_OPTIONS;
  for (const message of unknownOptions(given, known, name)) void warnOnce(message, () => message);
  return jsonOptions(given, settings);
}
