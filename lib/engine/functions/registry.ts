import { castFunctions } from "../casts/functions.js";
import { hashFunctions } from "../hashing/functions.js";
import { bitwiseFunctions } from "./arithmetic/bitwise.js";
import { arithmeticFunctions } from "./arithmetic/functions.js";
import { accessFunctions } from "./collections/access.js";
import { constructorFunctions } from "./collections/constructors.js";
import { collectionLibrary } from "./collections/index.js";
import { datetimeLibrary } from "./datetime/index.js";
import type { FunctionDefinition } from "./definition.js";
import { introspectionFunctions } from "./introspection.js";
import { branchFunctions } from "./predicates/branches.js";
import { jsonLibrary } from "./json/index.js";
import { mathLibrary } from "./math/index.js";
import { partitionFunctions } from "./partition-state.js";
import { pivotFunctions } from "./pivot.js";
import { comparisonFunctions } from "./predicates/comparisons.js";
import { conditionalFunctions } from "./predicates/conditionals.js";
import { guardFunctions } from "./predicates/guards.js";
import { inFunction } from "./predicates/in.js";
import { logicFunctions } from "./predicates/logic.js";
import { collationFunctions } from "./strings/collation.js";
import { concatFunction } from "./strings/concat.js";
import { stringFunctions } from "./strings/functions.js";
import { likeFunctions } from "./strings/like.js";
import { searchFunctions } from "./strings/search.js";
import { trimFunctions } from "./strings/trim.js";
import { subqueryFunctions } from "./subqueries.js";
import { textLibrary } from "./text/index.js";

export { isSparkFunction } from "./spark-names.js";

const DEFINITIONS = [
  accessFunctions,
  arithmeticFunctions,
  bitwiseFunctions,
  branchFunctions,
  castFunctions,
  collationFunctions,
  collectionLibrary,
  comparisonFunctions,
  concatFunction,
  conditionalFunctions,
  constructorFunctions,
  datetimeLibrary,
  guardFunctions,
  hashFunctions,
  inFunction,
  introspectionFunctions,
  jsonLibrary,
  likeFunctions,
  logicFunctions,
  mathLibrary,
  partitionFunctions,
  pivotFunctions,
  searchFunctions,
  stringFunctions,
  subqueryFunctions,
  textLibrary,
  trimFunctions,
];

let byName: ReadonlyMap<string, FunctionDefinition> | undefined;

function definitions(): ReadonlyMap<string, FunctionDefinition> {
  return (byName ??= new Map(
    DEFINITIONS.flat().flatMap((definition) => definition.names.map((name) => [name, definition] as const)),
  ));
}

/** The function or operator of this name, in any letter case. */
export function findFunction(name: string): FunctionDefinition | undefined {
  return definitions().get(name.toLowerCase());
}

/** A function that is known to exist, because the analyzer has found it. */
export function functionNamed(name: string): FunctionDefinition {
  const definition = findFunction(name);
  if (!definition) throw new TypeError(`No function is registered as ${name}`);
  return definition;
}

/** The one name that a function has in resolved plans, whichever alias it was called by. */
export function canonicalName(name: string): string {
  const { names, resolvesTo } = functionNamed(name);
  return resolvesTo ?? names[0];
}

export function functionNames(): string[] {
  return [...definitions().keys()];
}
