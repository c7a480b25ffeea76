import { BytesBuilder } from "../../columnar/bytes-builder.js";
import { perEntry } from "../../columnar/dictionary.js";
import { decodeUtf8, firstInvalidUtf8, repairedText } from "../../columnar/utf8.js";
import type { BytesVector, Vector } from "../../columnar/vector.js";
import type { FunctionDefinition, TypedArgument } from "../definition.js";

/** For a function that Spark runs on Java strings: replaces invalid UTF-8 in STRING arguments with U+FFFD. */
export function onValidText(definition: FunctionDefinition): FunctionDefinition {
  return { ...definition, compile: (call) => definition.compile({ ...call, args: call.args.map(validArgument) }) };
}

function validArgument(argument: TypedArgument): TypedArgument {
  const { type, constant, evaluate } = argument;
  if (type.kind !== "string") return argument;
  const valid = typeof constant === "string" ? repairedText(constant) : constant;
  return valid === constant && constant !== undefined
    ? argument
    : { ...argument, constant: valid, evaluate: (rows) => perEntry(makeValid)(evaluate(rows)) };
}

export function makeValid(vector: Vector): Vector {
  if (vector.layout !== "bytes") return vector;
  const { data, offsets, length } = vector;
  const end = offsets[length];
  if (firstInvalidUtf8(data.subarray(offsets[0], end)) < 0 && !cutsCharacter(vector)) return vector;
  const builder = new BytesBuilder(length, end - offsets[0]);
  for (let row = 0; row < length; row++) {
    builder.appendText(decodeUtf8(data, offsets[row], offsets[row + 1]));
    builder.endRow();
  }
  return builder.finish(vector.type, vector.valid);
}

/** A character that is split across two rows passes a check of the whole buffer. */
function cutsCharacter({ data, offsets, length }: BytesVector): boolean {
  for (let row = 0; row < length && offsets[row] < offsets[length]; row++)
    if ((data[offsets[row]] & 0xc0) === 0x80) return true;
  return false;
}
