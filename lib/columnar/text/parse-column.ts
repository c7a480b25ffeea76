import { localToInstant } from "../../text/datetime/time-zone.js";
import type { SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import { filled, runKernel, updated } from "../../wasm/run-kernel.js";
import { DONE, LEFT, LOCAL, NULL_ROW } from "../../wasm/text-codes.js";
import { inTask } from "../task-memory.js";
import {
  arrayTypeOf,
  bytesOf,
  elementsPerRow,
  fixedVector,
  usedBytes,
  widthOf,
  type BytesVector,
  type FixedArray,
  type FixedVector,
  type Vector,
} from "../vector.js";
import { kernelFormat, type TextFormat } from "./text-format.js";

/** A range of text for each row: a field of CSV, a token of JSON, or a string. */
export interface Spans {
  readonly text: Uint8Array;
  /** The position of the text's first byte. */
  readonly base: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** NULL_ROW, DONE for a row that a kernel may read, or LEFT. */
  readonly states: Uint8Array;
}

export function spansOf(vector: BytesVector): Spans {
  const { offsets } = vector;
  const [starts, ends] = [offsets.subarray(0, -1), offsets.subarray(1)];
  return { text: usedBytes(vector), base: offsets[0], starts, ends, states: statesOf(vector) };
}

/** A vector's validity, as a copy that a kernel may change. */
export function statesOf({ valid, length }: Vector): Uint8Array {
  const states = inTask(Uint8Array, length);
  if (valid) states.set(valid);
  return valid ? states : states.fill(DONE);
}

interface Scanned {
  readonly values: FixedArray;
  /** Null if every row is DONE. */
  readonly states: Uint8Array | null;
}

/** Reads the values that are in their common form. Without a format, or without kernels, it leaves every one. */
export function scanColumn(spans: Spans, type: SqlType, format: TextFormat | null): Scanned {
  const { text, base, starts, ends } = spans;
  const [values, states] = [
    inTask(arrayTypeOf(type), starts.length * elementsPerRow(type)),
    inTask(Uint8Array, starts.length),
  ];
  states.set(spans.states);
  const kernel = format && kernelFormat(type, format, "parse");
  const { precision, scale } = type.kind === "decimal" ? type : { precision: 0, scale: 0 };
  const others =
    kernel &&
    runKernel(
      "parseValues",
      ...([text, base, starts, ends, starts.length, updated(states)] as const),
      ...([kernel.family, filled(values), widthOf(type), precision, scale] as const),
      ...([kernel.template, kernel.template?.length ?? 0, kernel.offsetSeconds] as const),
    );
  if (others !== null) return { values, states: others > 0 ? states : null };
  bytesOf(values).fill(0);
  return { values, states: states.map((state) => (state === NULL_ROW ? NULL_ROW : LEFT)) };
}

/** Converts text to a fixed-width type. `parseRow` defines the result, and gets the rows that the kernel leaves. */
export function parseColumn(
  spans: Spans,
  type: SqlType,
  format: TextFormat | null,
  parseRow: (row: number) => Value,
): FixedVector {
  const { values, states } = scanColumn(spans, type, format);
  if (!states) return fixedVector(type, values);
  const isWide = elementsPerRow(type) === 2;
  let hasNull = false;
  for (let row = 0; row < states.length; row++) {
    if (states[row] > DONE) {
      const value = states[row] === LOCAL ? localToInstant(values[row] as bigint, format!.timeZone) : parseRow(row);
      states[row] = value === null ? NULL_ROW : DONE;
      if (value !== null) values[isWide ? 2 * row : row] = value as number | bigint;
      if (value !== null && isWide) values[2 * row + 1] = (value as bigint) >> 64n;
    }
    hasNull ||= states[row] === NULL_ROW;
  }
  return fixedVector(type, values, hasNull ? states : null);
}
