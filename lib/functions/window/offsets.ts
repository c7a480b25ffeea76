import { SparkError } from "../../common/errors.js";
import { implicitCastTarget } from "../../types/implicit-cast.js";
import { INT, type SqlType } from "../../types/sql-type.js";
import { nullableAs } from "../cast/compile.js";
import type { UntypedCall } from "../definition.js";
import { typeLabel, wrongArgument } from "../kit/mismatch.js";
import { boolean, checkPositive, constantArgument, inputType, int } from "../kit/parameters.js";
import type { FrameKernel, WindowFunction } from "./definition.js";
import { nthKernel } from "./kernels/picking.js";

const DEFAULT_VALUE = 2;

function ignoresNulls(call: UntypedCall, position: number): boolean {
  return constantArgument(call, position, "whether to ignore nulls", false) === true;
}

/** `direction` is 1 for `lead` and -1 for `lag`. */
function neighbour(name: string, direction: 1 | -1): WindowFunction {
  return {
    names: [name],
    arity: [1, 4],
    frame: "own",
    ignoreNullsArgument: 3,
    signature(call) {
      const { args, settings } = call;
      const { type, nullable } = args[0];
      const inputAt = [() => type, offsetType, defaultType, () => inputType(call, 3, boolean)];
      const inputs = args.map((_, position) => inputAt[position](call));
      ignoresNulls(call, 3);
      const nullByDefault = args.length <= DEFAULT_VALUE || nullableAs(args[DEFAULT_VALUE], type, settings);
      return { inputs, result: type, nullable: nullable || nullByDefault };
    },
    display: ([value, offset = "1", fallback = "NULL"]) => `${name}(${value}, ${offset}, ${fallback})`,
    compile(call) {
      const offset = direction * (constantArgument(call, 1, "the offset", 1) as number);
      const hasDefault = call.args.length > DEFAULT_VALUE && call.args[DEFAULT_VALUE].constant !== null;
      return neighbourKernel(offset, ignoresNulls(call, 3), hasDefault ? DEFAULT_VALUE : undefined);
    },
  };
}

function offsetType(call: UntypedCall): SqlType {
  const { type, constant } = call.args[1];
  if (type.kind === "int" && constant !== undefined && constant !== null) return INT;
  inputType(call, 1, int);
  throw new SparkError("_LEGACY_ERROR_TEMP_1035", `The offset of \`${call.name}\` must be a constant INT.`);
}

function defaultType(call: UntypedCall): SqlType {
  const [{ type }, { type: given }] = [call.args[0], call.args[DEFAULT_VALUE]];
  if (given.kind === "void" || implicitCastTarget(given, [type], call.settings.ansi)) return type;
  throw wrongArgument(call, DEFAULT_VALUE, typeLabel(type));
}

function neighbourKernel(offset: number, ignoreNulls: boolean, fallback: number | undefined): FrameKernel {
  if (!ignoreNulls || offset === 0) return { ...nthKernel(1, false, fallback), ownFrame: [offset, offset] };
  return { ...nthKernel(offset, true, fallback), ownFrame: offset > 0 ? [1, Infinity] : [-Infinity, -1] };
}

const nthValue: WindowFunction = {
  names: ["nth_value"],
  arity: [2, 3],
  ignoreNullsArgument: 2,
  signature(call) {
    const { type } = call.args[0];
    const inputs = call.args.map((_, position) =>
      position === 0 ? type : inputType(call, position, position === 1 ? int : boolean),
    );
    checkPositive(call, constantArgument(call, 1, "the offset", 1), "the offset");
    ignoresNulls(call, 2);
    return { inputs, result: type, nullable: true };
  },
  display: ([value, offset, ignoreNulls]) =>
    `nth_value(${value}, ${offset})${ignoreNulls === "true" ? " ignore nulls" : ""}`,
  compile: (call) => nthKernel(call.args[1].constant as number, ignoresNulls(call, 2)),
};

export const offsetFunctions: readonly WindowFunction[] = [neighbour("lag", -1), neighbour("lead", 1), nthValue];
