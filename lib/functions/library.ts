import { aggregateFunctions } from "./aggregate/index.js";
import { generators } from "./generator/generators.js";
import { scalarFunctions } from "./scalar/index.js";
import { offsetFunctions } from "./window/offsets.js";
import { rankingFunctions } from "./window/ranking.js";

/** Every function outside the core. Parsing them is a sixth of a cold start, so the registry loads them on first use. */
export const library = {
  scalar: Object.values(scalarFunctions).flat(2),
  aggregate: aggregateFunctions.flat(),
  window: [...rankingFunctions, ...offsetFunctions],
  generator: generators,
};
