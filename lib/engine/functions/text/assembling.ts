import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import type { BytesVector, Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../types/errors.js";
import type { SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition } from "../definition.js";
import { withDefaults } from "../kit/display.js";
import { mismatch } from "../kit/mismatch.js";
import { int, string, stringOrBinary, inputType, type Parameter } from "../kit/parameters.js";
import { onValidText } from "../kit/valid-text.js";
import { characterCount } from "./code-points.js";
import { rowWiseWithNulls } from "./with-nulls.js";

const textOrTexts: Parameter = {
  wanted: "a STRING or an array of them",
  accept(type, ansi) {
    if (type.kind !== "array") return string.accept(type, ansi);
    const element = string.accept(type.element, ansi);
    return element && { ...type, element };
  },
};

function joinBytes(type: SqlType, [separator, ...parts]: BytesVector[]): Vector {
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
      return (rows) =>
        joinBytes(
          call.type,
          call.args.map(({ evaluate }) => evaluate(rows) as BytesVector),
        );
    }
    return rowWiseWithNulls(call, ([separator, ...parts]) =>
      separator === null
        ? null
        : (parts as (string | null | (string | null)[])[])
            .flat()
            .filter((part) => part !== null)
            .join(separator as string),
    );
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

/** What hides capitals, small letters, digits and the rest. A null hides nothing. */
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
