import type * as arrow from "@uwdata/flechette";
import { Misfit } from "../js/misfit.js";

type Integers = Int32Array | BigInt64Array;

/** What we read of a Flechette batch. Which buffers it has depends on its type. */
export interface Source {
  readonly type: arrow.DataType;
  readonly length: number;
  readonly nullCount: number;
  readonly validity: Uint8Array | null;
  readonly values: arrow.TypedArray;
  readonly offsets: Integers;
  readonly sizes: Integers;
  readonly children: readonly Source[];
  /** The buffers that views point into. */
  readonly data: readonly Uint8Array[];
  readonly dictionary: { readonly data: readonly Source[] };
  value(index: number): unknown;
}

/** Some rows of a source. */
export interface SourceSlice {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly valid: Uint8Array | null;
}

/** Kernels trust their input, so buffers that contradict each other must stop here. */
export function checkIntact(intact: boolean): void {
  if (!intact) throw new Misfit("INVALID_ARROW_DATA", "the Arrow buffers are cut short or point outside their data");
}
