import { fixedVector, wordsOf, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { fitsPrecision } from "../../../types/decimal.js";
import { implicitCastTarget } from "../../../types/implicit-cast.js";
import { BIGINT, decimalOf, DOUBLE, isFloating, MAX_DECIMAL_PRECISION, type SqlType } from "../../../types/sql-type.js";
import { bitsOf, clamp } from "../../cast/to-integer.js";
import type { FunctionDefinition, Signature, TypedCall, UntypedCall } from "../../definition.js";
import { doublesOf, narrowed } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { mismatch, typeLabel } from "../../kit/mismatch.js";
import { inputType, int, numeric, type Parameter } from "../../kit/parameters.js";
import { rowWise } from "../../kit/row-wise.js";
import { allValid, strict, type Kernel } from "../../kit/strict.js";
import { roundDoubles, roundExact, type RoundingMode } from "./rounding-modes.js";

const decimal: Parameter = { wanted: "a DECIMAL", accept: (type, ansi) => implicitCastTarget(type, "decimal", ansi) };

const wholeable: Parameter = {
  wanted: "a number",
  accept: (type, ansi) =>
    type.kind === "decimal" || type.kind === "bigint" ? type : implicitCastTarget(type, DOUBLE, ansi),
};

function scaleOf(call: UntypedCall): number {
  if (call.args.length === 1) return 0;
  const { constant, type } = call.args[1];
  if (constant === undefined) throw mismatch("NON_FOLDABLE_INPUT", call, "the scale must be a constant");
  return Math.trunc(Number(constant) / (type.kind === "decimal" ? 10 ** type.scale : 1)) || 0;
}

/** A decimal gains a digit, because 9.9 may become 10. */
function roundedType(type: SqlType, scale: number): SqlType {
  if (type.kind !== "decimal") return type;
  const whole = type.precision - type.scale + 1;
  const kept = Math.max(Math.min(type.scale, scale), 0);
  return decimalOf(Math.min(Math.max(whole + kept, 1 - scale), MAX_DECIMAL_PRECISION), kept);
}

function scaledSignature(call: UntypedCall, parameter: Parameter): Signature {
  const inputs = call.args.map((_, position) => inputType(call, position, position ? int : parameter));
  return { inputs, result: roundedType(inputs[0], scaleOf(call)), nullable: true };
}

function roundingKernel(call: TypedCall, mode: RoundingMode): Kernel {
  const { type, args, settings } = call;
  const scale = scaleOf(call);
  const from = args[0].type;
  if (from.kind === "decimal" && type.kind === "decimal") {
    return rowWise(call, (value) => {
      const rounded = roundExact(value as bigint, from.scale, scale, mode);
      if (fitsPrecision(rounded, type.precision)) return rounded;
      const condition = `NUMERIC_VALUE_OUT_OF_RANGE.${scale < 0 ? "WITHOUT" : "WITH"}_SUGGESTION`;
      throw new SparkError(condition, `The rounded value does not fit ${typeLabel(type)}.`);
    });
  }
  if (isFloating(type))
    return (vectors) => narrowed(type, roundDoubles(doublesOf(vectors[0]), scale, mode), allValid(vectors));
  if (scale >= 0) return (vectors) => ({ ...vectors[0], valid: allValid(vectors) });
  return rowWise(call, (value) => {
    const rounded = roundExact(BigInt(value as number | bigint), 0, scale, mode);
    const wrapped = BigInt.asIntN(bitsOf(type), rounded);
    if (settings.ansi && wrapped !== rounded) {
      throw new SparkError("ARITHMETIC_OVERFLOW", `The rounded value ${rounded} does not fit ${typeLabel(type)}.`);
    }
    return type.kind === "bigint" ? wrapped : Number(wrapped);
  });
}

function toNearest(name: string, mode: RoundingMode): FunctionDefinition {
  return {
    names: [name],
    arity: [1, 2],
    signature: (call) => scaledSignature(call, numeric),
    compile: (call) => strict(call.args, roundingKernel(call, mode)),
    display: ([value, scale = "0"]) => prefix(name, [value, scale]),
  };
}

function wholeNumbers(vector: Vector, mode: RoundingMode, ansi: boolean): Vector {
  const values = doublesOf(vector);
  const longs = new BigInt64Array(values.length);
  const words = wordsOf(longs);
  for (let row = 0; row < values.length; row++) {
    const whole = mode === "floor" ? Math.floor(values[row]) : Math.ceil(values[row]);
    if (Math.abs(whole) < 2 ** 63) {
      words[2 * row] = whole;
      words[2 * row + 1] = Math.floor(whole / 2 ** 32);
    } else if (ansi && (whole >= 2 ** 63 || whole < -(2 ** 63)) && vector.valid?.[row] !== 0) {
      throw new SparkError("ARITHMETIC_OVERFLOW", `The rounded value ${whole} does not fit BIGINT.`);
    } else longs[row] = clamp(whole, 64);
  }
  return fixedVector(BIGINT, longs, vector.valid);
}

function directed(names: string[], mode: RoundingMode): FunctionDefinition {
  return {
    names,
    arity: [1, 2],
    signature(call) {
      if (call.args.length === 2) {
        const { type, constant } = call.args[1];
        if (type.kind !== "int" || typeof constant !== "number") {
          throw new SparkError("NON_FOLDABLE_ARGUMENT", `The scale of \`${call.name}\` must be a constant INT.`);
        }
        return scaledSignature(call, decimal);
      }
      const input = inputType(call, 0, wholeable);
      const result = input.kind !== "decimal" ? BIGINT : input.scale === 0 ? input : roundedType(input, 0);
      return { inputs: [input], result, nullable: true };
    },
    compile: (call) =>
      strict(
        call.args,
        call.args[0].type.kind === "double"
          ? ([vector]) => wholeNumbers(vector, mode, call.settings.ansi)
          : roundingKernel(call, mode),
      ),
    display: (args, { name }) => prefix(args.length === 1 && name === names[0] ? name.toUpperCase() : name, args),
  };
}

export const roundingFunctions: readonly FunctionDefinition[] = [
  toNearest("round", "halfUp"),
  toNearest("bround", "halfEven"),
  directed(["ceil", "ceiling"], "ceiling"),
  directed(["floor"], "floor"),
];
