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
