import type { AggregateDefinition } from "./aggregate/definition.js";
import type { FunctionDefinition } from "./definition.js";
import type { Generator } from "./generator/generators.js";
import { coreFunctions } from "./scalar/core.js";
import type { WindowFunction } from "./window/definition.js";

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

/** Every built-in function and operator that is loaded, under each of its names. */
const registry = new Map<string, Entry>();
let isComplete = false;

function register(kind: FunctionKind, definitions: readonly Entry["definition"][]): void {
  for (const definition of definitions) {
    for (const name of definition.names) {
      if (registry.has(name)) throw new TypeError(`Two functions are registered as ${name}`);
      registry.set(name, { kind, definition });
    }
  }
}

register("scalar", Object.values(coreFunctions).flat(2));

export async function loadLibrary(): Promise<void> {
  const { library } = await import("./library.js");
  if (isComplete) return;
  for (const [kind, definitions] of Object.entries(library)) register(kind as FunctionKind, definitions);
  isComplete = true;
}

class LibraryNotLoaded extends Error {}

/** Runs work that looks up functions. If it needs one outside the core, loads the library and starts it again. */
export async function withLibrary<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof LibraryNotLoaded)) throw error;
    await loadLibrary();
    return work();
  }
}

export function isLibraryLoaded(): boolean {
  return isComplete;
}

export function findFunction<Kind extends FunctionKind>(kind: Kind, name: string): Definitions[Kind] | undefined {
  const entry = registry.get(name.toLowerCase());
  if (!entry && !isComplete) throw new LibraryNotLoaded(name);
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
  return [...registry].flatMap(([name, entry]) => (!kind || entry.kind === kind ? [name] : []));
}
