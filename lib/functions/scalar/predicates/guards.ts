import { repeatValue, valueReader } from "../../../columnar/values.js";
import type { Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { BOOLEAN, INT, STRING, VOID } from "../../../types/sql-type.js";
import { converter, nullableAs } from "../../cast/compile.js";
import type { Argument, FunctionDefinition, TypedArgument, UntypedCall } from "../../definition.js";
import { booleans, presentFlags, trueFlags } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { boolean, inputType, string } from "../../kit/parameters.js";
import { Selection } from "../../kit/selection.js";
import { unify } from "../../kit/unify.js";
import { branch } from "./branches.js";
import { coalesce, nullIf } from "./conditionals.js";

const nvl2: FunctionDefinition = {
  names: ["nvl2"],
  arity: [3, 3],
  signature(call) {
    const choices = call.args.slice(1);
    const result = unify(call, choices);
    return {
      inputs: [call.args[0].type, result, result],
      result,
      nullable: choices.some((arg) => nullableAs(arg, result, call.settings)),
    };
  },
  compile(call) {
    const [tested, ...choices] = call.args;
    const isPresent: TypedArgument = {
      type: BOOLEAN,
      nullable: false,
      constant: undefined,
      evaluate: (rows) => booleans(presentFlags(tested.evaluate(rows))),
    };
    return branch({ ...call, args: [isPresent, ...choices] });
  },
};

const ZERO: Argument = { type: INT, nullable: false, constant: 0 };

/** Defines a unary function as a binary one whose second argument is 0. */
function againstZero(name: string, definition: FunctionDefinition): FunctionDefinition {
  const signatureOf = (call: UntypedCall) => definition.signature({ ...call, args: [call.args[0], ZERO] });
  return {
    names: [name],
    arity: [1, 1],
    signature(call) {
      const signature = signatureOf(call);
      return { ...signature, inputs: signature.inputs.slice(0, 1) };
    },
    compile(call) {
      const type = signatureOf(call).inputs[1];
      const convert = converter(INT, type, call.settings);
      const zero: TypedArgument = {
        type,
        nullable: false,
        constant: undefined,
        evaluate: (rows) => convert(repeatValue(INT, 0, rows.length)),
      };
      return definition.compile({ ...call, args: [call.args[0], zero] });
    },
  };
}

function raise(messages: Vector): never {
  throw new SparkError("USER_RAISED_EXCEPTION", (valueReader(messages)(0) as string | null) ?? "null");
}

const raiseError: FunctionDefinition = {
  names: ["raise_error"],
  arity: [1, 1],
  signature: (call) => ({ inputs: [inputType(call, 0, string)], result: VOID, nullable: true }),
  compile:
    ({ args }) =>
    (rows) =>
      rows.length ? raise(args[0].evaluate(rows)) : repeatValue(VOID, null, 0),
  display: ([message]) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${message}))`,
};

const assertTrue: FunctionDefinition = {
  names: ["assert_true"],
  arity: [1, 2],
  signature: (call) => ({
    inputs: call.args.map((_, position) => inputType(call, position, position ? string : boolean)),
    result: VOID,
    nullable: true,
  }),
  compile:
    ({ args }) =>
    (rows) => {
      const failing = Selection.all(rows).whereNot(trueFlags(args[0].evaluate(rows)));
      if (failing.length === 0) return repeatValue(VOID, null, rows.length);
      return raise(
        args.length > 1
          ? args[1].evaluate(failing.rows)
          : repeatValue(STRING, "The condition of `assert_true` does not hold.", 1),
      );
    },
  display: ([condition, message = `'${condition}' is not true!`]) => prefix("assert_true", [condition, message]),
};

export const guardFunctions: readonly FunctionDefinition[] = [
  nvl2,
  againstZero("nullifzero", nullIf),
  againstZero("zeroifnull", coalesce),
  raiseError,
  assertTrue,
];
