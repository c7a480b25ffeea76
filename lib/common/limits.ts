import { SparkError } from "./errors.js";

/** Input beyond these limits is refused. The depth limits keep recursive code within a default stack. */
export const LIMITS = {
  sqlLength: { most: 64 * 2 ** 20, what: "characters of SQL" },
  sqlNesting: { most: 200, what: "levels of nested brackets, subqueries and CASE in SQL" },
  expressionDepth: { most: 1_000, what: "levels in one expression" },
  typeDepth: { most: 100, what: "levels of nested arrays, maps and structs" },
  planDepth: { most: 20_000, what: "chained transformations" },
  listLength: {
    most: 50_000_000,
    what: "elements in an array that JavaScript holds. Use explode, and toLocalIterator or a write",
  },
  partitions: { most: 1_000_000, what: "partitions" },
} as const;

export function checkLimit(name: keyof typeof LIMITS, actual: number): void {
  const { most, what } = LIMITS[name];
  if (actual > most) throw new SparkError("LIMIT_EXCEEDED", `There may be at most ${most} ${what}.`);
}

export function checkPartitionCount(count: number): number {
  if (!Number.isInteger(count) || count < 1) {
    throw new SparkError("INVALID_PARTITION_COUNT", `A partition count must be a positive integer, not ${count}.`);
  }
  checkLimit("partitions", count);
  return count;
}

/** The messages that JavaScript engines give when memory runs out, or an array or string is too long. */
const OUT_OF_MEMORY =
  /allocation failed|Invalid (typed array|array buffer|array|string) length|string longer than|Out of memory|Unable to grow/i;

/** Converts a stack overflow or an out-of-memory error to a `SparkError`. Other errors pass through. */
export function explainExhaustion(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof SparkError) return error;
  // The limits on depth suit a default stack, but a caller may have used up much of it, or run on a smaller one.
  if (error instanceof RangeError && error.message.includes("call stack"))
    return new SparkError("LIMIT_EXCEEDED", "The query is nested too deeply for the call stack.", { cause: error });
  if (!OUT_OF_MEMORY.test(error.message)) return error;
  const message =
    `The query passed the limit of the memory that this process can have (${error.message}). One value, one group's ` +
    "collect_list, a cached table and a collected result must each fit whole, outside flintframe.memory.limit. " +
    "Keep the values as rows, as range() makes them, and read those with toLocalIterator or write them to files.";
  return new SparkError("UNABLE_TO_ACQUIRE_MEMORY", message, { cause: error });
}
