import { concatVectors } from "../../../columnar/concat.js";
import { takeVector } from "../../../columnar/take.js";
import { bothValid, type Vector } from "../../../columnar/vector.js";
import { DOUBLE, FLOAT } from "../../../types/sql-type.js";
import { converter, nullableAs } from "../../cast/compile.js";
import type { FunctionDefinition, Signature, UntypedCall } from "../../definition.js";
import { inverted } from "../../../columnar/flags.js";
import { doublesOf, presentFlags, trueFlags } from "../../kit/arrays.js";
import { checkOrderable } from "../../kit/mismatch.js";
import { inputType, oneOf } from "../../kit/parameters.js";
import { merge, Selection, type PartialResult } from "../../kit/selection.js";
import { unify } from "../../kit/unify.js";
import { evaluateAll } from "../../rows.js";
import { compare, EQUAL, GREATER, LESS } from "./compare.js";
import { equalityInputs } from "./comparisons.js";

/** The signature of a function that picks one of its arguments, and is null only when all are. */
function pickSignature(call: UntypedCall, promoteStrings: boolean): Signature {
  const result = unify(call, call.args, { promoteStrings });
  return {
    inputs: call.args.map(() => result),
    result,
    nullable: call.args.every((arg) => nullableAs(arg, result, call.settings)),
  };
}

export const coalesce: FunctionDefinition = {
  names: ["coalesce"],
  arity: [1, Infinity],
  signature: (call) => pickSignature(call, true),
  compile:
    ({ args, type }) =>
    (rows) => {
      const parts: PartialResult[] = [];
      let open = Selection.all(rows);
      for (let position = 0; position < args.length && open.length > 0; position++) {
        const part = open.evaluate(args[position].evaluate);
        parts.push(part);
        if (!part.vector.valid) break;
        open = open.whereNot(part.vector.valid);
      }
      return merge(type, rows.length, parts);
    },
};

export const nullIf: FunctionDefinition = {
  names: ["nullif"],
  comparison: { padsChar: false },
  arity: [2, 2],
  signature: (call) => ({
    inputs: [call.args[0].type, equalityInputs(call)[1]],
    result: call.args[0].type,
    nullable: true,
  }),
  compile({ args: [value, unwanted], settings }) {
    const convert = converter(value.type, unwanted.type, settings);
    return (rows) => {
      const values = value.evaluate(rows);
      const equal = trueFlags(compare(EQUAL, convert(values), unwanted.evaluate(rows)));
      return { ...values, valid: bothValid(values.valid, inverted(equal)) };
    };
  },
};

function extreme(name: string, better: number): FunctionDefinition {
  const pick = (best: Vector, next: Vector): Vector => {
    const wins = trueFlags(compare(better, next, best));
    const hasBest = presentFlags(best);
    const sources = new Int32Array(best.length);
    for (let row = 0; row < sources.length; row++) sources[row] = row + (wins[row] | (hasBest[row] ^ 1)) * best.length;
    return takeVector(concatVectors([best, next]), sources);
  };
  return {
    names: [name],
    arity: [2, Infinity],
    signature(call) {
      const signature = pickSignature(call, false);
      checkOrderable(call, signature.result);
      return signature;
    },
    compile: (call) => (rows) => evaluateAll(call.args, rows).reduce(pick),
  };
}

export const conditionalFunctions: readonly FunctionDefinition[] = [
  coalesce,
  { ...coalesce, names: ["nvl", "ifnull"], resolvesTo: "coalesce", arity: [2, 2] },
  nullIf,
  extreme("greatest", GREATER),
  extreme("least", LESS),
];

export const nanvl: FunctionDefinition = {
  names: ["nanvl"],
  arity: [2, 2],
  signature(call) {
    const types = call.args.map((_, position) => inputType(call, position, oneOf(DOUBLE, FLOAT)));
    const result =
      types[0].kind === "float" && (types[1].kind === "float" || call.args[1].type.kind === "void") ? FLOAT : DOUBLE;
    return { inputs: [result, result], result };
  },
  compile:
    ({ args: [first, fallback], type }) =>
    (rows) => {
      const part = Selection.all(rows).evaluate(first.evaluate);
      const values = doublesOf(part.vector);
      const flags = new Uint8Array(values.length);
      for (let row = 0; row < flags.length; row++) flags[row] = +Number.isNaN(values[row]);
      const missing = Selection.all(rows).where(bothValid(flags, part.vector.valid));
      return missing.length ? merge(type, rows.length, [part, missing.evaluate(fallback.evaluate)]) : part.vector;
    },
};
