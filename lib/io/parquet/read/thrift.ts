import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { viewOf } from "../../../common/arrays.js";

/** A struct of parquet.thrift, keyed by field id. In a corrupt file, fields may not have the declared types. */
export type Struct<Fields> = { readonly [Id in keyof Fields & number as `field_${Id}`]?: Fields[Id] };

export interface Cursor {
  readonly view: DataView;
  offset: number;
}

export function cursorAt(bytes: Uint8Array, offset = 0): Cursor {
  return { view: viewOf(bytes), offset };
}

export function readStruct<Read>(cursor: Cursor): Read {
  return deserializeTCompactProtocol(cursor) as Read;
}

export function sameStruct(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (a instanceof Uint8Array)
    return b instanceof Uint8Array && a.length === b.length && a.every((byte, i) => byte === b[i]);
  const [left, right] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(left);
  return keys.length === Object.keys(right).length && keys.every((key) => sameStruct(left[key], right[key]));
}
