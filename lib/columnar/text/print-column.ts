import { secondsFromMicros } from "../../text/datetime/calendar.js";
import { offsetRule } from "../../text/datetime/time-zone.js";
import { STRING } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import { filled, runKernel, updated } from "../../wasm/run-kernel.js";
import { DONE, LEFT, LITERAL, NULL_ROW, REGIONAL_TEXT } from "../../wasm/text-codes.js";
import { BytesBuilder } from "../bytes-builder.js";
import { inTask, shortened } from "../task-memory.js";
import { valueReader } from "../values.js";
import { bytesVector, widthOf, type BytesVector, type FixedVector, type Vector } from "../vector.js";
import { statesOf } from "./parse-column.js";
import { kernelFormat, type TextFormat } from "./text-format.js";

/** The longest number that the kernel prints: a sign, `0.`, and 38 digits. */
const LONGEST_NUMBER = 41;

/** Converts values to STRING. `print` defines the result, and gets the values that the kernel leaves. */
export function printColumn(vector: Vector, format: TextFormat, print: (value: Value) => string): BytesVector {
  const printer = () => {
    const read = valueReader(vector);
    return (row: number) => print(read(row));
  };
  const kernel = kernelFormat(vector.type, format, "format");
  if (!kernel) return completed(vector, null, printer());
  const { type, values, length } = vector as FixedVector;
  const { family, template, offsetSeconds } = kernel;
  const zoneOffsets = family === REGIONAL_TEXT ? zoneOffsetsOf(vector as FixedVector, format.timeZone) : null;
  const [states, offsets] = [statesOf(vector), inTask(Int32Array, length + 1)];
  const data = inTask(Uint8Array, length * (template ? longestOf(template) : LONGEST_NUMBER));
  const left = runKernel(
    "printValues",
    ...([family, values, widthOf(type), length, updated(states), type.kind === "decimal" ? type.scale : 0] as const),
    ...([template, template?.length ?? 0, offsetSeconds, zoneOffsets, filled(offsets), filled(data)] as const),
  );
  if (left === null) return completed(vector, null, printer());
  const printed = bytesVector(STRING, offsets, shortened(data, offsets[length]), vector.valid);
  return left === 0 ? printed : completed(printed, states, printer());
}

/** Fills in the text of the rows that a kernel has left. With no `states`, that is every row that is not null. */
export function completed(vector: Vector, states: Uint8Array | null, textOf: (row: number) => string): BytesVector {
  const { length, valid } = vector;
  const done = states && (vector as BytesVector);
  const builder = new BytesBuilder(length, done?.data.length);
  for (let row = 0; row < length; row++) {
    const state = states?.[row] ?? (valid?.[row] === 0 ? NULL_ROW : LEFT);
    if (state === DONE) builder.appendBytes(done!.data, done!.offsets[row], done!.offsets[row + 1]);
    else if (state === LEFT) builder.appendText(textOf(row));
    builder.endRow();
  }
  return builder.finish(STRING, valid);
}

function longestOf(template: Uint8Array): number {
  let length = 0;
  for (let at = 0; at < template.length; at += 2) length += template[at] === LITERAL ? 1 : template[at + 1];
  return length;
}

function zoneOffsetsOf({ values, length, valid }: FixedVector, timeZone: string): Int32Array {
  const [offsetAt, offsets] = [offsetRule(timeZone), inTask(Int32Array, length)];
  for (let row = 0; row < length; row++)
    offsets[row] = valid?.[row] === 0 ? 0 : offsetAt(secondsFromMicros(values[row] as bigint));
  return offsets;
}
