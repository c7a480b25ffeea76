import { valueReader } from "../../../columnar/values.js";
import type { BytesVector, Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { BOOLEAN } from "../../../types/sql-type.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { booleans } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { inputType, string, type Parameter } from "../../kit/parameters.js";
import { allValid, strict } from "../../kit/strict.js";
import { onValidText } from "../../kit/valid-text.js";
import { foldCase, toLower } from "./letter-case.js";
import { likeMatcher, matchInWasm, type Matcher } from "./like-pattern.js";

const DEFAULT_ESCAPE = "\\";

const matchable: Parameter<string> = {
  wanted: "a STRING collated as UTF8_BINARY or UTF8_LCASE",
  accept: (type, ansi) =>
    type.kind === "string" && type.collation.startsWith("UNICODE") ? undefined : string.accept(type, ansi),
};

function escapeOf({ args }: UntypedCall): string {
  const escape = args.length > 2 ? args[2].constant : DEFAULT_ESCAPE;
  if (typeof escape === "string" && escape.length === 1) return escape;
  throw new SparkError("INVALID_ESCAPE_CHAR", "The escape of LIKE must be a string literal of one character.");
}

function matchAll(text: Vector, patterns: Vector, escape: string, isConstant: boolean): Vector {
  const { data, offsets, length } = text as BytesVector;
  const valid = allValid([text, patterns]);
  const readPattern = valueReader(patterns);
  const inWasm =
    isConstant &&
    length > 0 &&
    (valid?.includes(1) ?? true) &&
    matchInWasm(text as BytesVector, readPattern(0) as string, escape);
  if (inWasm) return booleans(inWasm, valid);
  const flags = new Uint8Array(length);
  let pattern: string | undefined;
  let matcher: Matcher | undefined;
  for (let row = 0; row < length; row++) {
    if (valid && !valid[row]) continue;
    if (!matcher || (!isConstant && readPattern(row) !== pattern)) {
      pattern = readPattern(row) as string;
      matcher = likeMatcher(pattern, escape);
    }
    flags[row] = +matcher(data, offsets[row], offsets[row + 1]);
  }
  return booleans(flags, valid);
}

function like(
  name: string,
  display: FunctionDefinition["display"],
  prepare = (vector: Vector) => vector,
): FunctionDefinition {
  return {
    names: [name],
    arity: [2, 3],
    display,
    signature(call) {
      escapeOf(call);
      return { inputs: call.args.map((_, position) => inputType(call, position, matchable)), result: BOOLEAN };
    },
    compile(call) {
      const [{ type }, { constant }] = call.args;
      const escape = escapeOf(call);
      const ignoresCase = type.kind === "string" && type.collation === "UTF8_LCASE";
      const normalize = ignoresCase ? (vector: Vector) => foldCase(prepare(vector)) : prepare;
      return strict(call.args.slice(0, 2), ([text, patterns]) =>
        matchAll(normalize(text), normalize(patterns), escape, constant !== undefined),
      );
    },
  };
}

export const likeFunctions: readonly FunctionDefinition[] = [
  like("like", ([text, pattern, escape = DEFAULT_ESCAPE]) =>
    escape === DEFAULT_ESCAPE ? `${text} LIKE ${pattern}` : `${text} LIKE ${pattern} ESCAPE '${escape}'`,
  ),
  like("ilike", (args) => prefix("ilike", args.slice(0, 2)), toLower),
].map(onValidText);
