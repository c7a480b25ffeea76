import { dictionaryVector } from "../../../columnar/dictionary.js";
import type { Vector } from "../../../columnar/vector.js";
import { BOOLEAN, isNumeric, sameType, type SqlType } from "../../../types/sql-type.js";
import { converter, nullableAs } from "../../cast/compile.js";
import type { FunctionDefinition, UntypedCall } from "../../definition.js";
import { booleans, presentFlags } from "../../kit/arrays.js";
import { infix, prefix } from "../../kit/display.js";
import { strict } from "../../kit/strict.js";
import { comparedAs, sameShape } from "../../kit/unify.js";
import { compare, EQUAL, GREATER, LESS } from "./compare.js";
import { shortCircuit } from "./logic.js";

/** The types of two operands that are tested for equality. Outside ANSI mode, a boolean may equal a number. */
export function equalityInputs(call: UntypedCall): SqlType[] {
  const types = call.args.map(({ type }) => type);
  const number = !call.settings.ansi && types.some(({ kind }) => kind === "boolean") && types.find(isNumeric);
  return number ? [number, number] : orderingInputs(call);
}

function orderingInputs(call: UntypedCall): SqlType[] {
  const common = comparedAs(call, call.args[0], call.args[1]);
  return call.args.map(({ type }) => (sameShape(type, common) ? type : common));
}

function comparison(names: string[], outcomes: number, inputsOf = orderingInputs): FunctionDefinition {
  return {
    names,
    comparison: { padsChar: true },
    arity: [2, 2],
    signature: (call) => ({ inputs: inputsOf(call), result: BOOLEAN }),
    compile: ({ args }) => strict(args, ([left, right]) => compare(outcomes, left, right)),
    display: infix(names[0]),
  };
}

function nullSafeEqual(left: Vector, right: Vector): Vector {
  const { values, valid } = compare(EQUAL, left, right);
  if (!valid) return booleans(values);
  const lefts = presentFlags(left);
  const rights = presentFlags(right);
  for (let row = 0; row < values.length; row++) {
    values[row] = (values[row] & valid[row]) | ((lefts[row] | rights[row]) ^ 1);
  }
  return booleans(values);
}

export const nullSafeEquality: FunctionDefinition = {
  names: ["<=>", "equal_null"],
  comparison: { padsChar: true },
  arity: [2, 2],
  signature: (call) => ({ inputs: equalityInputs(call), result: BOOLEAN, nullable: false }),
  compile:
    ({ args: [left, right] }) =>
    (rows) =>
      nullSafeEqual(left.evaluate(rows), right.evaluate(rows)),
  display: (args, { name }) => (name === "<=>" ? infix(name)(args) : prefix(name, args)),
};

/** The value is evaluated once, but is coerced separately for each bound. */
const between: FunctionDefinition = {
  names: ["between"],
  comparison: { padsChar: false },
  arity: [3, 3],
  signature(call) {
    const [value, ...bounds] = call.args;
    const [low, high] = bounds.map((bound) => comparedAs(call, value, bound));
    const nullable = nullableAs(value, low, call.settings) || nullableAs(value, high, call.settings) || undefined;
    return { inputs: [sameType(low, high) ? low : value.type, low, high], result: BOOLEAN, nullable };
  },
  compile({ args: [value, low, high], settings }) {
    const [likeLow, likeHigh] = [low, high].map(({ type }) => converter(value.type, type, settings));
    return (rows) => {
      const values = value.evaluate(rows);
      const above = compare(GREATER | EQUAL, likeLow(values), low.evaluate(rows));
      return shortCircuit(false, rows, [
        () => above,
        (open) => compare(LESS | EQUAL, likeHigh(dictionaryVector(values, open.positions)), high.evaluate(open.rows)),
      ]);
    };
  },
};

export const comparisonFunctions: readonly FunctionDefinition[] = [
  comparison(["=", "=="], EQUAL, equalityInputs),
  { ...comparison(["!=", "<>"], LESS | GREATER, equalityInputs), display: (args) => `(NOT ${infix("=")(args)})` },
  comparison(["<"], LESS),
  comparison(["<="], LESS | EQUAL),
  comparison([">"], GREATER),
  comparison([">="], GREATER | EQUAL),
  nullSafeEquality,
  between,
];
