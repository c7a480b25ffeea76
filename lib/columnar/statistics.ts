import { valueRange, type Batch } from "./batch.js";

/** Estimates, for the optimizer. An absent property is unknown. */
export interface ColumnStatistics {
  /** Bounds of a number, a date or a time, as the engine holds it. */
  readonly least?: number;
  readonly most?: number;
  /** An upper estimate of its distinct values. */
  readonly distinct?: number;
}

export interface TableStatistics {
  readonly rows: number;
  /** By position. */
  readonly columns: ReadonlyMap<number, ColumnStatistics>;
}

/** The statistics of parts that lie end to end, and stand for `scale` times as many rows. */
export function mergedStatistics(parts: readonly TableStatistics[], scale = 1): TableStatistics {
  const columns = new Map<number, ColumnStatistics>();
  for (const position of new Set(parts.flatMap((part) => [...part.columns.keys()]))) {
    const merge = (name: keyof ColumnStatistics, combine: (a: number, b: number) => number) => {
      const known = parts.flatMap((part) => part.columns.get(position)?.[name] ?? []);
      return known.length > 0 ? known.reduce((a, b) => combine(a, b)) : undefined;
    };
    const [rows, summed] = [parts[0].rows, merge("distinct", (a, b) => a + b)];
    const largest = merge("distinct", Math.max);
    // Values that repeat often within a part are taken to be the same in every part.
    const distinct = largest !== undefined && largest > rows / OFTEN ? summed! * scale : largest;
    columns.set(position, { least: merge("least", Math.min), most: merge("most", Math.max), distinct });
  }
  return { rows: scale * parts.reduce((total, { rows }) => total + rows, 0), columns };
}

const OFTEN = 20;

export function statisticsOfBatches(batches: readonly Batch[], positions: readonly number[]): TableStatistics {
  const parts = batches.map(({ length, columns, ranges }) => {
    const entries = positions.map((position) => {
      const range = ranges ? ranges[position] : valueRange(columns[position]);
      return [position, range ? { least: Number(range.least), most: Number(range.most) } : {}] as const;
    });
    return { rows: length, columns: new Map<number, ColumnStatistics>(entries) };
  });
  return mergedStatistics(parts);
}
