import { implicitCastTarget } from "../../types/implicit-cast.js";
import { BINARY, BOOLEAN, INT, isIntegral, STRING, type SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { UntypedCall } from "../definition.js";
import { mismatch, typeLabel, wrongArgument } from "./mismatch.js";

/** The accepted input types at one position. `Held` is the JavaScript type that a row-wise body receives. */
export interface Parameter<Held extends Value | undefined = Value | undefined> {
  /** Completes the sentence "the argument must be ...". */
  readonly wanted: string;
  /** The target of the argument's implicit cast, or `undefined` if the type is rejected. */
  accept(type: SqlType, ansi: boolean): SqlType | undefined;
  readonly optional?: boolean;
  /** A phantom field that only carries `Held`. */
  readonly held?: readonly [Held];
}

/** Accepts these kinds of type unchanged, and casts any other to the first that Spark's implicit casts allow. */
export function oneOf<Held extends Value>(...types: readonly SqlType[]): Parameter<Held> {
  return {
    wanted: types.map(typeLabel).join(" or "),
    accept: (from, ansi) =>
      types.some(({ kind }) => kind === from.kind) ? from : implicitCastTarget(from, types, ansi),
  };
}

/** Accepts the types that pass `test`. The only implicit cast is from an untyped NULL to `forNull`. */
export function only<Held extends Value>(
  wanted: string,
  test: (type: SqlType) => boolean,
  forNull?: SqlType,
): Parameter<Held> {
  return { wanted, accept: (type) => (test(type) ? type : type.kind === "void" ? forNull : undefined) };
}

export function optional<Held extends Value>(parameter: Parameter<Held>): Parameter<Held | undefined> {
  return { ...parameter, optional: true };
}

export const anything = only<Value>("anything", () => true);
export const boolean = oneOf<boolean>(BOOLEAN);
export const int = oneOf<number>(INT);
export const string = oneOf<string>(STRING);
export const stringOrBinary = oneOf<string | Uint8Array>(STRING, BINARY);
export const integral = only<number | bigint>("an integer", isIntegral, INT);
export const numeric: Parameter<number | bigint> = {
  wanted: "a number",
  accept: (type, ansi) => implicitCastTarget(type, "numeric", ansi),
};

/** The target type of an argument's implicit cast. Throws if there is none. */
export function inputType(call: UntypedCall, position: number, parameter: Parameter): SqlType {
  const type = parameter.accept(call.args[position].type, call.settings.ansi);
  if (!type) throw wrongArgument(call, position, parameter.wanted);
  return type;
}

/** The value of an argument that must be foldable, or `fallback` if it was omitted. */
export function constantArgument(call: UntypedCall, position: number, meaning: string, fallback: Value): Value {
  if (position >= call.args.length) return fallback;
  const { constant } = call.args[position];
  if (constant === undefined) throw mismatch("NON_FOLDABLE_INPUT", call, `${meaning} must be a constant`);
  return constant;
}

export function checkPositive(call: UntypedCall, value: Value, meaning: string): void {
  if (Number(value) <= 0) throw mismatch("VALUE_OUT_OF_RANGE", call, `${meaning} must be positive, not ${value}`);
}
