import { inTask } from "../../columnar/task-memory.js";
import { arrayTypeOf, bothValid, fixedVector, type FixedVector, type Vector } from "../../columnar/vector.js";
import { BOOLEAN, type SqlType } from "../../types/sql-type.js";

// Kernels widen the rarer, narrow types, so that each loop is monomorphic and compiles to plain loads and stores.

export function intsOf(vector: Vector): Int32Array {
  const { values } = vector as FixedVector<Int32Array | Int16Array>;
  return values instanceof Int32Array ? values : new Int32Array(values);
}

export function doublesOf(vector: Vector): Float64Array {
  const { values } = vector as FixedVector<Float64Array | Float32Array>;
  return values instanceof Float64Array ? values : new Float64Array(values);
}

/** The inverse of `intsOf` and `doublesOf`. */
export function narrowed(type: SqlType, values: Int32Array | Float64Array, valid: Uint8Array | null): Vector {
  const Type = arrayTypeOf(type);
  if (Type.BYTES_PER_ELEMENT === values.BYTES_PER_ELEMENT) return fixedVector(type, values, valid);
  const narrow = new Type(values.length) as Float32Array;
  narrow.set(values);
  return fixedVector(type, narrow, valid);
}

export function flagsOf(vector: Vector): Uint8Array {
  return (vector as FixedVector<Uint8Array>).values;
}

export function booleans(flags: Uint8Array, valid: Uint8Array | null = null): FixedVector<Uint8Array> {
  return fixedVector(BOOLEAN, flags, valid);
}

/** 1 where a condition is true, and 0 where it is false or null. */
export function trueFlags(condition: Vector): Uint8Array {
  return bothValid(flagsOf(condition), condition.valid) as Uint8Array;
}

export function presentFlags({ valid, length }: Vector): Uint8Array {
  return valid ?? inTask(Uint8Array, length).fill(1);
}
