import { keyComparator } from "../../../columnar/sort/comparator.js";
import { allRows, takeVector } from "../../../columnar/take.js";
import type { ListVector, Vector } from "../../../columnar/vector.js";
import { SparkError } from "../../../common/errors.js";
import { BOOLEAN, INT } from "../../../types/sql-type.js";
import type { FunctionDefinition, TypedArgument } from "../../definition.js";
import { flagsOf, intsOf } from "../../kit/arrays.js";
import { prefix } from "../../kit/display.js";
import { checkOrderable, mismatch } from "../../kit/mismatch.js";
import { inputType, only } from "../../kit/parameters.js";
import { allValid, strict } from "../../kit/strict.js";
import type { Rows } from "../../rows.js";
import { sortRange } from "./equal-items.js";
import { callLambda, elementParameter, lambdaAt } from "./lambda-calls.js";
import { packed } from "./lists.js";
import { mergeSortTogether } from "./merge-sort.js";
import { arrayAt, typedArrayAt } from "./signatures.js";

function sortLists(list: ListVector, nullsFirst: boolean, ascending: Uint8Array | null): Vector {
  const { offsets, items } = list;
  const upwards = keyComparator(items, items, true, nullsFirst);
  const downwards = (a: number, b: number) => upwards(b, a);
  const order = allRows(items.length);
  for (let row = 0; row < list.length; row++) {
    sortRange(order, offsets[row], offsets[row + 1], ascending?.[row] === 0 ? downwards : upwards);
  }
  return { ...list, items: takeVector(items, order) };
}

function sortByLambda(list: ListVector, lambda: TypedArgument, rows: Rows): Vector {
  const order = mergeSortTogether(list.offsets, (owners, a, b) => {
    const signs = callLambda(lambda, rows, owners, [() => takeVector(list.items, a), () => takeVector(list.items, b)]);
    if (!signs.valid?.includes(0)) return intsOf(signs);
    throw new SparkError("COMPARATOR_RETURNS_NULL", "The lambda of `array_sort` must give a number, but gave null.");
  });
  return { ...list, items: takeVector(list.items, order) };
}

const direction = only("a BOOLEAN", ({ kind }) => kind === "boolean", BOOLEAN);

const sortArray: FunctionDefinition = {
  names: ["sort_array"],
  arity: [1, 2],
  signature(call) {
    const array = checkOrderable(call, arrayAt(call, 0));
    return { inputs: call.args.length === 1 ? [array] : [array, inputType(call, 1, direction)], result: array };
  },
  compile: ({ args }) =>
    strict(args, (vectors) => {
      const [lists, ascending] = vectors;
      return sortLists(packed(lists, allValid(vectors)), true, ascending ? flagsOf(ascending) : null);
    }),
  display: ([array, ascending = "true"], { name }) => prefix(name, [array, ascending]),
};

/** Spark's column name includes its default comparator. */
function defaultLambdaText(): string {
  const x = "namedlambdavariable()";
  const isNull = `(${x} IS NULL)`;
  const branches = [
    `(${isNull} AND ${isNull}), 0`,
    `${isNull}, 1`,
    `${isNull}, -1`,
    `(${x} < ${x}), -1`,
    `(${x} > ${x}), 1`,
  ];
  return `lambdafunction(${branches.reduceRight((rest, branch) => `(IF(${branch}, ${rest}))`, "0")}, ${x}, ${x})`;
}

const arraySort: FunctionDefinition = {
  names: ["array_sort"],
  arity: [1, 2],
  lambdaParameters: lambdaAt(1, (call) => [0, 1].map(() => elementParameter(typedArrayAt(call, 0)))),
  signature(call) {
    const [{ nullable }, lambda] = call.args;
    const array = typedArrayAt(call, 0);
    if (!lambda) return { inputs: [checkOrderable(call, array)], result: array };
    if (lambda.type.kind !== "int") throw mismatch("UNEXPECTED_RETURN_TYPE", call, "the lambda must give an INT");
    return { inputs: [array, INT], result: array, nullable };
  },
  compile:
    ({ args: [array, lambda] }) =>
    (rows) => {
      const list = packed(array.evaluate(rows));
      return lambda ? sortByLambda(list, lambda, rows) : sortLists(list, false, null);
    },
  display: ([array, lambda = defaultLambdaText()], { name }) => prefix(name, [array, lambda]),
};

export const sortingFunctions: readonly FunctionDefinition[] = [sortArray, arraySort];
