import { DOUBLE } from "../../types/sql-type.js";
import { doublesOf } from "../kit/arrays.js";
import { allValid } from "../kit/strict.js";
import { doublesFor, numbersAccumulator, type Numbers } from "./accumulators/numbers.js";
import { aggregateFunction, double } from "./declare.js";

// Welford's updates, and Pébay's for the higher moments. The operations are in Spark's order, so the last digits agree.
// The buffer holds the count, the mean, and the sums of the deviations' second, third and fourth powers.

function addValues(
  [counts, means, m2, m3, m4]: Numbers,
  ids: Int32Array,
  values: Float64Array,
  valid: Uint8Array | null,
): void {
  for (let row = 0; row < ids.length; row++) {
    if (valid !== null && valid[row] === 0) continue;
    const i = ids[row];
    const delta = values[row] - means[i];
    const step = delta / ++counts[i];
    means[i] += step;
    m2[i] += delta * (delta - step);
    if (m3 === undefined) continue;
    const [delta2, step2] = [delta * delta, step * step];
    m3[i] = m3[i] - 3 * step * m2[i] + delta * (delta2 - step2);
    m4[i] = m4[i] - 4 * step * m3[i] - 6 * step2 * m2[i] + delta * (delta * delta2 - step * step2);
  }
}

function mergeMoments([counts, means, m2, m3, m4]: Numbers, ids: Int32Array, others: Numbers): void {
  const [otherCounts, otherMeans, otherM2, otherM3, otherM4] = others;
  for (let row = 0; row < ids.length; row++) {
    const i = ids[row];
    const [a, b] = [counts[i], otherCounts[row]];
    if (b === 0) continue;
    const delta = otherMeans[row] - means[i];
    const step = delta / (a + b);
    if (m3 !== undefined) {
      m4[i] =
        m4[i] +
        otherM4[row] +
        step * step * step * delta * a * b * (a * a - a * b + b * b) +
        6 * step * step * (a * a * otherM2[row] + b * b * m2[i]) +
        4 * step * (a * otherM3[row] - b * m3[i]);
      m3[i] = m3[i] + otherM3[row] + step * step * delta * a * b * (a - b) + 3 * step * (a * otherM2[row] - b * m2[i]);
    }
    m2[i] = m2[i] + otherM2[row] + delta * step * a * b;
    means[i] += step * b;
    counts[i] = a + b;
  }
}

/** The result for a non-empty group. */
type Statistic = (count: number, m2: number, m3: number, m4: number) => number | null;

/** Takes the moments of argument `of`, over the rows where all `arity` arguments are non-null. */
function moment(names: readonly string[], statistic: Statistic, { higher = false, arity = 1, of = 0 } = {}) {
  return aggregateFunction({
    names,
    takes: Array.from({ length: arity }, () => double),
    returns: DOUBLE,
    accumulator: () =>
      numbersAccumulator({
        width: higher ? 5 : 3,
        update: (numbers, groupIds, args) => addValues(numbers, groupIds, doublesOf(args[of]), allValid(args)),
        merge: mergeMoments,
        finish: ([counts, , m2, m3, m4]) =>
          doublesFor(counts.length, (i) => (counts[i] === 0 ? null : statistic(counts[i], m2[i], m3?.[i], m4?.[i]))),
      }),
  });
}

export const momentFunctions = [
  moment(["variance", "var_samp"], (n, m2) => (n === 1 ? null : m2 / (n - 1))),
  moment(["var_pop"], (n, m2) => m2 / n),
  moment(["stddev", "std", "stddev_samp"], (n, m2) => (n === 1 ? null : Math.sqrt(m2 / (n - 1)))),
  moment(["stddev_pop"], (n, m2) => Math.sqrt(m2 / n)),
  moment(["skewness"], (n, m2, m3) => (m2 === 0 ? null : (Math.sqrt(n) * m3) / Math.sqrt(m2 * m2 * m2)), {
    higher: true,
  }),
  moment(["kurtosis"], (n, m2, _, m4) => (m2 === 0 ? null : (n * m4) / (m2 * m2) - 3), { higher: true }),
  moment(["regr_syy"], (_, m2) => m2, { arity: 2, of: 0 }),
  moment(["regr_sxx"], (_, m2) => m2, { arity: 2, of: 1 }),
];
