import type { Vector } from "../../columnar/vector.js";
import { DOUBLE } from "../../types/sql-type.js";
import { doublesOf } from "../kit/arrays.js";
import { allValid } from "../kit/strict.js";
import { doublesFor, numbersAccumulator, type Numbers } from "./accumulators/numbers.js";
import { aggregateFunction, double } from "./declare.js";

/** A group's aggregation buffer: the means, and the sums of products of deviations (co-moments). */
interface Pairs {
  readonly count: number;
  readonly meanX: number;
  readonly meanY: number;
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

function addPairs(
  [counts, meansX, meansY, xx, xy, yy]: Numbers,
  ids: Int32Array,
  args: readonly Vector[],
  regresses: boolean,
): void {
  const [xs, ys] = args.map(doublesOf);
  const valid = allValid(args);
  for (let row = 0; row < ids.length; row++) {
    if (valid !== null && valid[row] === 0) continue;
    const i = ids[row];
    const count = ++counts[i];
    const [dx, dy] = [xs[row] - meansX[i], ys[row] - meansY[i]];
    meansX[i] += dx / count;
    meansY[i] += dy / count;
    // The two forms round differently. Spark uses the first for regression and the second for correlation.
    xx[i] += dx * (regresses ? dx - dx / count : xs[row] - meansX[i]);
    xy[i] += dx * (ys[row] - meansY[i]);
    yy[i] += dy * (ys[row] - meansY[i]);
  }
}

function mergePairs([counts, meansX, meansY, xx, xy, yy]: Numbers, ids: Int32Array, others: Numbers): void {
  const [otherCounts, otherMeansX, otherMeansY, otherXX, otherXY, otherYY] = others;
  for (let row = 0; row < ids.length; row++) {
    const i = ids[row];
    const [a, b] = [counts[i], otherCounts[row]];
    if (b === 0) continue;
    const [dx, dy] = [otherMeansX[row] - meansX[i], otherMeansY[row] - meansY[i]];
    const [stepX, stepY] = [dx / (a + b), dy / (a + b)];
    counts[i] = a + b;
    meansX[i] += stepX * b;
    meansY[i] += stepY * b;
    xx[i] = xx[i] + otherXX[row] + dx * stepX * a * b;
    xy[i] = xy[i] + otherXY[row] + dx * stepY * a * b;
    yy[i] = yy[i] + otherYY[row] + dy * stepY * a * b;
  }
}

/** A regression takes `y` first, so its arguments are swapped. */
function ofPairs(name: string, statistic: (pairs: Pairs) => number | null, { regresses = false } = {}) {
  return aggregateFunction({
    names: [name],
    takes: [double, double],
    returns: DOUBLE,
    accumulator: () =>
      numbersAccumulator({
        width: 6,
        update: (numbers, groupIds, args) =>
          addPairs(numbers, groupIds, regresses ? [args[1], args[0]] : args, regresses),
        merge: mergePairs,
        finish: ([counts, meansX, meansY, xx, xy, yy]) =>
          doublesFor(counts.length, (i) => {
            const pairs = { count: counts[i], meanX: meansX[i], meanY: meansY[i], xx: xx[i], xy: xy[i], yy: yy[i] };
            return pairs.count === 0 ? null : statistic(pairs);
          }),
      }),
  });
}

function determination({ xx: ofResponse, xy, yy: ofPredictor }: Pairs): number | null {
  if (ofPredictor === 0) return null;
  const correlation = xy / Math.sqrt(ofResponse * ofPredictor);
  return ofResponse === 0 ? 1 : correlation * correlation;
}

export const covarianceFunctions = [
  ofPairs("covar_pop", ({ count, xy }) => xy / count),
  ofPairs("covar_samp", ({ count, xy }) => (count === 1 ? null : xy / (count - 1))),
  ofPairs("corr", ({ xx, xy, yy }) => (xx === 0 || yy === 0 ? null : xy / Math.sqrt(xx * yy))),
  ofPairs("regr_r2", determination),
  ofPairs("regr_sxy", ({ xy }) => xy),
  ofPairs("regr_slope", ({ xx, xy }) => (xx === 0 ? null : xy / xx), { regresses: true }),
  ofPairs("regr_intercept", ({ meanX, meanY, xx, xy }) => (xx === 0 ? null : meanY - (xy / xx) * meanX), {
    regresses: true,
  }),
];
