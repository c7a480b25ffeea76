import { inTask } from "../../../columnar/task-memory.js";
import { takeVector } from "../../../columnar/take.js";
import { valueReader } from "../../../columnar/values.js";
import { bothValid, type Vector } from "../../../columnar/vector.js";
import { BOOLEAN, type SqlType } from "../../../types/sql-type.js";
import type { FunctionDefinition, TypedCall } from "../../definition.js";
import { inverted } from "../../../columnar/flags.js";
import { booleans, flagsOf, presentFlags } from "../../kit/arrays.js";
import { checkOrderable } from "../../kit/mismatch.js";
import { sameShape, unify } from "../../kit/unify.js";
import type { Evaluator } from "../../rows.js";
import { compare, EQUAL } from "./compare.js";
import { shortCircuit, type Operand } from "./logic.js";

type Arguments = TypedCall["args"];

/** Up to this many constants, one vectorised comparison each is faster than a set lookup per row. */
const SHORT_LIST = 8;

/** Whether `Set` equality matches Spark's for this type. It does for NaN and -0.0. */
function suitsSet(type: SqlType): boolean {
  if (type.kind === "string") return type.collation === "UTF8_BINARY";
  return type.kind !== "binary" && type.kind !== "array" && type.kind !== "struct";
}

function inConstants([value, ...list]: Arguments): Evaluator {
  const items = list.filter(({ constant }) => constant !== null);
  const set = items.length > SHORT_LIST && suitsSet(value.type) ? new Set(items.map((item) => item.constant)) : null;
  return (rows) => {
    const values = value.evaluate(rows);
    const found = inTask(Uint8Array, rows.length).fill(0);
    if (set) {
      const read = valueReader(values);
      for (let row = 0; row < found.length; row++) found[row] = +set.has(read(row));
    } else {
      for (const item of items) addMatches(found, compare(EQUAL, values, item.evaluate(rows)));
    }
    // A miss is NULL when the list contains a null.
    return booleans(found, items.length < list.length ? bothValid(found, values.valid) : values.valid);
  };
}

function addMatches(found: Uint8Array, equal: Vector): void {
  const flags = flagsOf(equal);
  for (let row = 0; row < found.length; row++) found[row] |= flags[row];
}

function inExpressions([value, ...list]: Arguments): Evaluator {
  return (rows) => {
    const values = value.evaluate(rows);
    const equals =
      (item: Arguments[number]): Operand =>
      (open) =>
        compare(EQUAL, takeVector(values, open.positions), item.evaluate(open.rows));
    // The first operand settles the null rows, so that no list item is evaluated for them.
    const isNull: Operand = () => booleans(inverted(presentFlags(values)));
    const found = shortCircuit(true, rows, [isNull, ...list.map(equals)]);
    return booleans(flagsOf(found), bothValid(found.valid, values.valid));
  };
}

export const inFunction: FunctionDefinition = {
  names: ["in"],
  comparison: { padsChar: true },
  arity: [1, Infinity],
  signature(call) {
    const types = call.args.map(({ type }) => type);
    const common = types.every((type) => sameShape(type, types[0])) ? undefined : unify(call, call.args);
    checkOrderable(call, common ?? types[0]);
    return { inputs: types.map((type) => common ?? type), result: BOOLEAN };
  },
  compile({ args }) {
    // Nothing is in an empty list, not even a null.
    if (args.length === 1) return ({ length }) => booleans(new Uint8Array(length));
    return args.slice(1).every(({ constant }) => constant !== undefined) ? inConstants(args) : inExpressions(args);
  },
  display: ([value, ...list]) => `(${value} IN (${list.join(", ")}))`,
};
