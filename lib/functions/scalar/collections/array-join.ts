import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import type { BytesVector, ListVector, Vector } from "../../../columnar/vector.js";
import { implicitCastTarget } from "../../../types/implicit-cast.js";
import { arrayOf, STRING, type SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition } from "../../definition.js";
import { wrongArgument } from "../../kit/mismatch.js";
import { inputType, string } from "../../kit/parameters.js";
import { allValid, strict } from "../../kit/strict.js";
import { isPresent } from "./lists.js";

function join(type: SqlType, vectors: readonly Vector[]): Vector {
  const { offsets, items, length } = vectors[0] as ListVector;
  const [, separator, replacement] = vectors;
  const valid = allValid(vectors);
  const builder = new BytesBuilder(length);
  const append = (vector: Vector, at: number) => {
    const text = vector as BytesVector;
    builder.appendBytes(text.data, text.offsets[at], text.offsets[at + 1]);
  };
  for (let row = 0; row < length; row++) {
    const end = valid && !valid[row] ? 0 : offsets[row + 1];
    for (let item = offsets[row], written = 0; item < end; item++) {
      const present = isPresent(items, item);
      if (!present && !replacement) continue;
      if (written++ > 0) append(separator, row);
      if (present) append(items, item);
      else append(replacement, row);
    }
    builder.endRow();
  }
  return builder.finish(type, valid);
}

/** Null elements are skipped, unless a third argument replaces them. */
export const arrayJoin: FunctionDefinition = {
  names: ["array_join"],
  arity: [2, 3],
  signature(call) {
    const [{ type }, ...rest] = call.args;
    const holdsText = type.kind === "array" && type.element.kind === "string";
    const array = holdsText ? type : implicitCastTarget(type, arrayOf(STRING), call.settings.ansi);
    if (array?.kind !== "array") throw wrongArgument(call, 0, "an ARRAY of strings");
    return { inputs: [array, ...rest.map((_, i) => inputType(call, i + 1, string))], result: array.element };
  },
  compile: ({ args, type }) => strict(args, (vectors) => join(type, vectors)),
};
