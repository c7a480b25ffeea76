import type { AggregateDefinition } from "./aggregate/definition.js";
import { aggregateFunctions } from "./aggregate/index.js";
import type { FunctionDefinition } from "./definition.js";
import { generators, type Generator } from "./generator/generators.js";
import { scalarFunctions } from "./scalar/index.js";
import type { WindowFunction } from "./window/definition.js";
import { offsetFunctions } from "./window/offsets.js";
import { rankingFunctions } from "./window/ranking.js";

interface Definitions {
  readonly scalar: FunctionDefinition;
  readonly aggregate: AggregateDefinition;
  readonly window: WindowFunction;
  readonly generator: Generator;
}

type FunctionKind = keyof Definitions;

interface Entry {
  readonly kind: FunctionKind;
  readonly definition: Definitions[FunctionKind];
}

let byName: Map<string, Entry> | undefined;

/** Every built-in function and operator, under each of its names. */
function registry(): ReadonlyMap<string, Entry> {
  if (byName) return byName;
  const entries = new Map<string, Entry>();
  function register<Kind extends FunctionKind>(kind: Kind, definitions: readonly Definitions[Kind][]): void {
    for (const definition of definitions) {
      for (const name of definition.names) {
        if (entries.has(name)) throw new TypeError(`Two functions are registered as ${name}`);
        entries.set(name, { kind, definition });
      }
    }
  }
  register("scalar", Object.values(scalarFunctions).flat(2));
  register("aggregate", aggregateFunctions.flat());
  register("window", [...rankingFunctions, ...offsetFunctions]);
  register("generator", generators);
  return (byName = entries);
}

export function findFunction<Kind extends FunctionKind>(kind: Kind, name: string): Definitions[Kind] | undefined {
  const entry = registry().get(name.toLowerCase());
  return entry?.kind === kind ? (entry.definition as Definitions[Kind]) : undefined;
}

/** A function that is known to exist, because the analyzer has resolved it. */
export function functionNamed<Kind extends FunctionKind>(kind: Kind, name: string): Definitions[Kind] {
  const definition = findFunction(kind, name);
  if (!definition) throw new TypeError(`No ${kind} function is registered as ${name}`);
  return definition;
}

/** The name that resolved plans use for a scalar function, given any of its aliases. */
export function canonicalName(name: string): string {
  const { names, resolvesTo } = functionNamed("scalar", name);
  return resolvesTo ?? names[0];
}

export function functionNames(kind?: FunctionKind): string[] {
  return [...registry()].flatMap(([name, entry]) => (!kind || entry.kind === kind ? [name] : []));
}
