import { aggregateNames } from "../../engine/aggregation/registry.js";
import { findFunction, functionNamed, functionNames, isSparkFunction } from "../../engine/functions/registry.js";
import { windowFunctionNames } from "../../engine/windows/registry.js";
import type { Call } from "../../plan/expression.js";
import { constant, type TypedExpression } from "../../plan/typed-expression.js";
import { SparkError, unsupported } from "../../types/errors.js";
import type { Settings } from "../../types/settings.js";
import { STRING } from "../../types/sql-type.js";
import { quoteName, suggest } from "../names.js";
import { generatorNames } from "../reshaping/generators.js";
import { applyFunction } from "./apply-function.js";
import { reconcileCollations } from "./collation.js";
import { fitComparedLiterals } from "./comparisons.js";
import { strengthOfCall } from "./strength.js";
import type { Term } from "./term.js";

/** Functions of the registry that only the analyzer may apply. */
function isInternal(name: string): boolean {
  return name.startsWith("internal:") || name === "cast" || name === "try_cast";
}

export function checkCallable(name: string): void {
  if (name === "struct" || (findFunction(name) && !isInternal(name))) return;
  if (isSparkFunction(name)) throw unsupported(`the function ${name}`);
  const known = [...functionNames(), ...aggregateNames(), ...windowFunctionNames(), ...generatorNames()].filter(
    (other) => /^\w+$/.test(other) && !isInternal(other),
  );
  throw new SparkError("UNRESOLVED_ROUTINE", `There is no function called ${quoteName(name)}.${suggest(name, known)}`);
}

export function checkArity(name: string, [least, most]: readonly [number, number], count: number): void {
  if (count >= least && count <= most) return;
  const expected = least === most ? `${least}` : most === Infinity ? `${least} or more` : `${least} to ${most}`;
  const message = `${quoteName(name)} takes ${expected} ${expected === "1" ? "argument" : "arguments"}, not ${count}.`;
  throw new SparkError("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", message);
}

export function resolveCall(call: Call, args: readonly Term[], settings: Settings): Term {
  const { name } = call;
  if (name === "struct") return structTerm(args, settings);
  checkArity(name, functionNamed(name).arity, args.length);
  const fitted = fitComparedLiterals(name, args, settings);
  return callTerm(call, args, reconcileCollations(name, fitted, settings), settings);
}

/** Applies a function to `values`. The column is named after `args`, which are those values as they were written. */
export function callTerm(
  { name, origin }: Call,
  args: readonly Term[],
  values: readonly TypedExpression[],
  settings: Settings,
): Term {
  const definition = functionNamed(name);
  const value = applyFunction(name, values, settings, origin);
  const describe = () => {
    const texts = args.filter((arg) => !arg.isSeed).map((arg) => arg.describe());
    const inputs = value.args.toArray().map(({ type }) => type);
    return definition.display?.(texts, { name, type: value.type, inputs }) ?? `${name}(${texts.join(", ")})`;
  };
  return { value, describe, strength: strengthOfCall(name, args) };
}

/** `struct(a, b + 1)` is `named_struct('a', a, 'col2', b + 1)`. */
export function structTerm(fields: readonly Term[], settings: Settings): Term {
  const named = fields.map(({ name, fieldName, value }, i) => [name ?? fieldName ?? `col${i + 1}`, value] as const);
  return {
    value: namedStruct(named, settings),
    describe: () => `struct(${fields.map((field) => field.describe()).join(", ")})`,
    strength: strengthOfCall("struct", fields),
  };
}

export function namedStruct(fields: readonly (readonly [string, TypedExpression])[], settings: Settings) {
  const values = fields.flatMap(([name, value]) => [constant(STRING, name), value]);
  return applyFunction("named_struct", values, settings);
}
