import { checkOffset } from "../../../columnar/allocator.js";
import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import type { BytesVector, Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { BINARY, STRING, type SqlType } from "../../../types/sql-type.js";
import type { Value } from "../../../types/value.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { withDefaults } from "../../kit/display.js";
import { mismatch } from "../../kit/mismatch.js";
import { inputType, int, string, stringOrBinary, type Parameter } from "../../kit/parameters.js";
import { rowWise, rowWiseWithNulls } from "../../kit/row-wise.js";
import { allValid, strict } from "../../kit/strict.js";
import { unify } from "../../kit/unify.js";
import { onValidText } from "../../kit/valid-text.js";
import { evaluateAll } from "../../rows.js";
import { characterCount } from "./bytes.js";

const textOrTexts: Parameter = {
  wanted: "a STRING or an array of them",
  accept(type, ansi) {
    if (type.kind !== "array") return string.accept(type, ansi);
    const element = string.accept(type.element, ansi);
    return element && { ...type, element };
  },
};

function joinWithSeparator(type: SqlType, [separator, ...parts]: BytesVector[]): Vector {
  const builder = new BytesBuilder(separator.length);
  for (let row = 0; row < separator.length; row++) {
    let isFirst = true;
    for (const { data, offsets, valid } of parts) {
      if (valid && !valid[row]) continue;
      if (!isFirst) builder.appendBytes(separator.data, separator.offsets[row], separator.offsets[row + 1]);
      builder.appendBytes(data, offsets[row], offsets[row + 1]);
      isFirst = false;
    }
    builder.endRow();
  }
  return builder.finish(type, separator.valid);
}

const concatWithSeparator: FunctionDefinition = {
  names: ["concat_ws"],
  arity: [1, Infinity],
  signature(call) {
    const inputs = call.args.map((_, position) => inputType(call, position, position ? textOrTexts : string));
    return { inputs, result: inputs[0], nullable: call.args[0].nullable };
  },
  compile(call) {
    if (call.args.every(({ type }) => type.kind === "string")) {
      return (rows) => joinWithSeparator(call.type, evaluateAll(call.args, rows) as BytesVector[]);
    }
    return rowWiseWithNulls(call, ([separator, ...parts]) => {
      if (separator === null) return null;
      const texts = (parts as (string | null | (string | null)[])[]).flat();
      return texts.filter((part) => part !== null).join(separator as string);
    });
  },
};

const elt: FunctionDefinition = {
  names: ["elt"],
  arity: [2, Infinity],
  signature(call) {
    const isBinary = call.args.slice(1).every(({ type }) => type.kind === "binary");
    const inputs = call.args.map((_, position) =>
      inputType(call, position, !position ? int : isBinary ? stringOrBinary : string),
    );
    return { inputs, result: inputs[1], nullable: true };
  },
  compile: (call) =>
    rowWiseWithNulls(call, (values) => {
      const index = values[0] as number | null;
      if (index !== null && index >= 1 && index < values.length) return values[index];
      if (index === null || !call.settings.ansi) return null;
      throw new SparkError(
        "INVALID_ARRAY_INDEX",
        `\`elt\` has ${values.length - 1} choices, so there is no choice ${index}.`,
      );
    }),
};

/** The default masks for upper case, lower case, digits and other characters. A null leaves them unmasked. */
const MASKS = ["X", "x", "n", null];

function maskKind(character: string): number {
  if (/\p{Lu}/u.test(character)) return 0;
  if (/\p{Ll}/u.test(character)) return 1;
  return /\p{Nd}/u.test(character) ? 2 : 3;
}

const mask: FunctionDefinition = {
  names: ["mask"],
  arity: [1, 5],
  signature(call) {
    const inputs = call.args.map((_, position) => inputType(call, position, string));
    for (const { constant } of call.args.slice(1)) {
      if (constant === undefined) throw mismatch("NON_FOLDABLE_INPUT", call, "a mask must be a constant");
      if (typeof constant === "string" && characterCount(constant) !== 1)
        throw mismatch("INPUT_SIZE_NOT_ONE", call, "a mask must be one character");
    }
    return { inputs, result: inputs[0], nullable: true };
  },
  compile: (call) =>
    rowWiseWithNulls(call, ([text, ...given]) => {
      const masks = [...(given as (string | null)[]), ...MASKS.slice(given.length)];
      return text === null
        ? null
        : Array.from(text as string, (character) => masks[maskKind(character)] ?? character).join("");
    }),
  display: withDefaults(1, "X", "x", "n", "NULL"),
};

export const assemblingFunctions: readonly FunctionDefinition[] = [concatWithSeparator, elt, onValidText(mask)];

function concatType(call: UntypedCall): SqlType {
  const types = call.args.map(({ type }) => type);
  if (types.length > 0 && types.every(({ kind }) => kind === "binary")) return BINARY;
  if (types.length > 0 && types.every(({ kind }) => kind === "array")) return unify(call, call.args);
  types.forEach(({ kind }, position) => kind === "array" || inputType(call, position, string));
  if (types.some(({ kind }) => kind === "array")) {
    throw mismatch("DATA_DIFF_TYPES", call, "an array can be joined only to other arrays");
  }
  return types.find(({ kind }) => kind === "string") ?? STRING;
}

function concatBytes(type: SqlType, length: number, parts: BytesVector[]): Vector {
  const size = parts.reduce((total, { offsets }) => total + offsets[length] - offsets[0], 0);
  const builder = new BytesBuilder(length, checkOffset(size));
  for (let row = 0; row < length; row++) {
    for (const { data, offsets } of parts) builder.appendBytes(data, offsets[row], offsets[row + 1]);
    builder.endRow();
  }
  return builder.finish(type, allValid(parts));
}

export const concatFunction: FunctionDefinition = {
  names: ["concat", "||"],
  arity: [0, Infinity],
  signature(call) {
    const result = concatType(call);
    return { inputs: call.args.map(() => result), result };
  },
  compile(call) {
    const { args, type } = call;
    const concatArrays = (...arrays: Value[]) => (arrays as Value[][]).flat(1);
    if (type.kind === "array") return strict(args, rowWise(call, concatArrays));
    if (args.length === 0) return ({ length }) => concatBytes(type, length, []);
    return strict(args, (parts) => concatBytes(type, parts[0].length, parts as BytesVector[]));
  },
  display: (args) => `concat(${args.join(", ")})`,
};
