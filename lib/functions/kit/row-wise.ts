import { BytesBuilder } from "../../columnar/bytes-builder.js";
import { valueReader, vectorFromValues, type ValueReader } from "../../columnar/values.js";
import { arrayTypeOf, elementsPerRow, fixedVector, type Vector } from "../../columnar/vector.js";
import type { SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { TypedCall } from "../definition.js";
import type { Evaluator } from "../rows.js";
import { allValid, type Kernel } from "./strict.js";

export type RowBody = (...values: Value[]) => Value;

/** Lifts a null-intolerant function on values to a kernel. Constant arguments are never decoded. */
export function rowWise({ args, type }: TypedCall, body: RowBody): Kernel {
  return (vectors) => {
    const readers = args.map(({ constant }, position): ValueReader => {
      return constant === undefined ? valueReader({ ...vectors[position], valid: null }) : () => constant;
    });
    const compute = applyToRow(body, readers);
    const valid = allValid(vectors);
    return generate(type, vectors[0].length, valid ? (row) => (valid[row] ? compute(row) : null) : compute);
  };
}

/** The common arities are spelt out, to avoid allocating an array per row. */
function applyToRow(body: RowBody, readers: readonly ValueReader[]): ValueReader {
  const [first, second, third] = readers;
  if (readers.length === 1) return (row) => body(first(row));
  if (readers.length === 2) return (row) => body(first(row), second(row));
  if (readers.length === 3) return (row) => body(first(row), second(row), third(row));
  return (row) => body(...readers.map((read) => read(row)));
}

function generate(type: SqlType, length: number, compute: ValueReader): Vector {
  if (type.kind === "string" || type.kind === "binary") return generateBytes(type, length, compute);
  if (type.kind === "array" || type.kind === "map" || type.kind === "struct" || elementsPerRow(type) === 2) {
    const results = Array.from({ length }, (_, row) => compute(row));
    return vectorFromValues(type, results);
  }
  const values = new (arrayTypeOf(type))(length);
  let valid: Uint8Array | null = null;
  for (let row = 0; row < length; row++) {
    const value = compute(row);
    if (value === null) (valid ??= new Uint8Array(length).fill(1))[row] = 0;
    else values[row] = value as number | bigint;
  }
  return fixedVector(type, values, valid);
}

function generateBytes(type: SqlType, length: number, compute: ValueReader): Vector {
  const builder = new BytesBuilder(length);
  let valid: Uint8Array | null = null;
  for (let row = 0; row < length; row++) {
    const value = compute(row);
    if (value === null) (valid ??= new Uint8Array(length).fill(1))[row] = 0;
    else if (typeof value === "string") builder.appendText(value);
    else builder.appendBytes(value as Uint8Array);
    builder.endRow();
  }
  return builder.finish(type, valid);
}

/** Like `rowWise`, for a body that handles nulls itself. */
export function rowWiseWithNulls({ args, type }: TypedCall, body: (values: Value[]) => Value): Evaluator {
  return (rows) => {
    const readers = args.map(({ constant, evaluate }) =>
      constant === undefined ? valueReader(evaluate(rows)) : () => constant,
    );
    const results = Array.from({ length: rows.length }, (_, row) => body(readers.map((read) => read(row))));
    return vectorFromValues(type, results);
  };
}
