import { fixedVector, wordsOf, type FixedVector, type Vector } from "../../../columnar/vector.js";
import { widerType } from "../../../types/coercion.js";
import { INT, isIntegral } from "../../../types/sql-type.js";
import type { FunctionDefinition } from "../../definition.js";
import { intsOf, narrowed } from "../../kit/arrays.js";
import { infix } from "../../kit/display.js";
import { integral } from "../../kit/parameters.js";
import { likeFirst, scalar } from "../../kit/scalar.js";
import { allValid, strict, type Kernel } from "../../kit/strict.js";
import { incompatibleOperands } from "../../kit/unify.js";
import { operandTypes, wrongOperands } from "./signature.js";

type Operator = "&" | "|" | "^" | "~";

/** Bits are independent, so a BIGINT is processed as two 32-bit words. */
function bitwiseKernel(operator: Operator): Kernel {
  return (args) => {
    const { type } = args[0];
    const isLong = type.kind === "bigint";
    const [lefts, rights = lefts] = args.map(isLong ? (arg: Vector) => wordsOf((arg as FixedVector).values) : intsOf);
    const words = new Int32Array(lefts.length);
    for (let at = 0; at < words.length; at++) {
      const x = lefts[at];
      const y = rights[at];
      words[at] = operator === "&" ? x & y : operator === "|" ? x | y : operator === "^" ? x ^ y : ~x;
    }
    const valid = allValid(args);
    return isLong ? fixedVector(type, new BigInt64Array(words.buffer), valid) : narrowed(type, words, valid);
  };
}

function binary(operator: Operator): FunctionDefinition {
  return {
    names: [operator],
    arity: [2, 2],
    signature(call) {
      const [left, right] = operandTypes(call);
      const type = left.kind === "void" ? INT : widerType(left, right, call.settings.ansi);
      if (!type || (!isIntegral(type) && call.args[0].type.kind !== call.args[1].type.kind)) {
        throw incompatibleOperands(call);
      }
      if (!isIntegral(type)) throw wrongOperands(call, "integers");
      return { inputs: [type, type], result: type };
    },
    compile: ({ args }) => strict(args, bitwiseKernel(operator)),
    display: infix(operator),
  };
}

export const bitwiseFunctions: readonly FunctionDefinition[] = [
  binary("&"),
  binary("|"),
  binary("^"),
  scalar({
    names: ["~"],
    takes: [integral],
    returns: likeFirst,
    kernel: () => bitwiseKernel("~"),
    display: ([x]) => `~${x}`,
  }),
];
