import { allRows, takeVector } from "../../../columnar/take.js";
import { fixedVector, listVector, type ListVector, type Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { arrayOf, BOOLEAN, INT } from "../../../types/sql-type.js";
import type { FunctionDefinition, TypedArgument } from "../../definition.js";
import { booleans, flagsOf, presentFlags, trueFlags } from "../../kit/arrays.js";
import { allValid, strict } from "../../kit/strict.js";
import type { Rows } from "../../rows.js";
import { callLambda, elementParameter, lambdaAt, lambdaResult } from "./lambda-calls.js";
import { isPresent, keepItems, ownersOf, packed, sizeAt, zipped } from "./lists.js";
import { typedArrayAt } from "./signatures.js";

const elementAndIndex = lambdaAt(1, (call) => [
  elementParameter(typedArrayAt(call, 0)),
  { type: INT, nullable: false, optional: true },
]);

/** The lambda's result for every item of packed lists. */
function overItems(lambda: TypedArgument, rows: Rows, list: ListVector): Vector {
  const owners = ownersOf(list);
  const indices = () => owners.map((row, item) => item - list.offsets[row]);
  return callLambda(lambda, rows, owners, [() => list.items, () => fixedVector(INT, indices())]);
}

const transform: FunctionDefinition = {
  names: ["transform"],
  arity: [2, 2],
  lambdaParameters: elementAndIndex,
  signature(call) {
    const [array, { type, nullable }] = call.args;
    return { inputs: [typedArrayAt(call, 0), type], result: arrayOf(type, nullable), nullable: array.nullable };
  },
  compile:
    ({ args: [array, lambda], type }) =>
    (rows) => {
      const list = packed(array.evaluate(rows));
      return listVector(type, list.offsets, overItems(lambda, rows, list), list.valid);
    },
};

const filter: FunctionDefinition = {
  names: ["filter"],
  arity: [2, 2],
  lambdaParameters: elementAndIndex,
  signature(call) {
    const array = typedArrayAt(call, 0);
    return { inputs: [array, lambdaResult(call, 1)], result: array, nullable: call.args[0].nullable };
  },
  compile:
    ({ args: [array, lambda], type }) =>
    (rows) => {
      const list = packed(array.evaluate(rows));
      const flags = trueFlags(overItems(lambda, rows, list));
      return keepItems(list, type, (item) => flags[item] === 1);
    },
};

/** The running results of `exists` or `forall`. A `decisive` value settles a row, even after a null. */
class Verdicts {
  private readonly flags: Uint8Array;
  private readonly valid: Uint8Array;

  constructor(
    list: ListVector,
    private readonly decisive: 0 | 1,
  ) {
    this.flags = new Uint8Array(list.length).fill(decisive ^ 1);
    this.valid = presentFlags(list).slice();
  }

  isSettled(row: number): boolean {
    return this.flags[row] === this.decisive;
  }

  record(owners: Int32Array, answers: Vector): void {
    const flags = flagsOf(answers);
    for (let i = 0; i < owners.length; i++) {
      const row = owners[i];
      if (this.isSettled(row)) continue;
      if (!isPresent(answers, i)) this.valid[row] = 0;
      else if (flags[i] === this.decisive) [this.flags[row], this.valid[row]] = [this.decisive, 1];
    }
  }

  finish(): Vector {
    return booleans(this.flags, this.valid.includes(0) ? this.valid : null);
  }
}

/** Spark short-circuits, so items after the decisive one cannot fail. After an error, retry item by item. */
function decide(lambda: TypedArgument, rows: Rows, list: ListVector, decisive: 0 | 1): Vector {
  const verdicts = new Verdicts(list, decisive);
  try {
    verdicts.record(ownersOf(list), overItems(lambda, rows, list));
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    for (let index = 0, open = allRows(list.length); open.length > 0; index++) {
      open = open.filter((row) => index < sizeAt(list, row) && !verdicts.isSettled(row));
      const items = open.map((row) => list.offsets[row] + index);
      verdicts.record(open, callLambda(lambda, rows, open, [() => takeVector(list.items, items)]));
    }
  }
  return verdicts.finish();
}

function quantifier(name: string, decisive: 0 | 1): FunctionDefinition {
  return {
    names: [name],
    arity: [2, 2],
    lambdaParameters: lambdaAt(1, (call) => [elementParameter(typedArrayAt(call, 0))]),
    signature: (call) => ({ inputs: [typedArrayAt(call, 0), lambdaResult(call, 1)], result: BOOLEAN }),
    compile:
      ({ args: [array, lambda] }) =>
      (rows) =>
        decide(lambda, rows, packed(array.evaluate(rows)), decisive),
  };
}

const zipWith: FunctionDefinition = {
  names: ["zip_with"],
  arity: [3, 3],
  lambdaParameters: lambdaAt(2, (call) =>
    [0, 1].map((at) => ({ type: typedArrayAt(call, at).element, nullable: true })),
  ),
  signature(call) {
    const [left, right, { type, nullable }] = call.args;
    const inputs = [typedArrayAt(call, 0), typedArrayAt(call, 1), type];
    return { inputs, result: arrayOf(type, nullable), nullable: left.nullable || right.nullable };
  },
  compile:
    ({ args: [left, right, lambda], type }) =>
    (rows) =>
      strict([left, right], (lists) => {
        const { offsets, sides } = zipped(lists as ListVector[]);
        const owners = ownersOf({ offsets, length: rows.length });
        const items = callLambda(lambda, rows, owners, [() => sides[0], () => sides[1]]);
        return listVector(type, offsets, items, allValid(lists));
      })(rows),
};

export const arrayLambdaFunctions: readonly FunctionDefinition[] = [
  transform,
  filter,
  quantifier("exists", 1),
  quantifier("forall", 0),
  zipWith,
];
