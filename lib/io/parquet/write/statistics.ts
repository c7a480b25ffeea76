import { unconvertMinMax } from "hyparquet-writer/src/unconvert.js";
import { concatVectors } from "../../../columnar/concat.js";
import { extremesOf } from "../../../columnar/extremes.js";
import { valueReader } from "../../../columnar/values.js";
import type { FixedVector, ScalarVector } from "../../../columnar/vector.js";
import { isFloating } from "../../../types/sql-type.js";
import type { SchemaElement, Statistics } from "./metadata-types.js";

/** Minimum and maximum strings are truncated to this many bytes. */
export const BOUND_BYTES = 64;

/** What is known of the values of one page. */
export interface PageSummary {
  /** Null if the page has only nulls. */
  readonly extremes: ScalarVector | null;
  readonly nulls: number;
}

/** Parquet's `ColumnIndex`: the statistics of each page. */
export interface ColumnIndex {
  readonly areNull: boolean[];
  readonly least: Uint8Array[];
  readonly most: Uint8Array[];
  readonly nulls: bigint[];
  readonly nans: bigint[] | undefined;
}

/** The statistics of a column chunk, by which readers skip row groups. */
export function chunkStatistics(
  values: ScalarVector,
  pages: readonly PageSummary[],
  element: SchemaElement,
): Statistics {
  const ofPages = pages.flatMap(({ extremes }) => extremes ?? []);
  const bounds = ofPages.length > 0 ? boundsOf(extremesOf(concatVectors(ofPages) as ScalarVector), element) : null;
  const nulls = pages.reduce((total, page) => total + page.nulls, 0);
  // NaN sorts above every number, so a reader can skip by the maximum only if `nan_count` is zero.
  const nans = isFloating(values.type) ? BigInt(bounds ? 0 : nanCount(values as FixedVector)) : undefined;
  return { ...bounds, null_count: BigInt(nulls), nan_count: nans };
}

/** Returns null if a page that has values has no bounds. */
export function columnIndexOf(pages: readonly PageSummary[], element: SchemaElement): ColumnIndex | null {
  const boundsAt = (isMost: boolean) =>
    pages.map(({ extremes }) => {
      if (!extremes) return new Uint8Array(0);
      const bound = boundsOf(extremes, element)?.[isMost ? "max_value" : "min_value"];
      return unconvertMinMax(bound, element, isMost, BOUND_BYTES);
    });
  const [least, most] = [boundsAt(false), boundsAt(true)];
  if (least.includes(undefined) || most.includes(undefined)) return null;
  return {
    areNull: pages.map(({ extremes }) => !extremes),
    least: least as Uint8Array[],
    most: most as Uint8Array[],
    nulls: pages.map(({ nulls }) => BigInt(nulls)),
    nans: element.type === "FLOAT" || element.type === "DOUBLE" ? pages.map(() => 0n) : undefined,
  };
}

function nanCount({ values }: FixedVector): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) count += +(values[row] !== values[row]);
  return count;
}

function boundsOf(extremes: ScalarVector, element: SchemaElement): Statistics | null {
  if (element.type === "INT96") return null;
  if (extremes.layout === "bytes") {
    // Copies, as the footer outlives the task.
    const { data, offsets } = extremes;
    const [min, max] = [0, 1].map((row) => data.subarray(offsets[row], offsets[row + 1]));
    return {
      min_value: unconvertMinMax(min, element, false, BOUND_BYTES)?.slice(),
      max_value: unconvertMinMax(max, element, true, BOUND_BYTES)?.slice(),
      is_min_value_exact: min.length <= BOUND_BYTES,
      is_max_value_exact: max.length <= BOUND_BYTES,
    };
  }
  const [min, max] = [0, 1].map(valueReader(extremes)) as (number | bigint | boolean)[];
  // Parquet's bounds must exclude NaN, but Spark sorts it last. With bounds, a reader could skip it for `x > 5`.
  if (Number.isNaN(max)) return null;
  // hyparquet-writer would scale a decimal that is given as a number.
  if (element.converted_type === "DECIMAL") return { min_value: BigInt(min), max_value: BigInt(max) };
  // -0 equals +0, so a bound at zero must cover both.
  return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max };
}
