import { fixedVector, type Vector } from "../../columnar/vector.js";
import { BIGINT } from "../../types/sql-type.js";
import { trueFlags } from "../kit/arrays.js";
import { boolean, numeric } from "../kit/parameters.js";
import { allValid } from "../kit/strict.js";
import { countInWasm } from "./accumulators/in-wasm.js";
import { addEach, numbersAccumulator } from "./accumulators/numbers.js";
import { longsFrom } from "./accumulators/sums.js";
import { aggregateFunction, plainDisplay, refuseWithinGroup } from "./declare.js";
import type { Accumulator, AggregateDefinition } from "./definition.js";

/** Counts the rows whose flag is 1, or all rows if the flags are null. */
function counting(flagsOf: (args: readonly Vector[]) => Uint8Array | null): Accumulator {
  return numbersAccumulator({
    width: 1,
    update([counts], groupIds, args) {
      const flags = flagsOf(args);
      if (countInWasm(counts, groupIds, flags)) return;
      if (flags) for (let row = 0; row < groupIds.length; row++) counts[groupIds[row]] += flags[row];
      else for (let row = 0; row < groupIds.length; row++) counts[groupIds[row]]++;
    },
    merge: addEach,
    finish: ([counts]) => fixedVector(BIGINT, longsFrom(counts)),
  });
}

export const countFunctions: AggregateDefinition[] = [
  {
    names: ["count"],
    arity: [1, Infinity],
    signature(call) {
      refuseWithinGroup(call);
      return { inputs: call.args.map(({ type }) => type), result: BIGINT, nullable: false };
    },
    accumulator: () => counting(allValid),
    display: plainDisplay,
  },
  aggregateFunction({
    names: ["count_if"],
    takes: [boolean],
    returns: BIGINT,
    neverNull: true,
    accumulator: () => counting(([condition]) => trueFlags(condition)),
  }),
  aggregateFunction({
    names: ["regr_count"],
    takes: [numeric, numeric],
    returns: BIGINT,
    neverNull: true,
    accumulator: () => counting(allValid),
  }),
];
