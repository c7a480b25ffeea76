import { castFunctions } from "../cast/functions.js";
import type { FunctionDefinition } from "../definition.js";
import { bitwiseFunctions } from "./arithmetic/bitwise.js";
import { arithmeticFunctions } from "./arithmetic/functions.js";
import { branchFunctions } from "./predicates/branches.js";
import { comparisonFunctions } from "./predicates/comparisons.js";
import { conditionalFunctions, nanvl } from "./predicates/conditionals.js";
import { guardFunctions } from "./predicates/guards.js";
import { inFunction } from "./predicates/in.js";
import { logicFunctions } from "./predicates/logic.js";

export type Topics = Record<string, readonly (FunctionDefinition | readonly FunctionDefinition[])[]>;

/** The operators, casts and conditionals, which are always loaded. The optimizer may add calls to these alone. */
export const coreFunctions: Topics = {
  arithmetic: [arithmeticFunctions, bitwiseFunctions],
  predicates: [comparisonFunctions, inFunction, logicFunctions],
  conditionals: [branchFunctions, conditionalFunctions, guardFunctions, nanvl],
  casts: [castFunctions],
};
