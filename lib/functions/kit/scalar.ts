import type { Vector } from "../../columnar/vector.js";
import { unsupported } from "../../common/errors.js";
import { containsType, type SqlType } from "../../types/sql-type.js";
import type { Value } from "../../types/value.js";
import type { FunctionDefinition, TypedCall, UntypedCall } from "../definition.js";
import { inputType, type Parameter } from "./parameters.js";
import { rowWise, type RowBody } from "./row-wise.js";
import { strict, type Kernel } from "./strict.js";

type Values<Takes extends readonly Parameter[]> = {
  [Position in keyof Takes]: Takes[Position] extends Parameter<infer Held> ? Held : never;
};

interface Declaration<Takes extends readonly Parameter[]> extends Pick<FunctionDefinition, "names" | "display"> {
  readonly takes: Takes;
  readonly returns: SqlType | ((inputs: readonly SqlType[]) => SqlType);
  /** Set when non-null arguments can give a null result. */
  readonly nullable?: true;
  /** Whether the function supports the arguments' collations. By default it rejects all but UTF8_BINARY. */
  readonly honoursCollation?: true | ((call: UntypedCall) => boolean);
}

type Body<Takes extends readonly Parameter[]> =
  /** Computes one row. Never called with a null. */
  | { row(...values: Values<Takes>): Value }
  /** Returns a `row` function specialised for the call's types, constant arguments or settings. */
  | { prepare(call: TypedCall): (...values: Values<Takes>) => Value }
  /** Computes whole vectors, including null rows. */
  | { kernel(call: TypedCall): Kernel };

/**
 * Defines a null-intolerant function: the result is null wherever an argument is.
 *
 * @example
 * ```ts
 * scalar({ names: ["repeat"], takes: [string, int], returns: likeFirst, row: (s, n) => s.repeat(Math.max(n, 0)) });
 * ```
 */
export function scalar<const Takes extends readonly Parameter[]>(
  declaration: Declaration<Takes> & Body<Takes>,
): FunctionDefinition {
  const { names, takes, returns, nullable, honoursCollation, display } = declaration;
  return {
    names,
    display,
    arity: [takes.filter(({ optional }) => !optional).length, takes.length],
    signature(call) {
      const inputs = call.args.map((_, position) => inputType(call, position, takes[position]));
      if (honoursCollation !== true && !honoursCollation?.(call)) refuseCollations(call.name, inputs);
      return { inputs, result: typeof returns === "function" ? returns(inputs) : returns, nullable };
    },
    compile: (call) => strict(call.args, kernelOf(declaration, call)),
  };
}

/** For `returns`: the type of the first argument, with its collation or precision. */
export const likeFirst = (inputs: readonly SqlType[]): SqlType => inputs[0];

function kernelOf<Takes extends readonly Parameter[]>(body: Body<Takes>, call: TypedCall): (args: Vector[]) => Vector {
  if ("kernel" in body) return body.kernel(call);
  return rowWise(call, ("row" in body ? body.row : body.prepare(call)) as unknown as RowBody);
}

function refuseCollations(name: string, inputs: readonly SqlType[]): void {
  const isCollated = (type: SqlType) => type.kind === "string" && type.collation !== "UTF8_BINARY";
  if (inputs.some((input) => containsType(input, isCollated))) throw unsupported(`\`${name}\` under this collation`);
}
