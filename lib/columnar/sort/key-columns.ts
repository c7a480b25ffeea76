import { BYTES_KEY, DOUBLE_KEY, FLOAT_KEY, INTEGER_KEY, OPAQUE_KEY, STRUCT_KEY } from "../../wasm/key-kind.js";
import { bothValid, elementsPerRow, type FixedArray, type Vector } from "../vector.js";
import { byteOrderedKeys } from "./collation.js";
import type { SortKey } from "./comparator.js";

/** What the kernels need in order to turn one column into words of the normalised key. */
export interface KeyColumn {
  readonly kind: number;
  readonly valid: Uint8Array | null;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
  readonly values?: FixedArray;
  readonly offsets?: Int32Array;
  /** The words in a value of fixed width. */
  readonly width?: number;
}

/** The columns of a sort's keys, with each struct followed by its fields. */
export function keyColumnsOf(keys: readonly SortKey[], vectors: readonly Vector[]): KeyColumn[] {
  return keys.flatMap((key) => flatten(vectors[key.column], null, key.ascending, key.nullsFirst));
}

function flatten(vector: Vector, parentValid: Uint8Array | null, ascending: boolean, nullsFirst: boolean): KeyColumn[] {
  const column = { valid: bothValid(vector.valid, parentValid), ascending, nullsFirst };
  switch (vector.layout) {
    case "fixed": {
      const values = vector.values.BYTES_PER_ELEMENT < 4 ? new Int32Array(vector.values as Int8Array) : vector.values;
      const kind =
        values instanceof Float64Array ? DOUBLE_KEY : values instanceof Float32Array ? FLOAT_KEY : INTEGER_KEY;
      return [{ ...column, kind, values, width: (values.BYTES_PER_ELEMENT * elementsPerRow(vector.type)) / 4 }];
    }
    case "bytes": {
      const keys = byteOrderedKeys(vector);
      if (!keys) return [{ ...column, kind: OPAQUE_KEY }];
      const { data, offsets, length } = keys;
      return [{ ...column, kind: BYTES_KEY, offsets, values: data.subarray(offsets[0], offsets[length]) }];
    }
    case "list":
      return [{ ...column, kind: OPAQUE_KEY }];
    case "struct": {
      const fields = vector.fields.flatMap((field) => flatten(field, column.valid, ascending, ascending));
      return [{ ...column, kind: STRUCT_KEY }, ...fields];
    }
  }
}
