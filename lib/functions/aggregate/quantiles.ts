import { valueReader } from "../../columnar/values.js";
import { decimalText } from "../../types/decimal.js";
import type { SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { Ranked } from "./ranks.js";

export function toNumber(value: Value, type: SqlType): number {
  return Number(type.kind === "decimal" ? decimalText(value as bigint, type.scale) : value);
}

/** Returns a function that computes one percentile of a non-empty group. */
export type Quantile = (values: Ranked, type: SqlType) => (group: number, fraction: number) => Value;

/** Exact percentiles are computed as doubles, so an interval result is truncated to a whole number. */
function fromDouble(value: number, { kind }: SqlType): Value {
  if (kind === "day_time_interval") return BigInt(Math.trunc(value));
  return kind === "year_month_interval" ? Math.trunc(value) : value;
}

function numberAt({ columns: [values], rowAt }: Ranked): (group: number, rank: number) => number {
  const read = valueReader(values);
  return (group, rank) => toNumber(read(rowAt(group, rank)), values.type);
}

export const interpolated: Quantile = (values, type) => {
  const at = numberAt(values);
  return (group, fraction) => {
    const position = (values.countOf(group) - 1) * fraction;
    const [lower, higher] = [Math.floor(position), Math.ceil(position)];
    const [low, high] = [at(group, lower), at(group, higher)];
    return fromDouble(low === high ? low : (higher - position) * low + (position - lower) * high, type);
  };
};

export const discrete: Quantile = (values, type) => {
  const at = numberAt(values);
  return (group, fraction) => fromDouble(at(group, Math.ceil(values.countOf(group) * fraction) - 1), type);
};

/** Every rank that `interpolated` or `discrete` reads for these fractions, counted from either end. */
export function ranksNear(fractions: Value | undefined, count: number): number[] {
  return ([fractions].flat() as (number | null)[]).flatMap((given) => {
    const fraction = given ?? 0;
    const position = (count - 1) * fraction;
    const ranks = [Math.floor(position), Math.ceil(position), Math.max(Math.ceil(count * fraction) - 1, 0)];
    return [...ranks, ...ranks.map((rank) => count - 1 - rank)];
  });
}

/** Like Spark's `QuantileSummaries`, returns the minimum or maximum for a fraction within the error of 0 or 1. */
export function approximate(accuracy: number): Quantile {
  return ({ columns, countOf, rowAt }) => {
    const read = valueReader(columns[0]);
    return (group, fraction) => {
      const rounded = fraction <= 1 / accuracy ? 0 : fraction >= 1 - 1 / accuracy ? 1 : fraction;
      return read(rowAt(group, Math.ceil(countOf(group) * rounded) - 1));
    };
  };
}
