import { xxhash64 } from "../../columnar/hashing/xxhash64.js";
import { fixedVector, type Vector } from "../../columnar/vector.js";
import { firstWhere } from "../../common/arrays.js";
import { SparkError, unsupported } from "../../common/errors.js";
import { BIGINT, containsType, DOUBLE, INT, type SqlType } from "../../types/sql-type.js";
import { intsOf } from "../kit/arrays.js";
import { mismatch } from "../kit/mismatch.js";
import { anything, only, optional } from "../kit/parameters.js";
import { listAccumulator, weightedValues, type Lists } from "./accumulators/lists.js";
import { aggregateFunction, constantArgument, plainDisplay } from "./declare.js";
import type { AggregateCall } from "./definition.js";
import { BIASES, RAW_ESTIMATES, THRESHOLDS } from "./hyperloglog-tables.js";

const LEAST_PRECISION = 4;
const MOST_PRECISION = 18;

const NEIGHBOURS = 6;
const SMALL_ALPHAS = [0.673, 0.697, 0.709];

/** HyperLogLog++ (Heule, Nunkesser and Hall, 2013): estimates the cardinality from each register's highest rank. */
function estimator(precision: number): (registers: Uint8Array) => number {
  const size = 2 ** precision;
  const table = precision - LEAST_PRECISION;
  const alpha = SMALL_ALPHAS[table] ?? 0.7213 / (1 + 1.079 / size);
  const [points, biases] = [RAW_ESTIMATES, BIASES].map((tables) => tables[table].split(" ").map(Number));
  const weights = Float64Array.from({ length: 64 }, (_, rank) => 2 ** -rank);
  return (registers) => {
    let sum = 0;
    let empty = 0;
    for (let i = 0; i < size; i++) {
      sum += weights[registers[i]];
      if (registers[i] === 0) empty++;
    }
    const raw = (alpha * size * size) / sum;
    const linear = size * Math.log(size / empty);
    if (empty > 0 && (linear <= THRESHOLDS[table] || raw <= 2.5 * size)) return Math.round(linear);
    return Math.round(raw < 5 * size ? raw - biasNear(raw, points, biases) : raw);
  };
}

/** The mean of the biases that were measured at the nearest raw estimates. */
function biasNear(raw: number, points: readonly number[], biases: readonly number[]): number {
  const distance = (at: number) => Math.abs(raw - points[at]);
  let start = Math.max(firstWhere(0, points.length, (at) => points[at] >= raw) - NEIGHBOURS + 1, 0);
  let end = Math.min(start + NEIGHBOURS, points.length);
  for (; end < points.length && distance(end) < distance(start); end++) start++;
  return biases.slice(start, end).reduce((total, bias) => total + bias, 0) / (end - start);
}

const RANK_BITS = 6;
const DEFAULT_DEVIATION = 0.05;

/** The number of hash bits that select the register. */
function precisionOf(call: AggregateCall): number {
  const deviation = (constantArgument(call, 1, "the deviation") ?? DEFAULT_DEVIATION) as number;
  const precision = Math.ceil((2 * Math.log(1.106 / deviation)) / Math.LN2);
  if (precision > MOST_PRECISION) throw unsupported("approx_count_distinct with a deviation below 0.0022");
  if (precision >= LEAST_PRECISION) return precision;
  throw new SparkError("_LEGACY_ERROR_TEMP_3209", `The deviation must be above 0 and at most 0.39, not ${deviation}.`);
}

/** For each value, its register and its rank: the position of the first 1 in the rest of its hash. */
function observations(values: Vector, precision: number): Vector {
  const halves = new Int32Array(xxhash64([values], values.length).buffer);
  const seen = new Int32Array(values.length);
  for (let row = 0; row < seen.length; row++) {
    const high = halves[2 * row + 1];
    const zeros = high << precision ? Math.clz32(high << precision) : 32 - precision + Math.clz32(halves[2 * row]);
    seen[row] = ((high >>> (32 - precision)) << RANK_BITS) | (zeros + 1);
  }
  return fixedVector(INT, seen);
}

function estimates({ offsets, columns }: Lists, precision: number): Vector {
  const seen = intsOf(columns[0]);
  const estimate = estimator(precision);
  const registers = new Uint8Array(2 ** precision);
  const counts = new BigInt64Array(offsets.length - 1);
  for (let group = 0; group < counts.length; group++) {
    registers.fill(0);
    for (let at = offsets[group]; at < offsets[group + 1]; at++) {
      const register = seen[at] >>> RANK_BITS;
      registers[register] = Math.max(registers[register], seen[at] & ((1 << RANK_BITS) - 1));
    }
    counts[group] = BigInt(estimate(registers));
  }
  return fixedVector(BIGINT, counts);
}

const fraction = only("a DOUBLE or a DECIMAL", ({ kind }) => kind === "double" || kind === "decimal");
const isCollated = (type: SqlType) => type.kind === "string" && type.collation !== "UTF8_BINARY";

/** A group stores its distinct (register, rank) pairs rather than all registers, so small groups stay small. */
export const approximateCount = aggregateFunction({
  names: ["approx_count_distinct"],
  takes: [anything, optional({ ...fraction, accept: (type, ansi) => fraction.accept(type, ansi) && DOUBLE })],
  returns([type], call) {
    if (containsType(type, (part) => part.kind === "map" || isCollated(part)))
      throw unsupported("approx_count_distinct of maps or collated strings");
    if (call.args[1]?.constant === null) throw mismatch("UNEXPECTED_NULL", call, "the deviation must not be null");
    return BIGINT;
  },
  neverNull: true,
  accumulator(call) {
    const precision = precisionOf(call);
    return listAccumulator({
      bag: weightedValues(INT),
      select: ([values]) => [values.valid, [observations(values, precision)]],
      finish: (lists) => estimates(lists, precision),
    });
  },
  display: ([value], call) => plainDisplay([value], call),
});
