import { BytesBuilder } from "../../../columnar/bytes-builder.js";
import type { BytesVector, Vector } from "../../../columnar/vector.js";
import type { FunctionDefinition } from "../../definition.js";
import { prefix } from "../../kit/display.js";
import { optional, string } from "../../kit/parameters.js";
import { rowWise } from "../../kit/row-wise.js";
import { scalar } from "../../kit/scalar.js";

type Side = "BOTH" | "LEADING" | "TRAILING";

const SPACE = 0x20;

function trimSpaces(side: Side, vector: Vector): Vector {
  const { type, data, offsets, length, valid } = vector as BytesVector;
  const builder = new BytesBuilder(length, offsets[length] - offsets[0]);
  for (let row = 0; row < length; row++) {
    let start = offsets[row];
    let end = offsets[row + 1];
    if (side !== "TRAILING") while (start < end && data[start] === SPACE) start++;
    if (side !== "LEADING") while (start < end && data[end - 1] === SPACE) end--;
    builder.appendBytes(data, start, end);
    builder.endRow();
  }
  return builder.finish(type, valid);
}

export function trimCharacters(side: Side, unwanted: string, text: string): string {
  const characters = [...text];
  let start = 0;
  let end = characters.length;
  if (side !== "TRAILING") while (start < end && unwanted.includes(characters[start])) start++;
  if (side !== "LEADING") while (start < end && unwanted.includes(characters[end - 1])) end--;
  return characters.slice(start, end).join("");
}

/** With two arguments, the first holds the characters to remove. */
function trim(name: string, side: Side): FunctionDefinition {
  return scalar({
    names: [name],
    takes: [string, optional(string)],
    returns: (inputs) => inputs[inputs.length - 1],
    honoursCollation: ({ args }) => args.length === 1,
    kernel: (call) =>
      call.args.length === 1
        ? ([text]) => trimSpaces(side, text)
        : rowWise(call, (unwanted, text) => trimCharacters(side, unwanted as string, text as string)),
    display: (args) => (args.length === 1 ? prefix(name, args) : `TRIM(${side} ${args[0]} FROM ${args[1]})`),
  });
}

export const trimFunctions: readonly FunctionDefinition[] = [
  trim("trim", "BOTH"),
  trim("ltrim", "LEADING"),
  trim("rtrim", "TRAILING"),
];
